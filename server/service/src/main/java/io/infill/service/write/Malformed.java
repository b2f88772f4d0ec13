package io.infill.service.write;

import io.infill.engine.InfillException;
import org.jspecify.annotations.Nullable;

/** Refuses values that do not follow their protocol. */
public final class Malformed {
  private Malformed() {}

  public static void unless(boolean condition, String why) {
    if (!condition) {
      throw because(why, null);
    }
  }

  public static InfillException because(String why, @Nullable Exception cause) {
    return new InfillException(
        InfillException.Kind.INVALID, "The values are malformed: " + why, cause);
  }
}
