package io.infill.engine.read;

import io.infill.engine.Settings;
import io.infill.engine.TimePrecision;
import io.infill.engine.cache.Caches;
import io.infill.engine.cache.ReadCache;
import io.infill.engine.io.Failures;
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
  private volatile State state;
  private volatile boolean closed;

  public Published(State state, long cacheBytes, Settings settings, TimePrecision precision) {
    this.state = state;
    this.cache = new ReadCache(caches, cacheBytes);
    this.clock = settings.clock();
    this.precision = precision;
  }

  /** Returns the newest state, whose files may vanish while it is used. */
  public State state() {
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

  public synchronized void update(UnaryOperator<State> change) {
    state = change.apply(state);
  }

  public PinnedSnapshot pin() {
    while (true) {
      requireOpen();
      State current = state;
      // A set is let go only after its successor is published, so a retry finds that one.
      if (current.files().tryRetain()) {
        return new PinnedSnapshot(this, current, now());
      }
    }
  }

  public void requireOpen() {
    if (closed) {
      throw Failures.closed("The database");
    }
  }

  public void close() {
    closed = true;
    cache.close();
  }
}
