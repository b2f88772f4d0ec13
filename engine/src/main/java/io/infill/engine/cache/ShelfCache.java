package io.infill.engine.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.stats.StatsCounter;
import io.infill.engine.cache.Shelf.Slot;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A Caffeine cache whose entries are found through {@linkplain Shelf shelves}. Caffeine weighs them
 * and chooses what goes. It hears of an entry's first hit after each eviction, so hits cost nothing
 * while all that is needed fits.
 */
public final class ShelfCache {
  /** A slot, and Caffeine's node and table entry for it. */
  private static final int ENTRY_BYTES = 128;

  private final Caches caches;
  private final String name;
  private final StatsCounter counter;

  // Caffeine takes a lock to tell its weight.
  private final AtomicLong bytes = new AtomicLong();
  private final AtomicInteger size = new AtomicInteger();
  private volatile long capacity;
  private volatile boolean closed;

  /** Made for the first entry, as a command that reads no file should not wait for its classes. */
  private volatile @Nullable Cache<Slot<?>, Slot<?>> entries;

  // Changed without a lock, as they only guide a choice.
  private int evictions;
  private int refusals;

  public ShelfCache(Caches caches, String name, long capacity) {
    this.caches = caches;
    this.name = name;
    this.capacity = capacity;
    this.counter = caches.counter(name);
  }

  public long bytes() {
    return bytes.get();
  }

  /** Returns where readers count their hits and misses. */
  public StatsCounter counter() {
    return counter;
  }

  public <T> @Nullable T get(Shelf<T> shelf, int place) {
    Slot<T> slot = shelf.slots[place];
    if (slot == null) {
      return null;
    }
    if (slot.reportedAt != evictions) {
      reportHit(slot);
    }
    return slot.value;
  }

  private void reportHit(Slot<?> slot) {
    slot.reportedAt = evictions;
    // A read through the map counts for the policy, and not in the statistics.
    Slot<?> unused = entries().asMap().get(slot);
  }

  /**
   * Returns whether a value that is about to be read is worth a copy of its own. Once the cache is
   * full, it must be asked for twice in a short while, so scattered reads allocate nothing.
   */
  public boolean admits(Shelf<?> shelf, int place, int weight) {
    if (bytes() + ENTRY_BYTES + weight <= capacity) {
      return true;
    }
    int[] refusedAt = shelf.refusedAt;
    if (refusedAt == null) {
      refusedAt = shelf.refusedAt = new int[shelf.places()];
    }
    int last = refusedAt[place];
    refusedAt[place] = ++refusals;
    return last != 0 && Integer.compareUnsigned(refusals - last, size.get()) <= 0;
  }

  /**
   * Offers a value to the cache.
   *
   * @param parts a shelf of the value's own, which is dropped when the value goes
   */
  public <T> void put(Shelf<T> shelf, int place, T value, int weight, @Nullable Shelf<?> parts) {
    Cache<Slot<?>, Slot<?>> cache = entries();
    int bounded = ENTRY_BYTES + Math.min(weight, Integer.MAX_VALUE - ENTRY_BYTES);
    Slot<T> slot = new Slot<>(shelf, place, value, bounded, parts);
    slot.reportedAt = evictions - 1;
    shelf.cache = this;
    remove(shelf.swapIn(slot));
    bytes.addAndGet(slot.weight);
    size.incrementAndGet();
    try {
      cache.put(slot, slot);
    } catch (OutOfMemoryError e) {
      if (!cache.asMap().containsKey(slot)) {
        removed(slot, RemovalCause.EXPLICIT);
      }
      throw e;
    }
    // Whoever took it off the shelf meanwhile may not have found it in the cache.
    if (closed || shelf.dropped || !slot.equals(shelf.latest(place))) {
      remove(slot);
    }
  }

  void remove(@Nullable Slot<?> slot) {
    if (slot != null) {
      entries().invalidate(slot);
    }
  }

  private void removed(@Nullable Slot<?> slot, RemovalCause cause) {
    if (slot != null) {
      slot.shelf.clear(slot);
      bytes.addAndGet(-slot.weight);
      size.decrementAndGet();
      evictions += cause.wasEvicted() ? 1 : 0;
      if (slot.parts != null) {
        slot.parts.drop();
      }
    }
  }

  private Cache<Slot<?>, Slot<?>> entries() {
    Cache<Slot<?>, Slot<?>> cache = entries;
    return cache != null ? cache : create();
  }

  private synchronized Cache<Slot<?>, Slot<?>> create() {
    Cache<Slot<?>, Slot<?>> cache = entries;
    if (cache == null) {
      cache =
          caches.<Slot<?>, Slot<?>>create(
              name,
              capacity,
              (key, slot) -> slot.weight,
              it -> it.removalListener((key, slot, cause) -> removed(slot, cause)));
      entries = cache;
    }
    return cache;
  }

  /** Sets the most bytes, and evicts what is over. */
  synchronized void resize(long maxBytes) {
    Cache<Slot<?>, Slot<?>> cache = entries;
    if (cache != null && maxBytes != capacity) {
      cache.policy().eviction().orElseThrow().setMaximum(maxBytes);
    }
    capacity = maxBytes;
  }

  void close() {
    closed = true;
    Cache<Slot<?>, Slot<?>> cache = entries;
    if (cache != null) {
      cache.invalidateAll();
    }
  }
}
