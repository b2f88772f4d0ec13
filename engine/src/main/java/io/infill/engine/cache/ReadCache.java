package io.infill.engine.cache;

import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * Bounds in bytes what lies on {@linkplain Shelf shelves}. A hand goes round all values and evicts
 * those not used since it last passed. Once the cache is full, a tile gets in only when it is asked
 * for twice in a short while, so a scan does not flush it and scattered reads copy nothing.
 */
public final class ReadCache {
  private static final int SLOT_BYTES = 56;

  private final long capacity;
  private final LongAdder hits = new LongAdder();
  private final LongAdder misses = new LongAdder();
  private final AtomicLong bytes = new AtomicLong();
  private Shelf.@Nullable Slot<?> hand;
  private boolean closed;

  // Read without the lock, as they only guide a choice.
  private int size;
  private int refusals;

  public ReadCache(long capacity) {
    this.capacity = capacity;
  }

  public long bytes() {
    return bytes.get();
  }

  public long hits() {
    return hits.sum();
  }

  public long misses() {
    return misses.sum();
  }

  public void countHits(int count) {
    hits.add(count);
  }

  public void countMiss() {
    misses.increment();
  }

  /** Returns whether a value that is about to be read is worth keeping. */
  public boolean admits(Shelf<?> shelf, int place, int weight) {
    if (bytes() + SLOT_BYTES + weight <= capacity) {
      return true;
    }
    int[] refusedAt = shelf.refusedAt;
    if (refusedAt == null) {
      refusedAt = shelf.refusedAt = new int[shelf.places()];
    }
    int last = refusedAt[place];
    refusedAt[place] = ++refusals;
    return last != 0 && Integer.compareUnsigned(refusals - last, size) <= 0;
  }

  /**
   * Keeps a value, unless it is larger than the cache.
   *
   * @param parts a shelf of the value's own, which is dropped when the value goes
   */
  public synchronized <T> void put(
      Shelf<T> shelf, int place, T value, int weight, @Nullable Shelf<?> parts) {
    Shelf.Slot<T> slot = new Shelf.Slot<>(shelf, place, value, SLOT_BYTES + weight, parts);
    shelf.cache = this;
    boolean fits = !closed && !shelf.dropped && slot.weight <= capacity;
    if (fits) {
      remove(shelf.slots[place]);
      makeRoom(slot.weight);
    }
    // Making room may have evicted the shelf's owner.
    if (fits && !shelf.dropped) {
      link(slot);
      shelf.slots[place] = slot;
    } else if (parts != null) {
      parts.drop();
    }
  }

  private void makeRoom(int weight) {
    // Readers go on marking values, so the hand's patience is bounded.
    for (int spared = 0; hand != null && bytes() + weight > capacity; ) {
      if (hand.used && spared++ < size) {
        hand.used = false;
        hand = hand.next;
      } else {
        remove(hand);
      }
    }
  }

  /** Puts a slot just behind the hand, which comes to it last. */
  private void link(Shelf.Slot<?> slot) {
    if (hand == null) {
      hand = slot;
    } else {
      slot.next = hand;
      slot.previous = hand.previous;
      hand.previous.next = slot;
      hand.previous = slot;
    }
    bytes.addAndGet(slot.weight);
    size++;
  }

  private void remove(Shelf.@Nullable Slot<?> slot) {
    if (slot == null) {
      return;
    }
    slot.shelf.slots[slot.place] = null;
    slot.previous.next = slot.next;
    slot.next.previous = slot.previous;
    if (slot.equals(hand)) {
      hand = size == 1 ? null : slot.next;
    }
    bytes.addAndGet(-slot.weight);
    size--;
    if (slot.parts != null) {
      slot.parts.drop();
    }
  }

  synchronized void empty(Shelf<?> shelf) {
    for (int place = 0; place < shelf.places(); place++) {
      remove(shelf.slots[place]);
    }
  }

  public synchronized void close() {
    closed = true;
    while (hand != null) {
      remove(hand);
    }
  }
}
