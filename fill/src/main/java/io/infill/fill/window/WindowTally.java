package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.engine.read.StoredTypes;
import io.infill.fill.Aggregate;
import io.infill.fill.math.Numbers;
import io.infill.fill.read.PointSource.Point;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import io.infill.tsfile.value.StatisticsBuilder;
import io.infill.tsfile.value.ValueType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers points in time order, and reads the aggregates off their statistics. */
final class WindowTally {
  private static final List<Aggregate> NEED_EXTREMES =
      List.of(Aggregate.MIN_VALUE, Aggregate.MAX_VALUE, Aggregate.EXTREME);

  private final DataType type;
  private final boolean isText;
  private final boolean extremes;
  private final StatisticsBuilder tally;
  private byte @Nullable [] firstText;
  private byte @Nullable [] lastText;

  WindowTally(DataType type, List<Aggregate> wanted) {
    this.type = type;
    isText = type.isBytes();
    extremes = wanted.stream().anyMatch(NEED_EXTREMES::contains);
    ValueType stored = StoredTypes.of(type);
    tally = extremes ? new StatisticsBuilder(stored) : StatisticsBuilder.withoutExtremes(stored);
  }

  void clear() {
    tally.clear();
  }

  boolean isEmpty() {
    return tally.isEmpty();
  }

  void add(PointBuffer points, int from, int to) {
    if (isText && from < to) {
      keepTexts(points.texts[from], points.texts[to - 1]);
    }
    tally.add(points.times, points.values, from, to);
  }

  void add(@Nullable Statistics part) {
    if (part != null) {
      keepTexts(null, null);
      tally.add(part);
    }
  }

  void add(@Nullable Point point) {
    if (point != null) {
      keepTexts(point.text(), point.text());
      tally.add(new long[] {point.time()}, new long[] {point.bits()}, 0, 1);
    }
  }

  private void keepTexts(byte @Nullable [] first, byte @Nullable [] last) {
    firstText = isEmpty() ? first : firstText;
    lastText = last;
  }

  /** Returns the first or last text; null if it lay in a summary, which holds no text. */
  byte @Nullable [] text(boolean first) {
    return first ? firstText : lastText;
  }

  /** Returns what has been gathered, which must not be nothing, to be added again later. */
  Statistics summary() {
    return new Statistics(
        tally.count(),
        tally.firstTime(),
        tally.lastTime(),
        tally.firstValue(),
        tally.lastValue(),
        extremes ? tally.min() : 0,
        extremes ? tally.max() : 0,
        tally.sum(),
        tally.sumError(),
        0);
  }

  long bits(Aggregate aggregate) {
    return switch (aggregate) {
      case COUNT -> tally.count();
      case SUM -> Double.doubleToLongBits(total());
      case AVG -> Double.doubleToLongBits(total() / (double) tally.count());
      case FIRST_VALUE -> tally.firstValue();
      case LAST_VALUE -> tally.lastValue();
      case MIN_TIME -> tally.firstTime();
      case MAX_TIME -> tally.lastTime();
      case MIN_VALUE -> tally.min();
      case MAX_VALUE -> tally.max();
      case EXTREME -> extreme(tally.min(), tally.max());
      case TIME_WEIGHTED_AVG, INTEGRAL, INCREASE, RATE, CIRCULAR_AVG, DURATION_IN, COVERAGE ->
          throw new IllegalArgumentException(aggregate + " needs every point");
    };
  }

  private double total() {
    return tally.sum() + tally.sumError();
  }

  private long extreme(long min, long max) {
    boolean negative =
        Numbers.isReal(type)
            ? -Numbers.toDouble(type, min) > Numbers.toDouble(type, max)
            : min < 0 && (max < 0 || min + max < 0);
    return negative ? min : max;
  }
}
