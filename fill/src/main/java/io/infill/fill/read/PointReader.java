package io.infill.fill.read;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.read.ReadCounters;
import io.infill.engine.read.SeriesScan;
import io.infill.fill.ops.TextSlices;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Request;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.search.NearestSearch;
import io.infill.fill.table.DeclaredStep;
import io.infill.tsfile.value.Neighbours;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way to the points of a statement's snapshot, and the sizes in which it reads them.
 */
public final class PointReader {
  private static final int MOST_ROWS = 1024;
  private static final int LEAST_STRETCH = 16;
  private static final int LEAST_STRETCH_BYTES = 8 << 10;
  private static final int MOST_CELLS = 256 << 10;

  /** Each scan holds a decoded page, and a column has one for each series that it depends on. */
  private static final int MOST_OPEN_SCANS = 1024;

  private static final int MOST_SPARE_SCANS = 8;
  private static final int STEPS_PER_CHECK = 256;

  public final Snapshot snapshot;
  public final TimePrecision precision;
  public final long defaultReach;
  public final long maxWindows;

  /** The most rows in a batch. */
  public final int batchRows;

  /** How many entries a feed reads at a time. */
  public final int stretch;

  /** The bytes of text at which a feed stops short of that. */
  public final long stretchBytes;

  /** Whether a feed lets go of its scan after each stretch. */
  public final boolean frugal;

  /** Whether a filter may hold a scan for each series that it tests. */
  final boolean filtersMayScan;

  public final Context context;

  final @Nullable ReadCounters counters;
  final NearestSearch search;
  private final List<Memory> held = new ArrayList<>(0);
  private int steps;
  private @Nullable DeclaredStep declaredSteps;

  /** Scans that have been closed, whose memory the next ones take. */
  private final Deque<SeriesScan> spare = new ArrayDeque<>(0);

  /** Makes a reader of one series at a time. */
  public PointReader(Context context) {
    this(context, 1, MOST_ROWS, 0);
  }

  /** Makes a reader of all the series of a query at once. */
  public PointReader(Context context, Request query) {
    this(
        context,
        Math.max(1, query.columns().size()),
        query.offset() > 0
            ? MOST_ROWS
            : (int) Math.min(MOST_ROWS, Math.max(LEAST_STRETCH, query.limit())),
        query.condition() instanceof Clause.Time
            ? 0
            : query.condition().named().map(Series::path).distinct().count());
  }

  private PointReader(Context context, int columns, int wanted, long tested) {
    this.context = context;
    snapshot = context.snapshot();
    defaultReach = context.runner().defaultReach();
    precision = context.precision();
    maxWindows = context.database().settings().maxWindows();
    batchRows = Math.max(1, Math.min(MOST_ROWS, MOST_CELLS / columns));
    stretch = Math.max(1, Math.min(wanted, 2 * MOST_CELLS / columns));
    stretchBytes = Math.max(LEAST_STRETCH_BYTES, TextSlices.MOST_BYTES / (columns + tested));
    frugal = columns * (1 + tested) > MOST_OPEN_SCANS;
    filtersMayScan = tested <= MOST_OPEN_SCANS;
    counters = context.newCounters();
    search = new NearestSearch(counters);
  }

  /** Returns a share of the statement's budget that {@link #release} gives back. */
  public Memory memory(String what) {
    Memory memory = context.memory(what);
    held.add(memory);
    return memory;
  }

  public DeclaredStep declaredSteps() {
    if (declaredSteps == null) {
      declaredSteps = new DeclaredStep(context.database(), snapshot);
    }
    return declaredSteps;
  }

  public void release() {
    held.forEach(Memory::release);
  }

  Neighbours find(Series series, long time, long earliest, long latest) {
    step();
    return search.find(snapshot, series, time, earliest, latest);
  }

  SeriesScan scan(Series series, boolean descending) {
    return spare.isEmpty()
        ? new SeriesScan(snapshot, series, descending, counters)
        : spare.pop().turnTo(snapshot, series, descending);
  }

  void recycle(SeriesScan scan) {
    if (spare.size() < MOST_SPARE_SCANS) {
      spare.push(scan);
    }
  }

  /** Fails if the statement has been cancelled or has run out of time. */
  public void check() {
    context.check();
  }

  /** Counts one turn of a loop, and checks now and then. */
  public void step() {
    if (++steps % STEPS_PER_CHECK == 0) {
      check();
    }
  }
}
