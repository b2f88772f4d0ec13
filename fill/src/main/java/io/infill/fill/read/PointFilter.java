package io.infill.fill.read;

import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.ops.FillLane;
import io.infill.fill.ops.GapFiller;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.TextSlices;
import io.infill.fill.request.Clause;
import io.infill.fill.time.TimeRanges;
import io.infill.tsfile.value.PointBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Judges a clause at given times, reading the series that it names at just those times. */
public final class PointFilter {
  private final PointReader run;
  private final boolean descending;
  private final Map<String, Cells> cellsByPath = new HashMap<>();
  private final List<InstantFeed> feeds = new ArrayList<>();
  private final List<GapFiller> readers = new ArrayList<>();
  private final TextSlices slices = new TextSlices(readers);
  private final List<LeafTest> leaves = new ArrayList<>();
  private final @Nullable Series own;
  private final IntPredicate root;
  private long[] times = {};
  private long lastTime;

  /** The caller gives the values of {@code own}, which it has in hand, by {@link #loadOwn}. */
  public PointFilter(PointReader run, Clause clause, boolean descending, @Nullable Series own) {
    this.run = run;
    this.descending = descending;
    this.own = own;
    root = compile(clause);
  }

  void loadOwn(PointBuffer points, int first, int count) {
    Cells cells = own == null ? null : cellsByPath.get(own.path());
    if (cells == null) {
      return;
    }
    cells.reserve(count);
    boolean isText = cells.type().isBytes();
    for (int row = 0; row < count; row++) {
      if (isText) {
        cells.setBytes(row, points.texts[first + row], false);
      } else {
        cells.setBits(row, points.values[first + row], false);
      }
    }
  }

  /** Reads the values at some times, which are in the filter's direction. */
  public void load(long[] rowTimes, int count) {
    if (count == 0) {
      return;
    }
    if (descending ? rowTimes[0] > lastTime : rowTimes[0] < lastTime) {
      feeds.forEach(InstantFeed::restart);
    }
    times = rowTimes;
    lastTime = times[count - 1];
    slices.start(times, times, count);
    leaves.forEach(leaf -> leaf.batch = new Batch(count, times, leaf.batch.columns()));
  }

  /** Judges a row. Each of those that were loaded must be judged, in order. */
  public boolean holds(int row) {
    if (row == slices.to()) {
      slices.next();
    }
    return root.test(row);
  }

  private IntPredicate compile(Clause clause) {
    if (clause instanceof Clause.Join join) {
      IntPredicate[] parts = join.parts().stream().map(this::compile).toArray(IntPredicate[]::new);
      return row -> joined(parts, join.all(), row);
    }
    if (clause instanceof Clause.Leaf leaf) {
      LeafTest test = new LeafTest(leaf, leaf.series().stream().map(this::cells).toList());
      leaves.add(test);
      return test;
    }
    if (clause instanceof Clause.Suspected test) {
      Cells cells = cells(test.series());
      PointJudge judge = PointJudge.of(test.suspicion(), PointSource.of(run, test.series()));
      return row -> !cells.isNull(row) && judge.holds(times[row]) != test.negated();
    }
    TimeRanges ranges = clause.ranges();
    return row -> ranges.contains(times[row]);
  }

  private static boolean joined(IntPredicate[] parts, boolean all, int row) {
    for (IntPredicate part : parts) {
      if (part.test(row) != all) {
        return !all;
      }
    }
    return all;
  }

  private Cells cells(Series series) {
    return cellsByPath.computeIfAbsent(series.path(), path -> read(series));
  }

  private Cells read(Series series) {
    FillLane lane = FillLane.of(0, series.type(), Policy.NONE);
    if (own == null || !own.path().equals(series.path())) {
      InstantFeed feed =
          new InstantFeed(PointSource.of(run, series), descending, 0, 0, run.filtersMayScan);
      GapFiller reader = new GapFiller(feed);
      reader.add(lane);
      feeds.add(feed);
      readers.add(reader);
    }
    return lane.cells();
  }

  private static final class LeafTest implements IntPredicate {
    private final Clause.Leaf leaf;
    private Batch batch;

    LeafTest(Clause.Leaf leaf, List<Cells> columns) {
      this.leaf = leaf;
      batch = new Batch(0, null, columns);
    }

    @Override
    public boolean test(int row) {
      boolean unknown = leaf.needsValue() && batch.column(0).isNull(row);
      return !unknown && leaf.test().holds(batch, row) != leaf.negated();
    }
  }
}
