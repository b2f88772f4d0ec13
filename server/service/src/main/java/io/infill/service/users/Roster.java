package io.infill.service.users;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.nio.CharBuffer;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** The changes that can be made to a file of users, and their rules. Safe for many threads. */
public record Roster(UserFile file) {
  private static final Pattern NAME = Pattern.compile("\\w[\\w.@-]{0,63}");
  private static final int MAX_PASSWORD_LENGTH = 256;

  /** Adds a user, whose name has up to 64 ASCII letters, digits and {@code _ . @ -}. */
  public void add(String name, char[] password, boolean isReadOnly) {
    if (!NAME.matcher(name).matches()) {
      throw invalid("A user name has 1 to 64 ASCII letters, digits and _ . @ -");
    }
    Account account = new Account(name, isReadOnly, hash(password));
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
    update(
        accounts -> accounts.put(name, new Account(name, find(accounts, name).isReadOnly(), hash)));
  }

  /** Changes a user's role. */
  public void setReadOnly(String name, boolean isReadOnly) {
    update(
        accounts ->
            accounts.put(name, new Account(name, isReadOnly, find(accounts, name).password())));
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
