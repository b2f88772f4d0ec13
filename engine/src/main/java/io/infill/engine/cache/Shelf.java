package io.infill.engine.cache;

import org.jspecify.annotations.Nullable;

/**
 * Numbered places for what one owner, such as a file, has in the {@link ReadCache}. A hit is an
 * array read, with no hashing and no lock, and all of it leaves the cache with its owner.
 */
public final class Shelf<T> {
  /** A cached value, in the cache's ring. Its value is final, so it needs no lock to be read. */
  static final class Slot<T> {
    final Shelf<T> shelf;
    final int place;
    final T value;
    final int weight;

    /** Where the value keeps parts of itself, which go when it does. */
    final @Nullable Shelf<?> parts;

    boolean used;
    Slot<?> previous = this;
    Slot<?> next = this;

    Slot(Shelf<T> shelf, int place, T value, int weight, @Nullable Shelf<?> parts) {
      this.shelf = shelf;
      this.place = place;
      this.value = value;
      this.weight = weight;
      this.parts = parts;
    }
  }

  final @Nullable Slot<T>[] slots;

  /** For each place, the cache's count of refusals when it was last refused. */
  int @Nullable [] refusedAt;

  volatile @Nullable ReadCache cache;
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

  public @Nullable T get(int place) {
    Slot<T> slot = slots[place];
    if (slot == null) {
      return null;
    }
    if (!slot.used) {
      slot.used = true;
    }
    return slot.value;
  }

  /** Empties the shelf for good. */
  public void drop() {
    // Set before the cache is read, and read after that is set: one of the two sees the other.
    dropped = true;
    ReadCache owner = cache;
    if (owner != null) {
      owner.empty(this);
    }
  }
}
