package io.infill.sql.syntax;

import io.infill.engine.DataType;
import io.infill.fill.text.ValueText;

/**
 * A constant that has not yet met the type of its series.
 *
 * @param text as written, with its sign and without its quotes
 */
public record Constant(Kind kind, String text) {
  /** How a constant was written. */
  public enum Kind {
    NULL,
    BOOLEAN,
    INTEGER,
    /** With a fraction or an exponent, or NaN or Infinity. */
    DECIMAL,
    /** In quotes. */
    TEXT,
    HEX,
    /** A date and time, or the ticks that now() or a sum came to. */
    TIME,
    DURATION,
    /** Unquoted text from a client's call, which may spell a value of any type. */
    UNTYPED
  }

  /** Returns the type of a series that starts with this value. */
  public DataType inferredType() {
    return switch (kind) {
      case TEXT, DURATION -> DataType.TEXT;
      case HEX -> DataType.BLOB;
      case TIME -> DataType.TIMESTAMP;
      default -> ValueText.infer(text);
    };
  }

  public boolean isNumber() {
    return kind == Kind.INTEGER || kind == Kind.DECIMAL;
  }
}
