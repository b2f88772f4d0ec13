package io.infill.engine.cache;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Numbered places that point at what one owner, such as a file, has in a {@link ShelfCache}. A hit
 * is an array read, with no key and no hashing, and all of it leaves the cache with its owner.
 */
public final class Shelf<T> {
  private static final VarHandle SLOTS = MethodHandles.arrayElementVarHandle(Slot[].class);

  /** An entry of the cache, and its own key. Its value is final, so it needs no lock to be read. */
  static final class Slot<T> {
    final Shelf<T> shelf;
    final int place;
    final T value;
    final int weight;

    /** Where the value keeps parts of itself, which go when it does. */
    final @Nullable Shelf<?> parts;

    /** The cache's count of evictions when it last heard of a hit here. */
    int reportedAt;

    Slot(Shelf<T> shelf, int place, T value, int weight, @Nullable Shelf<?> parts) {
      this.shelf = shelf;
      this.place = place;
      this.value = value;
      this.weight = weight;
      this.parts = parts;
    }

    /** Caffeine counts uses by hash, which so add up over all the slots that a place has had. */
    @Override
    public int hashCode() {
      return shelf.seed + place;
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other == this;
    }
  }

  private final int seed = ThreadLocalRandom.current().nextInt();
  final @Nullable Slot<T>[] slots;

  /** For each place, the cache's count of refusals when it was last refused. */
  int @Nullable [] refusedAt;

  volatile @Nullable ShelfCache cache;
  volatile boolean dropped;

  @SuppressWarnings("unchecked") // Only slots of this shelf go in.
  public Shelf(int places) {
    slots = (Slot<T>[]) new Slot<?>[places];
  }

  public int places() {
    return slots.length;
  }

  /** About how many bytes of heap the empty shelf may take. */
  public int weight() {
    return 64 + 8 * slots.length;
  }

  /** Puts a slot in its place, and returns the one that was there. */
  @Nullable Slot<?> swapIn(Slot<T> slot) {
    return (Slot<?>) SLOTS.getAndSet(slots, slot.place, slot);
  }

  @Nullable Slot<?> latest(int place) {
    return (Slot<?>) SLOTS.getVolatile(slots, place);
  }

  void clear(Slot<?> slot) {
    SLOTS.compareAndSet(slots, slot.place, slot, null);
  }

  /** Empties the shelf for good. */
  public void drop() {
    // Set before the slots are read, and read after one is set: one of the two sees the other.
    dropped = true;
    ShelfCache owner = cache;
    for (int place = 0; owner != null && place < slots.length; place++) {
      owner.remove(latest(place));
    }
  }
}
