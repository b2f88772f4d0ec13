package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.fill.ops.Policy.Method;
import io.infill.fill.request.Shape;
import io.infill.fill.request.Shape.Edges;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * Resamples series onto a regular grid over the query's time range, as Axibase does; immutable. The
 * defaults are LINEAR, points inside the range only, edges dropped, CALENDAR and UTC. A side of the
 * range that is left open ends where the data do.
 */
public final class Interpolation {
  /** The unit of the period. From DAY on it follows the calendar. */
  public enum Unit {
    NANOSECOND,
    MICROSECOND,
    MILLISECOND,
    SECOND,
    MINUTE,
    HOUR,
    DAY,
    WEEK,
    MONTH,
    QUARTER,
    YEAR
  }

  /** How a grid time between points gets its value. */
  public enum Function {
    /** The line between both neighbours, as DOUBLE. */
    LINEAR,
    /** The latest value, up to one grid time past the last point. */
    PREVIOUS,
    /** What the series' property {@link Interpolation#PROPERTY} names, else LINEAR. */
    AUTO
  }

  /** Where the grid is counted from. */
  public enum Align {
    /** A round time that depends on the unit, such as the hour in which the range starts. */
    CALENDAR,
    /** The start of the range. */
    START_TIME,
    /** The end of the range, counted back. */
    END_TIME,
    /** The first point in the range. */
    FIRST_VALUE_TIME
  }

  /** The series property that AUTO reads: {@code linear} or {@code previous}, in any case. */
  public static final String PROPERTY = "attribute.interpolate";

  private final long count;
  private final Unit unit;
  private final Function function;
  private final boolean outer;
  private final Edges edges;
  private final Fill constant;
  private final Align align;
  private final ZoneId zone;

  private Interpolation(
      long count,
      Unit unit,
      Function function,
      boolean outer,
      Edges edges,
      Fill constant,
      Align align,
      ZoneId zone) {
    this.count = count;
    this.unit = unit;
    this.function = function;
    this.outer = outer;
    this.edges = edges;
    this.constant = constant;
    this.align = align;
    this.zone = zone;
  }

  /** Returns a grid with a period. */
  public static Interpolation every(long count, Unit unit) {
    if (count <= 0) {
      throw invalid("The period must be positive, but is " + count + " " + unit);
    }
    return new Interpolation(
        count,
        unit,
        Function.LINEAR,
        false,
        Edges.DROP,
        Fill.none(),
        Align.CALENDAR,
        ZoneOffset.UTC);
  }

  /** Sets the function. */
  public Interpolation function(Function other) {
    return new Interpolation(count, unit, other, outer, edges, constant, align, zone);
  }

  /** Also uses the nearest point on each side of the range. */
  public Interpolation outer() {
    return new Interpolation(count, unit, function, true, edges, constant, align, zone);
  }

  /** Gives leading and trailing grid times the first and last value stored in the range. */
  public Interpolation extendEdges() {
    return new Interpolation(count, unit, function, outer, Edges.EXTEND, constant, align, zone);
  }

  /** Gives leading and trailing grid times a constant. Numbers that cannot hold it are DOUBLE. */
  public Interpolation edges(Fill value) {
    if (value.policy.method() != Method.CONSTANT) {
      throw invalid("The edges of an interpolation take a constant, not " + value.policy.method());
    }
    return new Interpolation(count, unit, function, outer, Edges.CONSTANT, value, align, zone);
  }

  /** Sets where the grid is counted from. */
  public Interpolation align(Align other) {
    return new Interpolation(count, unit, function, outer, edges, constant, other, zone);
  }

  /** Sets the zone of the calendar. */
  public Interpolation zone(ZoneId other) {
    return new Interpolation(count, unit, function, outer, edges, constant, align, other);
  }

  Shape shape() {
    return new Shape.Interpolated(
        count, unit, function, outer, edges, constant.policy, align, zone);
  }
}
