package io.infill.fill.request;

import io.infill.fill.Aggregate;

/** An aggregate and its arguments. */
public record Measure(Aggregate aggregate, boolean stepwise) {
  public static Measure of(Aggregate aggregate) {
    return new Measure(aggregate, false);
  }

  public boolean isWeighted() {
    return aggregate == Aggregate.TIME_WEIGHTED_AVG || aggregate == Aggregate.INTEGRAL;
  }

  /** Returns a measure that stands for all those which one pass over the points computes. */
  public Measure family() {
    return new Measure(isWeighted() ? Aggregate.INTEGRAL : Aggregate.COUNT, stepwise);
  }
}
