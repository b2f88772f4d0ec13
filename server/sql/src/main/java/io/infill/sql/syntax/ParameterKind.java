package io.infill.sql.syntax;

import io.infill.engine.TimePrecision;
import io.infill.fill.error.Refusals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a parameter's value is to the parser and to a plan. Its token counts as a literal of that
 * kind, and so stands wherever one can; its value is never part of the text.
 */
public enum ParameterKind {
  NULL(TokenKind.WORD, Constant.Kind.NULL),
  TRUE(TokenKind.WORD, Constant.Kind.BOOLEAN),
  FALSE(TokenKind.WORD, Constant.Kind.BOOLEAN),
  INTEGER(TokenKind.INTEGER, Constant.Kind.INTEGER),
  DECIMAL(TokenKind.DECIMAL, Constant.Kind.DECIMAL),
  TEXT(TokenKind.STRING, Constant.Kind.TEXT),
  BYTES(TokenKind.HEX, Constant.Kind.HEX),
  TIME(TokenKind.DATETIME, Constant.Kind.TIME),
  DATE(TokenKind.STRING, Constant.Kind.TEXT),
  DURATION(TokenKind.DURATION, Constant.Kind.DURATION),
  /**
   * In a statement that is only described: a null in an expression, and a one in a clause. It is
   * its own value.
   */
  UNKNOWN(TokenKind.INTEGER, Constant.Kind.INTEGER);

  final TokenKind token;
  private final Constant.Kind literal;

  ParameterKind(TokenKind token, Constant.Kind literal) {
    this.token = token;
    this.literal = literal;
  }

  /** Returns the kind of a value, whose index names it in a refusal. */
  public static ParameterKind of(@Nullable Object value, int index) {
    if (value == null) {
      return NULL;
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte
        || value instanceof BigInteger) {
      return INTEGER;
    } else if (value instanceof String) {
      return TEXT;
    } else if (value instanceof Double || value instanceof Float || value instanceof BigDecimal) {
      return DECIMAL;
    } else if (value instanceof Instant
        || value instanceof OffsetDateTime
        || value instanceof ZonedDateTime) {
      return TIME;
    } else if (value instanceof Boolean flag) {
      return flag ? TRUE : FALSE;
    } else if (value instanceof byte[]) {
      return BYTES;
    } else if (value instanceof LocalDate) {
      return DATE;
    } else if (value instanceof Duration) {
      return DURATION;
    } else if (value == UNKNOWN) {
      return UNKNOWN;
    }
    throw Refusals.mismatch(
        "Parameter %d is a %s; give a Boolean, a number, a String, a byte[], an Instant, a LocalDate, a Duration or null"
            .formatted(index + 1, value.getClass().getName()));
  }

  /** Returns the constant that a parameter is. */
  static Constant constant(@Nullable Object value, int index, TimePrecision precision) {
    ParameterKind kind = of(value, index);
    String text;
    if (value instanceof byte[] bytes) {
      text = "X'" + HexFormat.of().formatHex(bytes) + "'";
    } else if (value instanceof Duration length) {
      text = spell(length, index, precision);
    } else if (kind == TIME) {
      text =
          Long.toString(
              precision.ticks(Instant.from((TemporalAccessor) Objects.requireNonNull(value))));
    } else if (value instanceof String given
        && !StandardCharsets.UTF_8.newEncoder().canEncode(given)) {
      throw Refusals.invalid(
          "Parameter " + (index + 1) + " is no valid text: it has half of a surrogate pair");
    } else {
      text = kind == UNKNOWN ? "1" : String.valueOf(value);
    }
    return new Constant(kind.literal, text, index);
  }

  private static String spell(Duration length, int index, TimePrecision precision) {
    if (length.toNanosPart() % precision.nanosPerTick() != 0) {
      throw Refusals.invalid(
          "Parameter %d, %s, is finer than the database's precision, %s"
              .formatted(index + 1, length, precision.symbol()));
    }
    return precision.ticks(length) + precision.symbol();
  }
}
