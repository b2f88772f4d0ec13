package io.infill.fill;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * What is computed from the points of a range or a window. All but COUNT and COVERAGE are null for
 * none.
 */
public enum Aggregate {
  /** The number of points, as INT64. It is never filled. */
  COUNT,
  /** The sum, as DOUBLE. */
  SUM,
  /** The mean, as DOUBLE. */
  AVG,
  /** The least value; NaN only if all are. */
  MIN_VALUE,
  /** The greatest value; NaN only if all are. */
  MAX_VALUE,
  /** The earliest value. */
  FIRST_VALUE,
  /** The latest value. */
  LAST_VALUE,
  /** The earliest time, as INT64. */
  MIN_TIME,
  /** The latest time, as INT64. */
  MAX_TIME,
  /** The value furthest from zero; the positive one on a tie. */
  EXTREME,
  /** INTEGRAL divided by the time that it covers, as DOUBLE. */
  TIME_WEIGHTED_AVG,
  /**
   * The area under the line through the points, in value-seconds, as DOUBLE; null if it covers no
   * time. Points outside the range give the values at its edges. BOOLEAN counts as 0 and 1. See
   * {@link Select#stepwise} and {@link Select#maxGap}.
   */
  INTEGRAL,
  /**
   * How much a counter rose, as DOUBLE. The step between two points is their difference, or after a
   * fall of more than 1% the later value, and is spread evenly over its time, so windows add up to
   * the whole. Null if no step overlaps the range. See {@link Select#wrap}.
   */
  INCREASE,
  /** INCREASE for each second that it covers, as DOUBLE. */
  RATE,
  /**
   * The direction of the mean of unit vectors, in [0, 360), as DOUBLE; null if they cancel out. See
   * {@link Select#turn}.
   */
  CIRCULAR_AVG,
  /**
   * The seconds in which a BOOLEAN was held at true, as DOUBLE; null if no value was held. {@link
   * Select#durationIn} takes any value of any type.
   */
  DURATION_IN,
  /**
   * The share of the time that points cover, from 0 to 1, as DOUBLE. A point covers the time to the
   * next, or one {@linkplain Query#steps step} if a gap follows. The future does not count, so it
   * is null there alone. A range without a start begins at the first point.
   */
  COVERAGE;

  /** Returns the aggregate with a name such as {@code min_value}, in any letter case. */
  public static Optional<Aggregate> named(String name) {
    return Arrays.stream(values()).filter(each -> each.name().equalsIgnoreCase(name)).findFirst();
  }

  /** Returns the name in lower case, as in column titles. */
  public String title() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether this makes sense for a series of a type. */
  public boolean accepts(DataType type) {
    return switch (this) {
      case COUNT, FIRST_VALUE, LAST_VALUE, MIN_TIME, MAX_TIME, COVERAGE -> true;
      case MIN_VALUE, MAX_VALUE -> type.storage().isNumeric();
      case SUM, AVG, EXTREME, INCREASE, RATE, CIRCULAR_AVG -> type.isNumeric();
      case TIME_WEIGHTED_AVG, INTEGRAL -> type.isNumeric() || type == DataType.BOOLEAN;
      case DURATION_IN -> type == DataType.BOOLEAN;
    };
  }

  /** Returns the type of the result for a series of a type. */
  public DataType resultType(DataType type) {
    return switch (this) {
      case COUNT, MIN_TIME, MAX_TIME -> DataType.INT64;
      case SUM,
          AVG,
          TIME_WEIGHTED_AVG,
          INTEGRAL,
          INCREASE,
          RATE,
          CIRCULAR_AVG,
          DURATION_IN,
          COVERAGE ->
          DataType.DOUBLE;
      case MIN_VALUE, MAX_VALUE, FIRST_VALUE, LAST_VALUE, EXTREME -> type;
    };
  }
}
