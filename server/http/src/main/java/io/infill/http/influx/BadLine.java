package io.infill.http.influx;

/** Why one line is refused. It has no stack trace, as a body may hold millions of such lines. */
final class BadLine extends Exception {
  private static final long serialVersionUID = 1;

  BadLine(String why) {
    super(why, null, false, false);
  }
}
