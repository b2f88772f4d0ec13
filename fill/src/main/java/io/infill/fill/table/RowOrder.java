package io.infill.fill.table;

import org.jspecify.annotations.Nullable;

/**
 * Tells cheaply that the rows of a write come in time order for each device, so that none repeats.
 */
final class RowOrder {
  /** Only tags that were made to collide go so far; the caller then counts. */
  private static final int MOST_PROBES = 128;

  private static final int MOST_RESERVED = 1 << 12;

  // A hash table of the devices so far, with the latest time of each.
  private @Nullable String[] devices = new String[0];
  private long[] latest = {};
  private int count;
  private boolean doubted;

  /** Makes room for some devices, before any row is taken. */
  void reserve(int expected) {
    devices = new String[4 * Integer.highestOneBit(Math.max(4, Math.min(expected, MOST_RESERVED)))];
    latest = new long[devices.length];
  }

  /** Takes the next row. */
  void add(String device, long time) {
    doubted = doubted || !follows(device, time, time);
  }

  /** Takes the next rows, at least one, which are of one device. */
  void add(String device, long[] times) {
    for (int row = 1; row < times.length; row++) {
      doubted |= times[row] <= times[row - 1];
    }
    doubted = doubted || !follows(device, times[0], times[times.length - 1]);
  }

  private boolean follows(String device, long first, long last) {
    if (2 * count >= devices.length) {
      @Nullable String[] known = devices;
      long[] ends = latest;
      devices = new String[Math.max(16, 4 * known.length)];
      latest = new long[devices.length];
      count = 0;
      for (int i = 0; i < known.length; i++) {
        String each = known[i];
        if (each != null && !follows(each, ends[i], ends[i])) {
          return false;
        }
      }
    }
    int hash = device.hashCode();
    int start = (hash * 0x9E3779B9) >>> Integer.numberOfLeadingZeros(devices.length - 1);
    for (int probe = 0; probe < MOST_PROBES; probe++) {
      int slot = (start + probe) & (devices.length - 1);
      String known = devices[slot];
      if (known == null || (known.hashCode() == hash && known.equals(device))) {
        boolean follows = known == null || first > latest[slot];
        count += known == null ? 1 : 0;
        devices[slot] = device;
        latest[slot] = last;
        return follows;
      }
    }
    return false;
  }

  /** Gives up, and so keeps no list of devices. */
  void doubt() {
    doubted = true;
  }

  boolean mayRepeat() {
    return doubted;
  }
}
