package io.infill.engine.read;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Run indexes, series metadata and chunks, bounded in bytes.
 *
 * <p>A hashed lookup at each of the three levels would cost more than the rest of a warm fill. So
 * each level keeps the {@link Slot}s of the next and reads them directly, while Caffeine decides
 * which slots to empty, from a sample of the hits. Slots are read without synchronisation: what
 * they hold is immutable and reached through final fields, and a stale null only costs a lookup.
 */
public final class ReadCache {
  private static final int ENTRY_BYTES = 144;
  private static final int ROOMY_SAMPLE = 1024;
  private static final int CROWDED_SAMPLE = 8;

  /** Higher ids are found by a hashed lookup, so that one of them costs no huge array. */
  private static final int DIRECT_IDS = 1 << 21;

  /** Names a chunk; or, with {@link #WHOLE} in place of a part, what lies above chunks. */
  record CacheKey(long file, int series, int chunk) {
    static final int WHOLE = -1;

    // Spelled out because the generated ones are slow until they are compiled.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof CacheKey key
          && file == key.file
          && series == key.series
          && chunk == key.chunk;
    }

    @Override
    public int hashCode() {
      return (Long.hashCode(file) * 0x9E3779B9 + series) * 0x9E3779B9 + chunk;
    }
  }

  /** Holds a value until it is evicted. */
  static final class Slot<T> {
    final CacheKey key;
    final int weight;
    @Nullable T value;

    Slot(CacheKey key, T value, int weight) {
      this.key = key;
      this.value = value;
      this.weight = weight;
    }
  }

  private final Cache<CacheKey, Slot<?>> cache;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private volatile int sample = ROOMY_SAMPLE;
  private volatile @Nullable Slot<?>[] runIndexes = new Slot<?>[0];

  ReadCache(long bytes) {
    cache =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(bytes)
            .weigher((CacheKey key, Slot<?> slot) -> ENTRY_BYTES + slot.weight)
            .removalListener(this::empty)
            .build();
  }

  private void empty(@Nullable CacheKey unused, @Nullable Slot<?> slot, RemovalCause cause) {
    if (slot != null) {
      slot.value = null;
    }
    if (cause.wasEvicted()) {
      sample = CROWDED_SAMPLE;
    }
  }

  public long bytes() {
    return cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  /** Returns how many hits one call of {@link #touch} stands for; a power of two. */
  int sample() {
    return sample;
  }

  void touch(Slot<?> slot) {
    if (cache.getIfPresent(slot.key) != null) {
      hits.add(sample);
    }
  }

  @SuppressWarnings("unchecked") // The shape of a key decides the type of its value.
  <T> @Nullable Slot<T> find(CacheKey key) {
    return (Slot<T>) cache.getIfPresent(key);
  }

  <T> Slot<T> put(CacheKey key, T value, int weight) {
    if (key.file != CacheKey.WHOLE) {
      misses.increment();
    }
    Slot<T> slot = new Slot<>(key, value, weight);
    cache.put(key, slot);
    return slot;
  }

  @SuppressWarnings("unchecked") // Only putRunIndex fills the array.
  @Nullable Slot<RunIndex> runIndex(int series) {
    @Nullable Slot<?>[] slots = runIndexes;
    return series < slots.length ? (Slot<RunIndex>) slots[series] : find(runIndexKey(series));
  }

  synchronized void putRunIndex(int series, RunIndex index) {
    Slot<RunIndex> slot = put(runIndexKey(series), index, index.weight());
    if (series < DIRECT_IDS) {
      if (series >= runIndexes.length) {
        runIndexes = Arrays.copyOf(runIndexes, Integer.highestOneBit(2 * series + 1));
      }
      @Nullable Slot<?>[] slots = runIndexes;
      slots[series] = slot;
    }
  }

  private static CacheKey runIndexKey(int series) {
    return new CacheKey(CacheKey.WHOLE, series, CacheKey.WHOLE);
  }

  void clear() {
    cache.invalidateAll();
  }
}
