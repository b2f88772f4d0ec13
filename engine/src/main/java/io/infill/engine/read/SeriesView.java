package io.infill.engine.read;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.io.Failures;
import io.infill.engine.mem.MemoryRun;
import io.infill.engine.mem.MemorySeries;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.FormatException;
import io.infill.tsfile.Neighbours;
import io.infill.tsfile.SeriesMetadata;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The places that may hold points of one series at one moment. It can be bound again and again
 * without allocating. For one thread.
 *
 * <p>A <em>source</em> is a number: a run of {@link #runs()} or, below zero, a sorted run in
 * memory, -1 being the newest.
 */
public final class SeriesView {
  private final @Nullable ReadCounters counters;
  private @Nullable Loader loader;
  private @Nullable RunIndex runs;
  private @Nullable MemorySeries active;
  private @Nullable MemorySeries frozen;
  private Tombstones tombstones = Tombstones.NONE;
  private int id;
  private DataType type = DataType.BOOLEAN;
  private boolean text;
  private int activeRuns;
  private int memoryRuns;
  private long frozenHorizon;
  private long liveFrom;

  public SeriesView(@Nullable ReadCounters counters) {
    this.counters = counters;
  }

  public void bind(Snapshot snapshot, Series series) {
    PinnedSnapshot pinned = (PinnedSnapshot) snapshot;
    bind(pinned.published(), pinned.state(), series, pinned.now());
  }

  /** Binds to the newest state without pinning it, so a lookup may throw {@link FileGone}. */
  public void bindLatest(Database database, Series series) {
    Published published = ((Published.Owner) database).published();
    published.requireOpen();
    State state = published.state();
    bind(published, state, series, state.catalog().groups().anyExpire() ? published.now() : 0);
  }

  private void bind(Published published, State state, Series series, long now) {
    Catalog catalog = state.catalog();
    SeriesHandle handle = catalog.require(series);
    if (loader == null || !loader.reads(published.cache())) {
      loader = new Loader(published.cache(), counters);
      runs = null;
    }
    id = handle.id();
    type = handle.type();
    text = type.isBytes();
    runs = loader.runIndex(state.files(), id, runs);
    liveFrom = catalog.liveFrom(handle, now);
    tombstones = state.deletions().of(id);
    active = state.active().series().get(id);
    State.Frozen flushing = state.frozen();
    frozen = flushing == null ? null : flushing.memtable().series().get(id);
    frozenHorizon = flushing == null ? 0 : flushing.deletions().last();
    activeRuns = active == null ? 0 : active.runCount();
    memoryRuns = activeRuns + (frozen == null ? 0 : frozen.runCount());
  }

  /** Lets go of the memtables, which an idle view would otherwise keep alive past their flush. */
  public void unbind() {
    active = null;
    frozen = null;
  }

  public RunIndex runs() {
    return Objects.requireNonNull(runs);
  }

  public int memoryRuns() {
    return memoryRuns;
  }

  public Tombstones tombstones() {
    return tombstones;
  }

  /** Returns the earliest time that has not expired. */
  public long liveFrom() {
    return liveFrom;
  }

  /** Returns a source's rank: where two hold the same time, the higher wins. */
  public long rank(int source) {
    return source < 0 ? Rank.ofMemory(~source) : runs().rank(source);
  }

  /** Returns the last deletion that is already applied to a source. */
  public long horizon(int source) {
    if (source >= 0) {
      return runs().file(source).lineage().horizon();
    }
    return ~source < activeRuns ? Long.MAX_VALUE : frozenHorizon;
  }

  /**
   * Finds a source's latest point at or before a time and, if asked for and that point is not at
   * the time itself, its earliest point after. Deleted and expired points are not skipped, and
   * points of the same file outside the run may or may not be.
   */
  public void lookup(int source, long time, boolean wantNext, Neighbours out) {
    if (source < 0) {
      memory(source).lookup(time, wantNext, out);
      return;
    }
    try {
      Chunk whole = loader().shortcut(runs(), source);
      if (whole != null) {
        whole.lookup(time, wantNext, out);
      } else {
        lookupInFile(source, time, wantNext, out);
      }
    } catch (FormatException e) {
      throw Failures.of(e);
    }
  }

  private void lookupInFile(int run, long time, boolean wantNext, Neighbours out) {
    FileSeries series = fileSeries(run);
    if (series == null) {
      out.hasPrevious = false;
      out.hasNext = false;
      return;
    }
    SeriesMetadata metadata = series.metadata();
    int chunk = metadata.floorChunk(time);
    if (chunk >= 0 && (time < metadata.lastTime(chunk) || text)) {
      loader().chunk(series, chunk).lookup(time, wantNext, out);
      loader().countPage();
      if (metadata.firstTime(chunk) <= runs().start(run)
          && runs().end(run) <= metadata.lastTime(chunk)) {
        runs().setChunkSlot(run, series.slot(chunk));
      }
    } else {
      // At the end of a chunk or between two, the statistics know the points.
      out.hasNext = false;
      out.hasPrevious = chunk >= 0;
      if (chunk >= 0) {
        out.previousTime = metadata.lastTime(chunk);
        out.previousValue = metadata.lastValue(chunk);
        out.previousText = null;
      }
    }
    boolean exact = out.hasPrevious && out.previousTime == time;
    if (wantNext && !exact && !out.hasNext && chunk + 1 < metadata.chunkCount()) {
      out.hasNext = true;
      out.nextTime = metadata.firstTime(chunk + 1);
      out.nextValue = metadata.firstValue(chunk + 1);
      out.nextText = text ? firstText(series, chunk + 1) : null;
    }
  }

  private byte @Nullable [] firstText(FileSeries series, int chunk) {
    Neighbours first = new Neighbours();
    loader().chunk(series, chunk).lookup(series.metadata().firstTime(chunk), false, first);
    loader().countPage();
    return first.previousText;
  }

  MemoryRun memory(int source) {
    int place = ~source;
    return place < activeRuns
        ? Objects.requireNonNull(active).run(activeRuns - 1 - place)
        : Objects.requireNonNull(frozen).run(memoryRuns - 1 - place);
  }

  @Nullable FileSeries fileSeries(int run) {
    return loader().series(runs(), run, id, type);
  }

  Loader loader() {
    return Objects.requireNonNull(loader);
  }
}
