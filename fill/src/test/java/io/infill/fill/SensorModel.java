package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** A random aggregate of counters, angles or states, and what it must give, tick by tick. */
record SensorModel(
    Aggregate aggregate, DataType type, boolean held, long limit, int modulus, Object state) {
  static SensorModel random(History history) {
    Aggregate aggregate =
        history.pick(
            List.of(
                Aggregate.INCREASE,
                Aggregate.RATE,
                Aggregate.CIRCULAR_AVG,
                Aggregate.DURATION_IN,
                Aggregate.INTEGRAL,
                Aggregate.TIME_WEIGHTED_AVG));
    boolean isState = aggregate == Aggregate.DURATION_IN;
    // Sums of the largest INT64 values would differ by their rounding.
    DataType type =
        history.pick(
            History.TYPES.stream()
                .filter(each -> isState || (aggregate.accepts(each) && each != DataType.INT64))
                .toList());
    List<Object> values = new ArrayList<>(history.points(type).values());
    values.add(history.value(type));
    return new SensorModel(
        aggregate,
        type,
        isState || history.random.nextBoolean(),
        history.pick(List.of(-1L, 0L, 1L, 3L, 20L)),
        history.pick(List.of(0, 120)),
        history.pick(values));
  }

  Select select(Series series) {
    Select plain =
        aggregate == Aggregate.DURATION_IN
            ? Select.durationIn(series, state)
            : Select.of(aggregate, series);
    return switch (aggregate) {
      case INCREASE, RATE -> modulus == 0 ? plain : plain.wrap(modulus);
      case CIRCULAR_AVG -> modulus == 0 ? plain : plain.turn(modulus);
      case DURATION_IN -> plain.maxGap(limit);
      default -> (held ? plain.stepwise() : plain).maxGap(limit);
    };
  }

  /** Returns the aggregate of the window between two edges, in a database of milliseconds. */
  Double of(NavigableMap<Long, Object> points, long start, long end, boolean leftOpen) {
    if (aggregate == Aggregate.CIRCULAR_AVG) {
      return direction(points.subMap(start, !leftOpen, end, leftOpen).values());
    }
    double sum = 0;
    int covered = 0;
    for (long tick = start; tick < end; tick++) {
      Double amount = during(tick, points.floorEntry(tick), points.higherEntry(tick));
      sum += amount == null ? 0 : amount;
      covered += amount == null ? 0 : 1;
    }
    return covered == 0
        ? null
        : sum
            / switch (aggregate) {
              case INCREASE -> 1;
              case RATE -> covered / 1000.0;
              case TIME_WEIGHTED_AVG -> covered;
              default -> 1000;
            };
  }

  private Double during(long tick, Map.Entry<Long, Object> previous, Map.Entry<Long, Object> next) {
    boolean isCounter = aggregate == Aggregate.INCREASE || aggregate == Aggregate.RATE;
    if (previous == null) {
      return null;
    }
    if (held && !isCounter) {
      return ModelFill.within(previous.getKey(), tick + 1, limit)
          ? number(previous.getValue())
          : null;
    }
    if (next == null) {
      return null;
    }
    double from = number(previous.getValue());
    double to = number(next.getValue());
    double length = ModelFill.span(previous.getKey(), next.getKey()).doubleValue();
    if (isCounter) {
      boolean resets =
          to < from && !(from - to <= Math.abs(from) * 0.01 * (1 + 1e-9) && Double.isFinite(from));
      return (resets ? (modulus == 0 ? to : modulus - from + to) : to - from) / length;
    }
    double middle = ModelFill.span(previous.getKey(), tick).doubleValue() + 0.5;
    return ModelFill.within(previous.getKey(), next.getKey(), limit)
        ? from + (to - from) * middle / length
        : null;
  }

  private Double number(Object value) {
    if (aggregate == Aggregate.DURATION_IN) {
      return value.equals(state) ? 1.0 : 0.0;
    }
    return value instanceof Boolean flag ? (flag ? 1.0 : 0.0) : ((Number) value).doubleValue();
  }

  private Double direction(Collection<Object> angles) {
    double turn = modulus == 0 ? 360 : modulus;
    double east = 0;
    double north = 0;
    for (Object angle : angles) {
      east += Math.sin(number(angle) % turn / turn * 2 * Math.PI);
      north += Math.cos(number(angle) % turn / turn * 2 * Math.PI);
    }
    double mean = (Math.atan2(east, north) / (2 * Math.PI) * turn + turn) % turn;
    return Math.hypot(east, north) < 1e-12 ? null : (Double) (mean > turn - 1e-11 ? 0 : mean);
  }
}
