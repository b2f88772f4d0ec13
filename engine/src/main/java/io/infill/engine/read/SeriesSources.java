package io.infill.engine.read;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.mem.MemoryPoints;
import io.infill.engine.mem.MemorySeries;
import io.infill.engine.mem.Memtable;
import io.infill.engine.mem.RowPoints;
import io.infill.engine.path.Companion;
import io.infill.engine.schema.Catalog;
import io.infill.engine.schema.SeriesHandle;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.ValueType;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The places that may hold points of one series at one moment. It can be bound again and again
 * without allocating. For one thread.
 *
 * <p>A <em>source</em> is a number: a run of {@link #runs()} or, below zero, sorted points in
 * memory, -1 being the newest.
 */
public final class SeriesSources {
  private final @Nullable ReadCounters counters;
  private final RowPoints activeRows = new RowPoints();
  private final RowPoints frozenRows = new RowPoints();
  private @Nullable BlockLoader loader;
  private @Nullable DatabaseState state;
  private @Nullable RunIndex runs;
  private Tombstones tombstones = Tombstones.NONE;
  private int id;
  private ValueType type = ValueType.BOOLEAN;
  private long liveFrom;
  private boolean pinned;

  // The sources in memory, which are looked for only when they are asked for.
  private MemoryPoints[] memory = new MemoryPoints[4];
  private long[] appliedDeletions = new long[4];
  private int memorySources;

  public SeriesSources(@Nullable ReadCounters counters) {
    this.counters = counters;
  }

  public void bind(Snapshot snapshot, Series series) {
    PinnedSnapshot held = (PinnedSnapshot) snapshot;
    bind(held.published(), held.state(), series, held.now());
    pinned = true;
  }

  /** Binds to the newest state without pinning it, so a lookup may throw {@link FileGone}. */
  public void bindLatest(Database database, Series series) {
    Published published = ((Published.Owner) database).published();
    published.requireOpen();
    DatabaseState latest = published.state();
    bind(published, latest, series, latest.catalog().groups().anyExpire() ? published.now() : 0);
    pinned = false;
  }

  private void bind(Published published, DatabaseState bound, Series series, long now) {
    Catalog catalog = bound.catalog();
    SeriesHandle handle = catalog.require(series);
    if (loader == null || !loader.reads(published.cache())) {
      loader = new BlockLoader(published.cache(), counters);
    }
    state = bound;
    id = handle.id();
    type = StoredTypes.of(handle.type());
    runs = loader.runIndex(bound.files(), id, runs);
    liveFrom = catalog.liveFrom(handle.deviceName(), now);
    tombstones = bound.deletions().of(id);
    memorySources = -1;
  }

  /** Lets go of the memtables and files, which an idle view would otherwise keep in memory. */
  public void unbind() {
    state = null;
    runs = pinned ? runs : null;
    if (memorySources > 0) {
      Arrays.fill(memory, 0, memorySources, null);
      activeRows.unbind();
      frozenRows.unbind();
    }
  }

  public RunIndex runs() {
    return Objects.requireNonNull(runs);
  }

  /** Returns a time that no point in memory is before, of any series. */
  public long memoryStart() {
    DatabaseState bound = Objects.requireNonNull(state);
    DatabaseState.Frozen frozen = bound.frozen();
    return Math.min(
        bound.active().earliest(), frozen == null ? Long.MAX_VALUE : frozen.memtable().earliest());
  }

  /** Returns how many sources there are in memory. */
  public int memorySources() {
    if (memorySources < 0) {
      DatabaseState bound = Objects.requireNonNull(state);
      memorySources = 0;
      addSources(bound.active(), activeRows);
      DatabaseState.Frozen frozen = bound.frozen();
      if (frozen != null) {
        addSources(frozen.memtable(), frozenRows);
      }
    }
    return memorySources;
  }

  private void addSources(Memtable memtable, RowPoints rows) {
    MemorySeries series = memtable.series(id);
    for (int part = series == null ? 0 : series.partCount(); series != null && part > 0; part--) {
      addSource(series.part(part - 1).points(), series.part(part - 1).appliedDeletion());
    }
    if (rows.bind(memtable, id)) {
      addSource(rows, rows.appliedDeletion());
    }
  }

  private void addSource(MemoryPoints points, long appliedDeletion) {
    if (memorySources == memory.length) {
      memory = Arrays.copyOf(memory, 2 * memorySources);
      appliedDeletions = Arrays.copyOf(appliedDeletions, 2 * memorySources);
    }
    memory[memorySources] = points;
    appliedDeletions[memorySources++] = appliedDeletion;
  }

  public Tombstones tombstones() {
    return tombstones;
  }

  /** Returns whether the series has been marked as off. */
  public boolean hasTimeOff() {
    return Objects.requireNonNull(state).catalog().companion(id, Companion.OFF) != null;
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
  public long appliedDeletion(int source) {
    return source < 0 ? appliedDeletions[~source] : runs().file(source).lineage().appliedDeletion();
  }

  /**
   * Finds a source's latest point at or before a time and, if asked for and that point is not at
   * the time itself, its earliest point after. Deleted and expired points are not skipped, and
   * points of the same file outside the run may or may not be.
   */
  public void lookup(int source, long time, boolean wantNext, Neighbours out) {
    if (source < 0) {
      memory[~source].lookup(time, wantNext, out);
    } else if (runs().file(source).spans(id)) {
      loader().lookup(runs().file(source), id, type, time, wantNext, out);
    } else {
      out.hasPrevious = false;
      out.hasNext = false;
    }
  }

  /** Returns a cursor over a source; for a run, over all of its file. */
  @Nullable SourceCursor cursor(int source, Buffers buffers) {
    if (source < 0) {
      return new MemoryCursor(memory[~source], rank(source), appliedDeletion(source), buffers);
    }
    DataFile file = runs().file(source);
    return file.spans(id) ? loader().cursor(file, id, buffers) : null;
  }

  private BlockLoader loader() {
    return Objects.requireNonNull(loader);
  }
}
