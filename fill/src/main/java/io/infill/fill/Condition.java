package io.infill.fill;

import io.infill.engine.Series;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Front;
import io.infill.fill.request.Suspicion;
import io.infill.fill.request.ValueTests;
import io.infill.fill.time.TimeRanges;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Which points a query uses, by their time and by the values that any series have at that time;
 * immutable. As in SQL, a test of a missing value fails, and so does its negation.
 *
 * <p>Operands are a Boolean, a Long, an Integer, a Double, a Float, a String or a byte[], and must
 * suit the series. Numbers are compared exactly, except that a decimal is first rounded for a FLOAT
 * series. NaN is equal to itself alone, and neither less nor greater than anything.
 */
public final class Condition extends Front<Clause> {
  /** How a time or a value stands to an operand. */
  public enum Comparison {
    EQUAL,
    NOT_EQUAL,
    LESS,
    LESS_OR_EQUAL,
    GREATER,
    GREATER_OR_EQUAL
  }

  /** A caller's own test. */
  @FunctionalInterface
  public interface Test {
    /** Judges one row. The batch has times, and a column for each series that was named. */
    boolean holds(Batch batch, int row);
  }

  private static final Condition ALWAYS = new Condition(new Clause.Time(TimeRanges.ALL));

  final Clause clause;

  private Condition(Clause clause) {
    super(clause);
    this.clause = clause;
  }

  /** Returns the condition that every point meets. */
  public static Condition always() {
    return ALWAYS;
  }

  /** Compares the time. */
  public static Condition time(Comparison comparison, long time) {
    return new Condition(new Clause.Time(TimeRanges.of(comparison, time)));
  }

  /** Holds in [from, to]; never if from is after to. */
  public static Condition timeBetween(long from, long to) {
    return new Condition(new Clause.Time(TimeRanges.between(from, to)));
  }

  /** Compares the value of a series. */
  public static Condition value(Series series, Comparison comparison, Object operand) {
    return onValue(series, ValueTests.compare(series, comparison, operand));
  }

  /** Holds where a series has one of these values. */
  public static Condition in(Series series, Collection<?> operands) {
    return onValue(series, ValueTests.in(series, operands));
  }

  /** Matches text: {@code %} is any run of characters, {@code _} one, and a backslash escapes. */
  public static Condition like(Series series, String pattern) {
    return onValue(series, ValueTests.like(series, pattern));
  }

  /**
   * Holds at all points but the first of a run of equal values that lasts at least some ticks. The
   * run may reach beyond the query's times.
   */
  public static Condition stuck(Series series, long length) {
    return new Condition(new Clause.Suspected(series, new Suspicion.Stuck(length), false));
  }

  /**
   * Holds where a number lies more than a size from the median of itself and up to three points on
   * each side, which may lie beyond the query's times.
   */
  public static Condition spike(Series series, double size) {
    return spike(series, OptionalDouble.of(size));
  }

  /** Does the same with a size that is learned from the changes nearby. */
  public static Condition spike(Series series) {
    return spike(series, OptionalDouble.empty());
  }

  private static Condition spike(Series series, OptionalDouble size) {
    return new Condition(
        new Clause.Suspected(series, Suspicion.Spike.of(series.type(), size), false));
  }

  /** Holds where a series has no point. */
  public static Condition isNull(Series series) {
    return test(List.of(series), (batch, row) -> batch.column(0).isNull(row));
  }

  /** Holds where a test does. It sees null cells too, and {@link #not} is its plain opposite. */
  public static Condition test(List<Series> series, Test test) {
    return new Condition(new Clause.Leaf(List.copyOf(series), test, false, false));
  }

  /** Holds where all of these do. */
  public static Condition allOf(List<Condition> conditions) {
    return join(true, conditions);
  }

  /** Holds where any of these does. */
  public static Condition anyOf(List<Condition> conditions) {
    return join(false, conditions);
  }

  /** Holds where both do. For a long list, {@link #allOf} is faster. */
  public Condition and(Condition other) {
    return allOf(List.of(this, other));
  }

  /** Holds where either does. For a long list, {@link #anyOf} is faster. */
  public Condition or(Condition other) {
    return anyOf(List.of(this, other));
  }

  /** Returns the negation. */
  public Condition not() {
    return new Condition(clause.negate());
  }

  /** Returns whether the condition names no series. */
  public boolean isTimeOnly() {
    return clause instanceof Clause.Time;
  }

  /** Returns the times at which it can hold: ascending inclusive ranges, as from, to, from, to… */
  public long[] timeRanges() {
    return clause.ranges().bounds();
  }

  private static Condition onValue(Series series, Test test) {
    return new Condition(new Clause.Leaf(List.of(series), test, true, false));
  }

  private static Condition join(boolean all, List<Condition> conditions) {
    List<Clause> clauses = conditions.stream().map(condition -> condition.clause).toList();
    return new Condition(Clause.join(all, clauses));
  }
}
