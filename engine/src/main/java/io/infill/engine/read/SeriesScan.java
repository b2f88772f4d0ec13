package io.infill.engine.read;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Reads a time range of one series in a snapshot, which must stay open. A file is opened only when
 * the scan reaches one of its runs. For one thread.
 */
public final class SeriesScan extends Merge {
  private final SeriesSources view;
  private final RunIndex runs;
  private final BitSet opened = new BitSet();

  /** The next run to reach: its number when ascending, its place by end when descending. */
  private int place = -1;

  public SeriesScan(
      Snapshot snapshot, Series series, boolean descending, @Nullable ReadCounters counters) {
    this(bound(snapshot, series, counters), new Buffers(StoredTypes.of(series.type()), descending));
  }

  private SeriesScan(SeriesSources view, Buffers buffers) {
    super(buffers, view.tombstones());
    this.view = view;
    this.runs = view.runs();
  }

  private static SeriesSources bound(
      Snapshot snapshot, Series series, @Nullable ReadCounters counters) {
    SeriesSources view = new SeriesSources(counters);
    view.bind(snapshot, series);
    return view;
  }

  /**
   * Returns a scan of another series that reuses this one's memory. This one must not be used
   * again.
   */
  public SeriesScan turnTo(Snapshot snapshot, Series series, boolean descending) {
    restart(0, -1);
    view.bind(snapshot, series);
    return new SeriesScan(view, buffers.handOver(StoredTypes.of(series.type()), descending));
  }

  /** Starts, or starts again, on the times in [from, to]. */
  public void seek(long from, long to) {
    long liveFrom = Math.max(from, view.liveFrom());
    restart(liveFrom, to);
    if (liveFrom > to) {
      return;
    }
    for (int source = -1; source >= -view.memorySources(); source--) {
      open(source);
    }
    opened.clear();
    long time = buffers.descending() ? to : liveFrom;
    int floor = runs.floor(time);
    int holding = 0;
    for (int run = runs.holding(time, floor); run >= 0; run = runs.alsoHolding(time, run)) {
      open(run);
      holding++;
    }
    place = buffers.descending() ? floor - holding : floor + 1;
  }

  @Override
  boolean hasUnopened() {
    for (; place >= 0 && place < runs.count(); place += buffers.descending() ? -1 : 1) {
      if (!opened.get(runs.fileOf(nextRun()))) {
        return true;
      }
    }
    return false;
  }

  @Override
  long unopenedKey() {
    return buffers.descending() ? ~runs.end(nextRun()) : runs.start(nextRun());
  }

  @Override
  void openNext() {
    open(nextRun());
  }

  private int nextRun() {
    return buffers.descending() ? runs.byEnd(place) : place;
  }

  private void open(int source) {
    if (source >= 0) {
      if (opened.get(runs.fileOf(source))) {
        return;
      }
      opened.set(runs.fileOf(source));
    }
    SourceCursor cursor = view.cursor(source, buffers);
    if (cursor != null) {
      add(cursor);
    }
  }
}
