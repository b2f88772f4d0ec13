package io.infill.fill;

import static io.infill.fill.Refusals.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What an empty cell gets; immutable. A value that exists is never replaced.
 *
 * <p>Ranges are in ticks and include both ends. With no range, a fill at instants looks as far as
 * the setting {@code default_fill_interval}, and any other fill looks anywhere inside its query's
 * time range. A range that is given also reaches outside the query's.
 */
public final class Fill {
  /** The range that reaches any distance. */
  public static final long UNBOUNDED = -1;

  private static final long NOT_GIVEN = -2;
  private static final Fill NONE = of(Method.NONE);

  enum Method {
    NONE,
    PREVIOUS,
    PREVIOUS_UNTIL_LAST,
    NEXT,
    NEAREST,
    LINEAR,
    CONSTANT,
    BY_TYPE
  }

  /** Where the value of a cell comes from. */
  enum Choice {
    EMPTY,
    STORED,
    PREVIOUS,
    NEXT,
    LINE,
    CONSTANT;

    boolean usesPrevious() {
      return this == STORED || this == PREVIOUS || this == LINE;
    }

    boolean usesNext() {
      return this == NEXT || this == LINE;
    }
  }

  /** A constant: a Boolean, a Number or a String, and how it is spelled in a text column. */
  private static final class Constant {
    final Object value;
    final byte[] text;

    Constant(Object value, String text) {
      this.value = value;
      this.text = text.getBytes(UTF_8);
    }
  }

  final Method method;
  private final long before;
  private final long after;
  private final long maxGap;
  private final @Nullable Constant constant;
  private final Map<DataType, Fill> byType;

  private Fill(
      Method method,
      long before,
      long after,
      long maxGap,
      @Nullable Constant constant,
      Map<DataType, Fill> byType) {
    this.method = method;
    this.before = before;
    this.after = after;
    this.maxGap = maxGap;
    this.constant = constant;
    this.byType = byType;
  }

  private static Fill of(Method method) {
    return of(method, NOT_GIVEN, NOT_GIVEN);
  }

  private static Fill of(Method method, long before, long after) {
    return new Fill(method, before, after, UNBOUNDED, null, Map.of());
  }

  private static Fill of(Object value, String text) {
    return new Fill(
        Method.CONSTANT, NOT_GIVEN, NOT_GIVEN, UNBOUNDED, new Constant(value, text), Map.of());
  }

  /** Leaves empty cells empty. */
  public static Fill none() {
    return NONE;
  }

  /** Takes the latest earlier value. */
  public static Fill previous() {
    return of(Method.PREVIOUS);
  }

  /** Takes the latest value at most this far back. */
  public static Fill previous(long before) {
    return of(Method.PREVIOUS, range(before), NOT_GIVEN);
  }

  /** Takes the latest earlier value, but only if a later one exists. */
  public static Fill previousUntilLast() {
    return of(Method.PREVIOUS_UNTIL_LAST);
  }

  /** Takes the latest value at most this far back, but only if a later one exists. */
  public static Fill previousUntilLast(long before) {
    return of(Method.PREVIOUS_UNTIL_LAST, range(before), NOT_GIVEN);
  }

  /** Takes the earliest later value. */
  public static Fill next() {
    return of(Method.NEXT);
  }

  /** Takes the earliest value at most this far ahead. */
  public static Fill next(long after) {
    return of(Method.NEXT, NOT_GIVEN, range(after));
  }

  /** Takes the closer neighbour; the earlier on a tie. */
  public static Fill nearest() {
    return of(Method.NEAREST);
  }

  /** Takes the closer neighbour if it is at most this far away. */
  public static Fill nearest(long within) {
    return of(Method.NEAREST, range(within), within);
  }

  /** Takes the line between the neighbours. Only numbers and timestamps are filled. */
  public static Fill linear() {
    return of(Method.LINEAR);
  }

  /** Takes the line between the neighbours, if they are at most this far back and ahead. */
  public static Fill linear(long before, long after) {
    return of(Method.LINEAR, range(before), range(after));
  }

  /** Fills text, and the numeric types that hold this integer. */
  public static Fill constant(long value) {
    return of(value, Long.toString(value));
  }

  /** Fills FLOAT, DOUBLE and text. */
  public static Fill constant(double value) {
    return of(value, Double.toString(value));
  }

  /** Fills BOOLEAN and text. */
  public static Fill constant(boolean value) {
    return of(value, Boolean.toString(value));
  }

  /** Fills text alone. */
  public static Fill constant(String value) {
    return of(value, value);
  }

  /** Fills with a number as written, such as {@code 7}, {@code 2.50} or {@code NaN}. */
  public static Fill number(String literal) {
    try {
      if (literal.matches("[-+]?(NaN|Infinity)")) {
        return of(Double.valueOf(literal), literal);
      }
      BigDecimal number = new BigDecimal(literal);
      if (literal.matches("[-+]?\\d+") && number.unscaledValue().bitLength() < Long.SIZE) {
        return of(number.longValue(), literal);
      }
      // A BigDecimal rounds once to either width, but has no negative zero.
      return number.signum() == 0 ? of(Double.valueOf(literal), literal) : of(number, literal);
    } catch (NumberFormatException e) {
      throw invalid("The fill constant '" + literal + "' is not a number");
    }
  }

