package io.infill.sql.syntax;

import io.infill.engine.DataType;
import io.infill.fill.text.ValueText;
import org.jspecify.annotations.Nullable;

/**
 * A constant that has not yet met the type of its series.
 *
 * @param text as written, with its sign and without its quotes
 * @param parameter the index of the parameter whose value it is, or -1; no part of its identity
 */
public record Constant(Kind kind, String text, int parameter) {
  public Constant(Kind kind, String text) {
    this(kind, text, -1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Constant constant
        && kind == constant.kind
        && text.equals(constant.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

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
