package io.infill.http.influx;

import io.infill.engine.InfillException;
import io.infill.service.write.WriteFailures;

/**
 * Why one line, or one of its fields, is refused. It has no stack trace, as a body may hold
 * millions of such lines.
 */
final class BadLine extends Exception {
  private static final long serialVersionUID = 1;

  /** The words that lead the reason in an error. */
  final String heading;

  /** Refuses a line that is malformed. */
  BadLine(String why) {
    this(Phrases.UNPARSED, why);
  }

  private BadLine(String heading, String why) {
    super(why, null, false, false);
    this.heading = heading;
  }

  /** Refuses what is well formed, but has no place in its table. */
  static BadLine unfit(String why) {
    return new BadLine("unable to store", why);
  }

  /** Words a table's refusal; throws a failure that is no fault of the line. */
  static BadLine of(InfillException failure) {
    if (!WriteFailures.isOfData(failure)) {
      throw failure;
    }
    String why = String.valueOf(failure.getMessage());
    return switch (failure.kind()) {
      case EXPIRED -> new BadLine(Phrases.EXPIRED, why);
      case TYPE_MISMATCH -> new BadLine(Phrases.CONFLICT, why);
      default -> unfit(why);
    };
  }
}
