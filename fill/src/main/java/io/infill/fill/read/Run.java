package io.infill.fill.read;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.read.ReadCounters;
import io.infill.engine.read.SeriesScan;
import io.infill.fill.Fill;
import io.infill.fill.ReadCost;
import io.infill.fill.ops.Slices;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Request;
import io.infill.fill.search.NearestSearch;
import io.infill.tsfile.Neighbours;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What the operators of one running query share: its snapshot, its limits and its counters. */
public final class Run {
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

  private final int filesTotal;
  private final @Nullable ReadCounters counters;
  private final NearestSearch search;
  private final @Nullable Duration timeout;
  private final long started;
  private final BooleanSupplier cancelFlag;
  private volatile boolean cancelled;
  private int steps;

  /** Scans that have been closed, whose memory the next ones take. */
  private final Deque<SeriesScan> spare = new ArrayDeque<>(0);

  /** Returns how far a fill at an instant reaches if it does not say. */
  public static long defaultReachOf(Database database) {
    return database
        .settings()
        .defaultFillInterval()
        .map(database.precision()::ticks)
        .orElse(Fill.UNBOUNDED);
  }

  public Run(Database database, Snapshot snapshot, Request query, long defaultReach) {
    this.defaultReach = defaultReach;
    precision = database.precision();
    maxWindows = database.settings().maxWindows();
    int columns = Math.max(1, query.columns().size());
    batchRows = Math.max(1, Math.min(MOST_ROWS, MOST_CELLS / columns));
    int wanted =
        query.offset() > 0
            ? MOST_ROWS
            : (int) Math.min(MOST_ROWS, Math.max(LEAST_STRETCH, query.limit()));
    stretch = Math.max(1, Math.min(wanted, 2 * MOST_CELLS / columns));
    long tested =
        query.condition() instanceof Clause.Time
            ? 0
            : query.condition().named().map(Series::path).distinct().count();
    stretchBytes = Math.max(LEAST_STRETCH_BYTES, Slices.MOST_BYTES / (columns + tested));
    frugal = columns * (1 + tested) > MOST_OPEN_SCANS;
    filtersMayScan = tested <= MOST_OPEN_SCANS;
    counters = query.counted() ? new ReadCounters() : null;
    search = new NearestSearch(counters);
    timeout =
        query.timeout() != null ? query.timeout() : database.settings().queryTimeout().orElse(null);
    started = timeout == null ? 0 : System.nanoTime();
    cancelFlag = query.cancelled();
    filesTotal = snapshot.fileCount();
    this.snapshot = snapshot.retain();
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

  public void cancel() {
    cancelled = true;
  }

  /** Fails if the query has been cancelled or has run out of time. */
  public void check() {
    if (cancelled || cancelFlag.getAsBoolean()) {
      throw new InfillException(Kind.CANCELLED, "The query was cancelled");
    }
    if (timeout != null && System.nanoTime() - started >= TimeUnit.NANOSECONDS.convert(timeout)) {
      throw new InfillException(
          Kind.TIMEOUT,
          "The query ran past its timeout of %d ms"
              .formatted(TimeUnit.MILLISECONDS.convert(timeout)));
    }
  }

  /** Counts one turn of a loop, and checks now and then. */
  public void step() {
    if (++steps % STEPS_PER_CHECK == 0) {
      check();
    }
  }

  public ReadCost cost() {
    return counters == null
        ? new ReadCost(filesTotal, 0, 0, 0, 0)
        : new ReadCost(
            filesTotal,
            counters.filesUnpacked(),
            counters.chunksRead(),
            counters.pagesDecoded(),
            counters.bytesRead());
  }
}
