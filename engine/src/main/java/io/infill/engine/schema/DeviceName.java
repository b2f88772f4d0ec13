package io.infill.engine.schema;

import io.infill.engine.path.ReservedNames;
import org.jspecify.annotations.Nullable;

/** What stays the same for as long as a device has any series. Equal only to itself. */
public final class DeviceName {
  private static final long NO_WITNESS = Long.MIN_VALUE;

  final int number;

  /** That of the path, which spares reading the path of another device. */
  final int hash;

  private final String path;
  private final int base;
  private final String storageGroup;
  private final boolean reserved;

  /** How a writer last spelled the path, if not as we do. Only a hint, so it needs no lock. */
  @Nullable String otherSpelling;

  /**
   * The time of a point that it was last seen to have. A hint too: a stale one only costs a delay.
   */
  private volatile long witness = NO_WITNESS;

  DeviceName(int number, String path, int base, String storageGroup) {
    this.number = number;
    this.path = path;
    this.hash = path.hashCode();
    this.base = base;
    this.storageGroup = storageGroup;
    this.reserved = ReservedNames.holds(path);
  }

  public String path() {
    return path;
  }

  /** Returns the id from which the offsets of its sensors count; the first of a bundle. */
  public int base() {
    return base;
  }

  public String storageGroup() {
    return storageGroup;
  }

  /** Returns whether it is set aside for tables. */
  public boolean isReserved() {
    return reserved;
  }

  /**
   * Returns whether it was seen to have a point at or after a time, which was not deleted since.
   */
  public boolean wasSeenFrom(long time) {
    long seen = witness;
    return seen != NO_WITNESS && seen >= time;
  }

  public void noteSeen(long time) {
    witness = time;
  }

  public void noteDeleted(long from, long to) {
    if (from <= witness && witness <= to) {
      witness = NO_WITNESS;
    }
  }
}
