package io.infill.rpc;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.rpc.access.Account;
import io.infill.rpc.access.PasswordHash;
import io.infill.rpc.access.UserFile;
import java.nio.CharBuffer;
import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * The users of a server, kept in the file {@code users} of a folder. Until it is first changed
 * there is one, {@code root}, with the password {@code root}. A running server follows changes: it
 * ends the sessions of a changed user within a few seconds. Safe for many threads.
 */
public final class Users {
  private static final Pattern NAME = Pattern.compile("\\w[\\w.@-]{0,63}");
  private static final int MAX_PASSWORD_LENGTH = 256;

  private final UserFile file;

  private Users(Path file) {
    this.file = new UserFile(file);
  }

  /** Returns the users of a folder, which is usually the database's. */
  public static Users in(Path folder) {
    return new Users(folder.resolve("users"));
  }

  /** Returns the file that holds the users, which may not exist yet. */
  public Path file() {
    return file.path();
  }

  /** Returns each user's role, by name. */
  public SortedMap<String, Role> list() {
    SortedMap<String, Role> roles = new TreeMap<>();
    file.read().forEach((name, account) -> roles.put(name, account.role()));
    return roles;
  }

  /** Adds a user, whose name has up to 64 ASCII letters, digits and {@code _ . @ -}. */
  public void add(String name, char[] password, Role role) {
    if (!NAME.matcher(name).matches()) {
      throw invalid("A user name has 1 to 64 ASCII letters, digits and _ . @ -");
    }
    Account account = new Account(name, role, hash(password));
    update(
        accounts -> {
          if (accounts.putIfAbsent(name, account) != null) {
            throw invalid("User " + name + " already exists");
          }
        });
  }

  /** Changes a user's password. */
  public void setPassword(String name, char[] password) {
    PasswordHash hash = hash(password);
    update(accounts -> accounts.put(name, new Account(name, find(accounts, name).role(), hash)));
  }

  /** Changes a user's role. */
  public void setRole(String name, Role role) {
    update(
        accounts -> accounts.put(name, new Account(name, role, find(accounts, name).password())));
  }

  /** Removes a user, who may be root. */
  public void remove(String name) {
    update(accounts -> accounts.remove(find(accounts, name).name()));
  }

  private synchronized void update(Consumer<SortedMap<String, Account>> change) {
    file.update(change);
  }

  private static Account find(Map<String, Account> accounts, String name) {
    Account account = accounts.get(name);
    if (account == null) {
      throw invalid("There is no user " + name);
    }
    return account;
  }

  private static PasswordHash hash(char[] password) {
    if (password.length == 0
        || password.length > MAX_PASSWORD_LENGTH
        || CharBuffer.wrap(password).chars().anyMatch(Character::isISOControl)) {
      throw invalid(
          "A password has 1 to " + MAX_PASSWORD_LENGTH + " characters, and no control character");
    }
    return PasswordHash.of(password);
  }

  private static InfillException invalid(String message) {
    return new InfillException(Kind.INVALID, message);
  }
}
