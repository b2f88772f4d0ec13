package io.infill.engine.cache;

import com.github.benmanes.caffeine.cache.stats.CacheStats;
import java.util.List;

/**
 * The three caches of data files, which share one budget. Each may take what those before it leave:
 * interval indexes up to a half, tile indexes up to seven eighths with those, and tiles the rest.
 */
public final class ReadCache {
  /** Room changes hands in steps of this part of the whole. */
  private static final int STEPS = 64;

  private final long capacity;
  private final ShelfCache intervalIndexes;
  private final ShelfCache tileIndexes;
  private final ShelfCache tiles;

  public ReadCache(Caches caches, long capacity) {
    this.capacity = capacity;
    intervalIndexes = new ShelfCache(caches, "interval_indexes", capacity / 2);
    tileIndexes = new ShelfCache(caches, "tile_indexes", capacity - capacity / 8);
    tiles = new ShelfCache(caches, "tiles", capacity);
  }

  public ShelfCache intervalIndexes() {
    return intervalIndexes;
  }

  /** Returns the cache of tile indexes, and in format 1 of series' metadata. */
  public ShelfCache tileIndexes() {
    return tileIndexes;
  }

  /** Returns the cache of tiles, and in format 1 of chunks. */
  public ShelfCache tiles() {
    return tiles;
  }

  /** Shares the budget out again, after an index has come in. */
  public synchronized void balance() {
    long left = capacity - inSteps(intervalIndexes.bytes());
    tileIndexes.resize(Math.max(0, left - capacity / 8));
    tiles.resize(Math.max(0, left - inSteps(tileIndexes.bytes())));
  }

  private long inSteps(long bytes) {
    long step = Math.max(1, capacity / STEPS);
    return (bytes + step - 1) / step * step;
  }

  public long bytes() {
    return intervalIndexes.bytes() + tileIndexes.bytes() + tiles.bytes();
  }

  /** Returns the hits of tiles. */
  public long hits() {
    return tiles.counter().snapshot().hitCount();
  }

  /** Returns the reads that went to a file. */
  public long misses() {
    CacheStats both = tileIndexes.counter().snapshot().plus(tiles.counter().snapshot());
    return both.missCount();
  }

  public void close() {
    List.of(intervalIndexes, tileIndexes, tiles).forEach(ShelfCache::close);
  }
}
