package io.infill.fill;

import io.infill.engine.DataType;
import io.infill.engine.read.StoredTypes;
import io.infill.fill.Source.Point;
import io.infill.fill.ops.Numbers;
import io.infill.tsfile.Points;
import io.infill.tsfile.Statistics;
import io.infill.tsfile.Sum;
import io.infill.tsfile.Tally;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gathers, in time order, no more about some points than the wanted aggregates need. */
final class Accumulator {
  private final DataType type;
  private final boolean isText;

  /** Null unless the least or greatest value is wanted, or the sum of a type other than DOUBLE. */
  private final @Nullable Tally tally;

  private final boolean summed;
  private final Sum sum = new Sum();
  private long count;
  private long firstTime;
  private long lastTime;
  private long firstValue;
  private long lastValue;
  private byte @Nullable [] firstText;
  private byte @Nullable [] lastText;

  Accumulator(DataType type, List<Aggregate> wanted) {
    this.type = type;
    isText = type.isBytes();
    summed = wanted.contains(Aggregate.SUM) || wanted.contains(Aggregate.AVG);
    boolean extremes =
        wanted.contains(Aggregate.MIN_VALUE)
            || wanted.contains(Aggregate.MAX_VALUE)
            || wanted.contains(Aggregate.EXTREME);
    tally =
        extremes || (summed && type != DataType.DOUBLE) ? new Tally(StoredTypes.of(type)) : null;
  }

  void clear() {
    count = 0;
    sum.clear();
    if (tally != null) {
      tally.clear();
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  void add(Points points, int from, int to) {
    if (from == to) {
      return;
    }
    if (isText) {
      extend(1, points.times[from], 0, points.texts[from]);
      extend(to - from - 1, points.times[to - 1], 0, points.texts[to - 1]);
      return;
    }
    long[] values = points.values;
    extend(1, points.times[from], values[from], null);
    extend(to - from - 1, points.times[to - 1], values[to - 1], null);
    if (tally != null) {
      tally.add(points.times, values, from, to);
    } else if (summed) {
      for (int i = from; i < to; i++) {
        sum.add(Double.longBitsToDouble(values[i]));
      }
    }
  }

  void add(Statistics part) {
    extend(1, part.firstTime(), part.firstValue(), null);
    extend(part.count() - 1, part.lastTime(), part.lastValue(), null);
    if (tally != null) {
      tally.add(part);
    } else {
      sum.add(part.sum(), part.sumError());
    }
  }

  /** Adds a point, if there is one, for the aggregates of the first and the last alone. */
  void addEnd(@Nullable Point point) {
    if (point != null) {
      extend(1, point.time(), point.bits(), point.text());
    }
  }

  private void extend(long points, long time, long value, byte @Nullable [] text) {
    if (count == 0) {
      firstTime = time;
      firstValue = value;
      firstText = text;
    }
    count += points;
    lastTime = time;
    lastValue = value;
    lastText = text;
  }

  /** Returns the first or last text; null if it lay in a summary, which holds no text. */
  byte @Nullable [] text(boolean first) {
    return first ? firstText : lastText;
  }

  long bits(Aggregate aggregate) {
    return switch (aggregate) {
      case COUNT -> count;
      case SUM -> Double.doubleToLongBits(total());
      case AVG -> Double.doubleToLongBits(total() / (double) count);
      case FIRST_VALUE -> firstValue;
      case LAST_VALUE -> lastValue;
      case MIN_TIME -> firstTime;
      case MAX_TIME -> lastTime;
      case MIN_VALUE -> Objects.requireNonNull(tally).min();
      case MAX_VALUE -> Objects.requireNonNull(tally).max();
      case EXTREME -> extreme(bits(Aggregate.MIN_VALUE), bits(Aggregate.MAX_VALUE));
      case TIME_WEIGHTED_AVG, INTEGRAL ->
          throw new IllegalArgumentException(aggregate + " needs every point");
    };
  }

  private double total() {
    return tally == null ? sum.value() : tally.sum() + tally.sumError();
  }

  private long extreme(long min, long max) {
    boolean negative =
        type == DataType.FLOAT || type == DataType.DOUBLE
            ? -Numbers.toDouble(type, min) > Numbers.toDouble(type, max)
            : min < 0 && (max < 0 || min + max < 0);
    return negative ? min : max;
  }
}
