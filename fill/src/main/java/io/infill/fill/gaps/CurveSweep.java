package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.math.Line;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Parallel;
import io.infill.fill.ops.Barrier;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Selection;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.text.TimeText;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.CurveShape;
import io.infill.tsfile.value.Sum;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Adds up what happens between the consecutive values of any rows, as {@code AreaFold} does for a
 * stored series. It is asked about each group, and each span of it, in ascending order, and holds
 * only the steps that reach into a later span.
 *
 * <p>A step is a row of the keys of its group, the keys of its series, and then the time and value
 * at its start and at its end. The last of a series has no end. Steps come by group and start.
 */
public final class CurveSweep implements GroupLookup.Source {
  private static final byte[] NO_TEXT = {};
  private static final int STEP_BYTES = 64;
  private static final int SERIES_BYTES = 64;

  /** A span of time on a continuous line, and a time before which no later span starts. */
  public record Extent(long start, long end, long nextStart) {}

  private record Stride(SeriesTotal series, long t0, long v0, long t1, long v1, boolean ends) {}

  /** What one series has in the span in work. */
  private static final class SeriesTotal {
    final Sum amount = new Sum();
    double covered;
    @Nullable Barrier off;
  }

  private final Context context;
  private final RowCursor steps;
  private final int groupWidth;
  private final List<DataType> seriesTypes;
  private final Selection select;
  private final Measure measure;
  private final CurveShape shape;
  private final boolean poolsByMean;
  private final TimeRanges ranges;
  private final LongFunction<Extent> extents;
  private final Memory memory;
  private final @Nullable Barriers off;
  private final PointReader storage;
  private final List<Stride> reaching = new ArrayList<>();
  private final List<SeriesTotal> shares = new ArrayList<>();
  private final List<SeriesTotal> touched = new ArrayList<>();
  private KeyTable series;
  private Vector @Nullable [] group;

  /**
   * Makes a sweep in which only the time in some ranges counts.
   *
   * @param extents gives the span that a row's label stands for
   * @param off by the keys of a step's group and series
   */
  public CurveSweep(
      Context context,
      Operator steps,
      int groupWidth,
      Selection select,
      boolean poolsByMean,
      TimeRanges ranges,
      LongFunction<Extent> extents,
      @Nullable Barriers off) {
    this.off = off;
    storage = new PointReader(context);
    this.context = context;
    this.steps = new RowCursor(Chunks.lazily(() -> Parallel.open(context, steps, steps.all())));
    this.groupWidth = groupWidth;
    this.select = select;
    this.poolsByMean = poolsByMean;
    this.ranges = ranges;
    this.extents = extents;
    seriesTypes = steps.types().subList(groupWidth, steps.width() - 4);
    series = new KeyTable(seriesTypes);
    measure = Objects.requireNonNull(select.measure());
    shape = new CurveShape(select.series(), measure);
    memory = context.memory("the series of one group");
  }

  @Override
  public Vector[] at(Vector[] keys, long[] labels) {
    if (group == null || !KeyTable.same(keys, 0, group, 0)) {
      start(keys);
    }
    Chunk own = new Chunk(1, keys);
    Ordering byGroup = Ordering.ascending(0, groupWidth);
    Vector out = Vector.allocate(DataType.DOUBLE, labels.length);
    for (int row = 0; row < labels.length; row++) {
      context.check();
      Extent span = extents.apply(labels[row]);
      reaching.forEach(step -> add(step, span));
      reaching.removeIf(step -> step.t1 <= span.nextStart);
      for (; steps.hasRow(); steps.moveTo(steps.row() + 1)) {
        int order = byGroup.compare(steps.chunk(), steps.row(), own, 0);
        if (order > 0 || (order == 0 && !take(steps.chunk(), steps.row(), span))) {
          break;
        }
      }
      write(out, row);
    }
    return new Vector[] {out};
  }

  private void start(Vector[] keys) {
    group = keys;
    series = new KeyTable(seriesTypes);
    shares.clear();
    reaching.clear();
  }

  /** Adds a step to a span, unless it starts after that. */
  private boolean take(Chunk rows, int row, Extent span) {
    int first = rows.width() - 4;
    long t0 = rows.column(first).bits(row);
    if (t0 >= span.end) {
      return t0 == Long.MAX_VALUE;
    }
    boolean ends = !rows.column(first + 2).isNull(row);
    long t1 = ends ? rows.column(first + 2).bits(row) : Long.MAX_VALUE;
    if (ends && t0 == t1 && !rows.column(first + 1).same(row, rows.column(first + 3), row)) {
      throw Refusals.invalid(
          "%s finds two values at the time %s in one series. Group by the columns that tell the series apart"
              .formatted(select.name(), TimeText.format(t0, context.precision(), context.zone())));
    }
    int id = series.add(rows.columns(groupWidth, first), row);
    if (id == shares.size()) {
      shares.add(new SeriesTotal());
      if (off != null) {
        shares.get(id).off = off.of(storage, rows.columns(0, first), row);
      }
    }
    long v0 = value(rows.column(first + 1), row);
    Stride step =
        new Stride(
            shares.get(id), t0, v0, t1, ends ? value(rows.column(first + 3), row) : v0, ends);
    if (ends || shape.holds()) {
      add(step, span);
      if (t1 > span.nextStart) {
        reaching.add(step);
      }
    }
    memory.hold(
        series.bytes() + (long) SERIES_BYTES * shares.size() + (long) STEP_BYTES * reaching.size());
    return true;
  }

  private long value(Vector values, int row) {
    return values.isText()
        ? shape.value(0, values.text(row))
        : shape.value(values.bits(row), NO_TEXT);
  }

  private void add(Stride step, Extent span) {
    long start = Math.max(span.start, step.t0);
    long end = Math.min(span.end, shape.coveredUntil(step.t0, step.t1, step.series.off));
    for (int i = ranges.firstReaching(start);
        i < ranges.size() && ranges.get(i).start() < end;
        i++) {
      long from = Math.max(start, ranges.get(i).start());
      long to = Math.min(end, ranges.get(i).end());
      // A value that is held for ever has no area.
      boolean isEndless =
          !step.ends
              && (step.series.off == null || step.series.off.firstMark(step.t0) == Long.MAX_VALUE)
              && Math.min(span.end, ranges.get(i).end()) == Long.MAX_VALUE;
      if (to > from && !isEndless) {
        if (step.series.covered == 0) {
          touched.add(step.series);
        }
        step.series.amount.add(shape.amount(step.t0, step.v0, step.t1, step.v1, from, to));
        step.series.covered += Line.distance(from, to);
      }
    }
  }

  private void write(Vector out, int row) {
    double sum = 0;
    for (SeriesTotal each : touched) {
      sum +=
          CurveShape.result(
              measure.aggregate(), each.amount.value(), each.covered, context.precision());
      each.amount.clear();
      each.covered = 0;
    }
    if (!touched.isEmpty()) {
      out.setReal(row, poolsByMean ? sum / touched.size() : sum);
    }
    touched.clear();
  }

  @Override
  public void release() {
    memory.release();
  }
}
