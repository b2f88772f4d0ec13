package io.infill.sql.session;

import io.infill.engine.InfillException;

/** The cause of a refusal to run a query where a change was expected, or the reverse. */
public final class WrongCall extends Exception {
  private static final long serialVersionUID = 1;

  private WrongCall() {
    super("the wrong call", null, false, false);
  }

  /** Returns such a refusal. */
  public static InfillException refusal(String message) {
    return new InfillException(InfillException.Kind.INVALID, message, new WrongCall());
  }
}
