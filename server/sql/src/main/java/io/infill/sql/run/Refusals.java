package io.infill.sql.run;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;

/** Short ways to make the usual errors. */
public final class Refusals {
  private Refusals() {}

  public static InfillException invalid(String message) {
    return new InfillException(Kind.INVALID, message);
  }

  /** Refuses a feature by its name. */
  public static InfillException unsupported(String feature) {
    return new InfillException(Kind.UNSUPPORTED, feature + " is not supported");
  }

  public static InfillException closed() {
    return new InfillException(Kind.CLOSED, "The result is closed");
  }

  public static InfillException noSuchSeries(Object paths) {
    return new InfillException(Kind.NO_SUCH_SERIES, "Series " + paths + " does not exist");
  }

  /** Adds to a failure's message the series at which it arose. */
  public static InfillException at(String series, InfillException failure) {
    return new InfillException(
        failure.kind(), failure.getMessage() + " (" + series + ")", failure.getCause());
  }
}
