package io.infill.engine.read;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.StorageGroup;
import io.infill.engine.cache.Caches;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.path.ReservedNames;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** A state whose files are held, with one reading of the clock. */
public final class PinnedSnapshot implements Snapshot, Caches.Owner {
  private final Published published;
  private final DatabaseState state;
  private final long now;
  private final AtomicBoolean closed = new AtomicBoolean();

  PinnedSnapshot(Published published, DatabaseState state, long now) {
    this.published = published;
    this.state = state;
    this.now = now;
  }

  Published published() {
    return published;
  }

  public DatabaseState state() {
    published.requireOpen();
    if (closed.get()) {
      throw DiskFailures.closed("The snapshot");
    }
    return state;
  }

  @Override
  public Caches caches() {
    return published.caches();
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Optional<Series> findSeries(String path) {
    return state().catalog().findVisible(path);
  }

  @Override
  public List<Series> listSeries(PathPattern pattern) {
    return List.copyOf(state().catalog().matching(pattern));
  }

  /** Gives the same series one at a time. */
  public Iterator<? extends Series> eachSeries(PathPattern pattern) {
    return state().catalog().eachMatching(pattern);
  }

  @Override
  public Map<String, String> properties(Series series) {
    return state().catalog().properties(state.catalog().require(series));
  }

  @Override
  public List<StorageGroup> storageGroups() {
    return state().catalog().groups().all().stream()
        .filter(group -> !ReservedNames.holds(group.path()))
        .toList();
  }

  @Override
  public StorageGroup storageGroupOf(Series series) {
    return state().catalog().groupOf(state.catalog().require(series).deviceName());
  }

  @Override
  public NavigableMap<String, String> metadata(String prefix) {
    return state().catalog().metadataWithPrefix(prefix);
  }

  @Override
  public int fileCount() {
    return state().files().files().size();
  }

  @Override
  public Snapshot retain() {
    return retainAt(now);
  }

  /** Returns another hold on the same state, with another reading of the clock. */
  public PinnedSnapshot retainAt(long time) {
    if (!state().files().tryRetain()) {
      throw DiskFailures.closed("The snapshot");
    }
    return new PinnedSnapshot(published, state, time);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      state.files().release();
    }
  }
}
