package io.infill.fill.error;

import io.infill.engine.InfillException;

/** Short ways to make the usual errors. */
public final class Refusals {
  private Refusals() {}

  public static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }

  public static InfillException mismatch(String message) {
    return new InfillException(InfillException.Kind.TYPE_MISMATCH, message);
  }

  public static InfillException limit(String message) {
    return new InfillException(InfillException.Kind.LIMIT, message);
  }

  /** Refuses a feature by its name. */
  public static InfillException unsupported(String feature) {
    return new InfillException(InfillException.Kind.UNSUPPORTED, feature + " is not supported");
  }

  public static InfillException closed() {
    return new InfillException(InfillException.Kind.CLOSED, "The result is closed");
  }

  public static InfillException noSuchSeries(Object paths) {
    return new InfillException(
        InfillException.Kind.NO_SUCH_SERIES, "Series " + paths + " does not exist");
  }

  /** Adds to a failure's message the series at which it arose. */
  public static InfillException at(String series, InfillException failure) {
    return new InfillException(
        failure.kind(), failure.getMessage() + " (" + series + ")", failure.getCause());
  }

  /** Refuses a call with too few or too many arguments. */
  public static void requireArguments(String function, int count, int least, int most) {
    if (most == 1 && least == 1 && count != 1) {
      throw invalid("%s() takes one argument, but has %d".formatted(function, count));
    } else if (count < least || count > most) {
      String wanted =
          least == most
              ? Integer.toString(least)
              : most == Integer.MAX_VALUE ? "at least " + least : least + " to " + most;
      throw invalid(
          "The number of arguments of %s() must be %s, but is %d"
              .formatted(function, wanted, count));
    }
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
