package io.infill.service.users;

import io.infill.engine.InfillException;
import org.jspecify.annotations.Nullable;

/**
 * A user.
 *
 * @param password null while root still has the password that every IoTDB client tries first
 */
public record Account(String name, boolean isReadOnly, @Nullable PasswordHash password) {
  /** The first user's name, and its first password. */
  public static final String ROOT = "root";

  /** Refuses a user who may only query. */
  public void requireWriter() {
    if (isReadOnly()) {
      throw new InfillException(InfillException.Kind.DENIED, "User " + name + " is read-only");
    }
  }
}
