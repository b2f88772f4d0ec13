package io.infill.fill.request;

import io.infill.fill.Aggregate;
import io.infill.fill.Fill;
import io.infill.fill.math.Arc;
import io.infill.fill.ops.Policy;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate and its arguments.
 *
 * @param stepwise whether a value is held until the next, and not joined to it by a line
 * @param maxGap how long a value is held, or how long a gap a line crosses; -1 for any time
 * @param modulus where a counter wraps or an angle completes a turn; 0 for a counter that resets
 * @param state the value whose time DURATION_IN adds up
 * @param crossing the estimate by which gaps are crossed, in place of the line
 * @param part what is asked of such a total
 */
public record Measure(
    Aggregate aggregate,
    boolean stepwise,
    long maxGap,
    double modulus,
    Object state,
    @Nullable Policy crossing,
    TotalPart part) {
  public static Measure of(Aggregate aggregate) {
    double modulus = aggregate == Aggregate.CIRCULAR_AVG ? Arc.DEGREES : 0;
    return new Measure(
        aggregate,
        aggregate == Aggregate.DURATION_IN,
        Fill.UNBOUNDED,
        modulus,
        true,
        null,
        TotalPart.TOTAL);
  }

  /** Returns the aggregate that stands for all those which one pass over the points computes. */
  public Aggregate kind() {
    return switch (aggregate) {
      case TIME_WEIGHTED_AVG, INTEGRAL -> Aggregate.INTEGRAL;
      case INCREASE, RATE -> Aggregate.INCREASE;
      case DURATION_IN, CIRCULAR_AVG, COVERAGE -> aggregate;
      default -> Aggregate.COUNT;
    };
  }

  /** Returns a key that is equal for measures which can share that pass. */
  public Measure family() {
    return new Measure(kind(), stepwise, maxGap, modulus, state, crossing, TotalPart.TOTAL);
  }

  public Measure held() {
    return new Measure(aggregate, true, maxGap, modulus, state, null, part);
  }

  public Measure withMaxGap(long ticks) {
    return new Measure(aggregate, stepwise, ticks, modulus, state, crossing, part);
  }

  public Measure withModulus(double size) {
    return new Measure(aggregate, stepwise, maxGap, size, state, crossing, part);
  }

  public Measure withState(Object value) {
    return new Measure(aggregate, stepwise, maxGap, modulus, value, crossing, part);
  }

  /** Returns the same total, across gaps by an estimate. */
  public Measure crossedBy(Policy estimate) {
    return new Measure(aggregate, false, maxGap, modulus, state, estimate, part);
  }

  public Measure asking(TotalPart other) {
    return new Measure(aggregate, stepwise, maxGap, modulus, state, crossing, other);
  }
}
