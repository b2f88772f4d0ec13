package io.infill.fill.ops;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;

/** Short ways to make the usual errors. */
public final class Refusals {
  private Refusals() {}

  public static InfillException invalid(String message) {
    return new InfillException(Kind.INVALID, message);
  }

  public static InfillException mismatch(String message) {
    return new InfillException(Kind.TYPE_MISMATCH, message);
  }

  public static long notNegative(long value, String name) {
    if (value < 0) {
      throw invalid("The " + name + " must not be negative, but is " + value);
    }
    return value;
  }

  public static double positive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw invalid("The " + name + " must be a positive number, but is " + value);
    }
    return value;
  }

  public static void requireOrdered(long start, long end) {
    if (start > end) {
      throw invalid("The range is reversed: its start " + start + " is after its end " + end);
    }
  }
}
