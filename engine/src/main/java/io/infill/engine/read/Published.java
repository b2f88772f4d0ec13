package io.infill.engine.read;

import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.cache.Caches;
import io.infill.engine.cache.ReadCache;
import io.infill.engine.io.DiskFailures;
import java.time.Clock;
import java.util.function.UnaryOperator;

/** What the readers of one database share: its newest state, its cache and its clock. */
public final class Published {
  /** A database that can be read. */
  public interface Owner {
    Published published();
  }

  private final Caches caches = new Caches();
  private final ReadCache cache;
  private final Clock clock;
  private final TimePrecision precision;
  private volatile DatabaseState state;
  private volatile boolean closed;

  public Published(
      DatabaseState state, long cacheBytes, Settings settings, TimePrecision precision) {
    this.state = state;
    this.cache = new ReadCache(caches, cacheBytes);
    this.clock = settings.clock();
    this.precision = precision;
  }

  /** Returns the newest state, whose files may vanish while it is used. */
  public DatabaseState state() {
    return state;
  }

  public Caches caches() {
    return caches;
  }

  public ReadCache cache() {
    return cache;
  }

  public long now() {
    return precision.ticks(clock.instant());
  }

  public synchronized void update(UnaryOperator<DatabaseState> change) {
    state = change.apply(state);
  }

  public PinnedSnapshot pin() {
    while (true) {
      requireOpen();
      DatabaseState current = state;
      // A set is let go only after its successor is published, so a retry finds that one.
      if (current.files().tryRetain()) {
        return new PinnedSnapshot(this, current, now());
      }
    }
  }

  public void requireOpen() {
    if (closed) {
      throw DiskFailures.closed("The database");
    }
  }

  public void close() {
    closed = true;
    cache.close();
  }
}
