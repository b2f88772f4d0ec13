package io.infill.engine.store;

import io.infill.tsfile.ByteReader;
import io.infill.tsfile.ByteWriter;
import io.infill.tsfile.SortedLongs;
import java.util.Arrays;

/**
 * The deleted time ranges of one series: sorted, disjoint, and each with the number of the latest
 * deletion that covered it. Immutable.
 *
 * <p>Every file and memtable has a <em>horizon</em>, the number of the last deletion that is
 * already applied to it. A range hides a point only if its number is above that horizon.
 */
public final class Tombstones {
  public static final Tombstones NONE = new Tombstones(new long[0], new long[0], new long[0]);

  private final long[] starts;
  private final long[] ends;
  private final long[] numbers;

  private Tombstones(long[] starts, long[] ends, long[] numbers) {
    this.starts = starts;
    this.ends = ends;
    this.numbers = numbers;
  }

  public int count() {
    return starts.length;
  }

  public long start(int range) {
    return starts[range];
  }

  public long end(int range) {
    return ends[range];
  }

  /** Returns the range that hides a time, or -1. */
  public int covering(long time, long horizon) {
    if (starts.length == 0) {
      return -1;
    }
    int range = floor(time);
    return range >= 0 && ends[range] >= time && numbers[range] > horizon ? range : -1;
  }

  /** Returns the earliest range that hides any of [from, to], or -1. */
  public int firstIn(long from, long to, long horizon) {
    for (int range = Math.max(0, floor(from)); range < count() && starts[range] <= to; range++) {
      if (ends[range] >= from && numbers[range] > horizon) {
        return range;
      }
    }
    return -1;
  }

  /** Returns the latest range that hides any of [from, to], or -1. */
  public int lastIn(long from, long to, long horizon) {
    for (int range = floor(to); range >= 0 && ends[range] >= from; range--) {
      if (numbers[range] > horizon) {
        return range;
      }
    }
    return -1;
  }

  /** Returns whether every time in [from, to] is hidden. */
  public boolean hidesAll(long from, long to, long horizon) {
    int range = covering(from, horizon);
    while (range >= 0 && ends[range] < to) {
      range = covering(ends[range] + 1, horizon);
    }
    return range >= 0;
  }

  /** Returns roughly what share of [from, to] is hidden. */
  public double hiddenShare(long from, long to, long horizon) {
    double hidden = 0;
    for (int range = Math.max(0, floor(from)); range < count() && starts[range] <= to; range++) {
      if (ends[range] >= from && numbers[range] > horizon) {
        hidden += length(Math.max(from, starts[range]), Math.min(to, ends[range]));
      }
    }
    return hidden / length(from, to);
  }

  private static double length(long from, long to) {
    return (to - from >= 0 ? (double) (to - from) : (double) to - (double) from) + 1;
  }

  private int floor(long time) {
    return SortedLongs.floor(starts, 0, starts.length, time);
  }

  /** Adds a deletion, which must be the latest. */
  Tombstones with(long from, long to, long number) {
    // The ranges that start before it and those that end after it stay; one may be both.
    int before = from == Long.MIN_VALUE ? 0 : floor(from - 1) + 1;
    int after = SortedLongs.floor(ends, 0, ends.length, to) + 1;
    Tombstones added =
        new Tombstones(
            splice(starts, before, from, after),
            splice(ends, before, to, after),
            splice(numbers, before, number, after));
    if (before > 0) {
      added.ends[before - 1] = Math.min(ends[before - 1], from - 1);
    }
    if (after < count()) {
      added.starts[before + 1] = Math.max(starts[after], to + 1);
    }
    return added;
  }

  private static long[] splice(long[] old, int before, long value, int after) {
    long[] spliced = Arrays.copyOf(old, before + 1 + old.length - after);
    spliced[before] = value;
    System.arraycopy(old, after, spliced, before + 1, old.length - after);
    return spliced;
  }

  /** Returns the ranges whose numbers are above a horizon. */
  Tombstones above(long horizon) {
    int count = (int) Arrays.stream(numbers).filter(number -> number > horizon).count();
    Tombstones kept = new Tombstones(new long[count], new long[count], new long[count]);
    for (int range = 0, at = 0; range < count(); range++) {
      if (numbers[range] > horizon) {
        kept.starts[at] = starts[range];
        kept.ends[at] = ends[range];
        kept.numbers[at++] = numbers[range];
      }
    }
    return kept;
  }

  void write(ByteWriter out) {
    out.putVarint(count());
    for (int range = 0; range < count(); range++) {
      out.putSignedVarint(starts[range]);
      out.putVarint(ends[range] - starts[range]);
      out.putVarint(numbers[range]);
    }
  }

  static Tombstones read(ByteReader in) {
    int count = in.getSize();
    Tombstones read = new Tombstones(new long[count], new long[count], new long[count]);
    for (int range = 0; range < count; range++) {
      read.starts[range] = in.getSignedVarint();
      read.ends[range] = read.starts[range] + in.getVarint();
      read.numbers[range] = in.getVarint();
      if (read.ends[range] < read.starts[range]
          || (range > 0 && read.starts[range] <= read.ends[range - 1])) {
        throw in.corrupt("its deleted ranges are out of order");
      }
    }
    return read;
  }
}