  /**
   * Fills each type in its own way. A type that is left out gets {@link #previous()} at instants
   * and no fill elsewhere. Refuses a line for BOOLEAN or text.
   */
  public static Fill byType(Map<DataType, Fill> fills) {
    Map<DataType, Fill> copy = new EnumMap<>(DataType.class);
    fills.forEach(
        (type, fill) -> {
          if (fill.method == Method.BY_TYPE) {
            throw invalid("A fill by type cannot hold another");
          }
          if (fill.method == Method.LINEAR && !hasLine(type)) {
            throw invalid("LINEAR fill needs a numeric type, not " + type);
          }
          copy.put(type, fill);
        });
    return new Fill(Method.BY_TYPE, NOT_GIVEN, NOT_GIVEN, UNBOUNDED, null, copy);
  }

  /** Makes a linear fill draw no line between neighbours that lie further apart than this. */
  public Fill maxGap(long ticks) {
    if (method != Method.LINEAR) {
      throw invalid("MAXGAP goes with LINEAR fill, not " + method);
    }
    return new Fill(method, before, after, range(ticks), null, byType);
  }

  /** Returns the plain fill that cells of a type get: none if this one does not suit it. */
  Fill forType(DataType type, boolean atInstants) {
    return switch (method) {
      case BY_TYPE -> {
        Fill fill = byType.getOrDefault(type, byType.get(type.storage()));
        yield fill != null ? fill.forType(type, atInstants) : atInstants ? previous() : NONE;
      }
      case LINEAR -> hasLine(type) ? this : NONE;
      case CONSTANT -> suits(type) ? this : NONE;
      default -> this;
    };
  }

  /** How far back a neighbour may lie, unsigned, with a stand-in for a range that is not given. */
  long reachBefore(long otherwise) {
    return switch (method) {
      case PREVIOUS, PREVIOUS_UNTIL_LAST, NEAREST, LINEAR -> before == NOT_GIVEN ? otherwise : before;
      default -> 0;
    };
  }

  /** How far ahead a neighbour that gives its value may lie. */
  long reachAfter(long otherwise) {
    return switch (method) {
      case NEXT, NEAREST, LINEAR -> after == NOT_GIVEN ? otherwise : after;
      default -> 0;
    };
  }

  /** How far ahead a search at an instant must look. */
  long searchAfter(long otherwise) {
    return method == Method.PREVIOUS_UNTIL_LAST ? UNBOUNDED : reachAfter(otherwise);
  }

  boolean usesNeighbours() {
    return method != Method.NONE && method != Method.CONSTANT;
  }

  /**
   * Decides an empty cell from the unsigned distances to its neighbours and how far each may be.
   */
  Choice choose(
      boolean hasPrevious, long back, long mayBack, boolean hasNext, long ahead, long mayAhead) {
    boolean previous = hasPrevious && atMost(back, mayBack);
    boolean next = hasNext && atMost(ahead, mayAhead);
    if (method == Method.LINEAR) {
      return previous && next && atMost(back + ahead, maxGap) ? Choice.LINE : Choice.EMPTY;
    } else if (method == Method.PREVIOUS || method == Method.PREVIOUS_UNTIL_LAST) {
      return previous && (hasNext || method == Method.PREVIOUS) ? Choice.PREVIOUS : Choice.EMPTY;
    } else if (method == Method.NEAREST && previous && (!next || atMost(back, ahead))) {
      return Choice.PREVIOUS;
    } else if (method == Method.NEAREST || method == Method.NEXT) {
      return next ? Choice.NEXT : Choice.EMPTY;
    }
    return method == Method.CONSTANT ? Choice.CONSTANT : Choice.EMPTY;
  }

  /** Writes the constant, which must suit the cells' type. */
  void writeConstant(Cells cells, int row) {
    if (constant == null) {
      cells.setNull(row);
    } else if (cells.type().isBytes()) {
      cells.setBytes(row, constant.text, true);
    } else if (constant.value instanceof Number number) {
      cells.setBits(row, Numbers.bits(cells.type(), number), true);
    } else {
      cells.setBits(row, constant.value.equals(true) ? 1 : 0, true);
    }
  }

  private boolean suits(DataType type) {
    if (constant == null || type.isBytes()) {
      return constant != null;
    }
    return constant.value instanceof Number number
        ? type != DataType.DATE && Numbers.suits(type, number)
        : constant.value instanceof Boolean && type == DataType.BOOLEAN;
  }

  private static boolean atMost(long distance, long limit) {
    return distance + Long.MIN_VALUE <= limit + Long.MIN_VALUE;
  }

  private static boolean hasLine(DataType type) {
    return type.isNumeric() || type == DataType.TIMESTAMP;
  }

  private static long range(long ticks) {
    if (ticks < UNBOUNDED) {
      throw invalid("A fill range must be -1 (unbounded) or at least 0, but is " + ticks);
    }
    return ticks;
  }
}
