package io.infill.rpc;

import io.infill.service.users.Roster;
import io.infill.service.users.UserFile;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The users of a server, kept in the file {@code users} of a folder. Until it is first changed
 * there is one, {@code root}, with the password {@code root}. A running server follows changes: it
 * ends the sessions of a changed user within a few seconds. Safe for many threads.
 */
public final class Users {
  private final Roster roster;

  private Users(Path file) {
    roster = new Roster(new UserFile(file));
  }

  /** Returns the users of a folder, which is usually the database's. */
  public static Users in(Path folder) {
    return new Users(folder.resolve("users"));
  }

  /** Returns the file that holds the users, which may not exist yet. */
  public Path file() {
    return roster.file().path();
  }

  /** Returns each user's role, by name. */
  public SortedMap<String, Role> list() {
    SortedMap<String, Role> roles = new TreeMap<>();
    roster
        .file()
        .read()
        .forEach(
            (name, account) ->
                roles.put(name, account.isReadOnly() ? Role.READ_ONLY : Role.READ_WRITE));
    return roles;
  }

  /** Adds a user, whose name has up to 64 ASCII letters, digits and {@code _ . @ -}. */
  public void add(String name, char[] password, Role role) {
    roster.add(name, password, role != Role.READ_WRITE);
  }

  /** Changes a user's password. */
  public void setPassword(String name, char[] password) {
    roster.setPassword(name, password);
  }

  /** Changes a user's role. */
  public void setRole(String name, Role role) {
    roster.setReadOnly(name, role != Role.READ_WRITE);
  }

  /** Removes a user, who may be root. */
  public void remove(String name) {
    roster.remove(name);
  }
}
