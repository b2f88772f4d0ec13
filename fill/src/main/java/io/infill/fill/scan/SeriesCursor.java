package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.fill.expr.Sieve;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.vector.Vector;
import io.infill.tsfile.value.Statistics;
import java.util.Arrays;
import java.util.List;

/**
 * Reads one series in one direction, and decodes only the pages that hold a time that is asked for.
 */
final class SeriesCursor {
  /** After so many pieces in a row that are of no use, a seek is cheaper than the next. */
  private static final int MOST_PASSED = 4;

  private final PointScan scan;
  private final DataType type;
  private final boolean descending;

  /** A time XOR this ascends in the direction of reading. */
  private final long flip;

  private final long from;
  private final long to;
  private boolean started;

  /** The last key of the range that the points in hand start in. */
  private long rangeEnd;

  SeriesCursor(PointSource source, boolean descending, long from, long to) {
    scan = new PointScan(source, descending);
    type = source.series().type();
    this.descending = descending;
    flip = descending ? -1 : 0;
    this.from = from;
    this.to = to;
  }

  private void seek(long time) {
    scan.seek(descending ? from : time, descending ? time : to);
    started = true;
  }

  private long firstKey(Statistics summary) {
    return (descending ? summary.lastTime() : summary.firstTime()) ^ flip;
  }

  private long lastKey(Statistics summary) {
    return (descending ? summary.firstTime() : summary.lastTime()) ^ flip;
  }

  /** Moves to the next point that lies in some ranges, and in a page that some sieves admit. */
  boolean hasPointsIn(long[] ranges, List<Sieve> sieves) {
    if (!started) {
      seek(descending ? to : from);
    }
    while (scan.hasPiece()) {
      Statistics summary = scan.summary;
      long head = summary != null ? firstKey(summary) : scan.points.times[scan.start] ^ flip;
      int range = rangeReaching(ranges, head);
      if (range < 0) {
        return false;
      }
      long rangeStart = ranges[descending ? range + 1 : range] ^ flip;
      rangeEnd = ranges[descending ? range : range + 1] ^ flip;
      if (rangeStart
          > (summary != null ? lastKey(summary) : scan.points.times[scan.end - 1] ^ flip)) {
        seek(rangeStart ^ flip);
      } else if (summary != null
          && admits(sieves, summary.min(), summary.max(), Double.isNaN(summary.sum()))) {
        scan.split();
      } else if (summary != null) {
        scan.summary = null;
      } else if (scan.start == scan.arrival && !admitsPoints(sieves)) {
        scan.start = scan.end;
      } else if (head >= rangeStart) {
        return true;
      } else {
        scan.start = firstReaching(rangeStart);
      }
    }
    return false;
  }

  /** Returns where the first range that does not end before a key starts in the array, or -1. */
  private int rangeReaching(long[] ranges, long key) {
    int count = ranges.length / 2;
    int low = 0;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      long end = descending ? ~ranges[2 * (count - 1 - middle)] : ranges[2 * middle + 1];
      low = end < key ? middle + 1 : low;
      high = end < key ? high : middle;
    }
    return low == count ? -1 : 2 * (descending ? count - 1 - low : low);
  }

  /**
   * Short pages have no statistics, but to find their ends is cheaper than to make rows of them.
   */
  private boolean admitsPoints(List<Sieve> sieves) {
    if (sieves.isEmpty() || type == DataType.FLOAT) {
      return true;
    }
    // With these bits flipped where it is negative, a double sorts as an integer, and NaN beyond
    // the infinities.
    long magnitude = type == DataType.DOUBLE ? Long.MAX_VALUE : 0;
    long[] values = scan.points.values;
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = scan.start; i < scan.end; i++) {
      long code = values[i] ^ ((values[i] >> 63) & magnitude);
      least = Math.min(least, code);
      greatest = Math.max(greatest, code);
    }
    least ^= (least >> 63) & magnitude;
    greatest ^= (greatest >> 63) & magnitude;
    return (magnitude != 0 && (isNaN(least) || isNaN(greatest)))
        || admits(sieves, least, greatest, false);
  }

  private static boolean isNaN(long bits) {
    return Double.isNaN(Double.longBitsToDouble(bits));
  }

  private boolean admits(List<Sieve> sieves, long least, long greatest, boolean mayHaveNaN) {
    if (sieves.isEmpty()) {
      return true;
    }
    Vector ends = Vector.of(type, new long[] {least, greatest});
    for (int i = 0; i < sieves.size(); i++) {
      if (!sieves.get(i).admits(ends, mayHaveNaN)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first point in hand whose key is at least one, or the end of them. */
  private int firstReaching(long key) {
    long[] times = scan.points.times;
    int low = scan.start;
    int high = scan.end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if ((times[middle] ^ flip) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** After {@link #hasPointsIn}, returns the times of the next points, which stay unread. */
  long[] peekTimes(int most) {
    boolean whole = (scan.points.times[scan.end - 1] ^ flip) <= rangeEnd;
    int end = Math.min(whole ? scan.end : firstReaching(rangeEnd + 1), scan.start + most);
    return Arrays.copyOfRange(scan.points.times, scan.start, end);
  }

  void close() {
    scan.close();
  }

  void skip(int points) {
    scan.start += points;
  }

  /** Moves to the first point at or past a time, unless none comes by another time. */
  private boolean reach(long time, long last) {
    if (!started) {
      seek(time);
    }
    for (int passed = 0; scan.hasPiece(); ) {
      Statistics summary = scan.summary;
      long end = summary != null ? lastKey(summary) : scan.points.times[scan.end - 1] ^ flip;
      if (end < (time ^ flip) && ++passed == MOST_PASSED) {
        seek(time);
      } else if (end < (time ^ flip)) {
        scan.summary = null;
        scan.start = scan.end;
      } else if (summary == null) {
        scan.start =
            (scan.points.times[scan.start] ^ flip) < (time ^ flip)
                ? firstReaching(time ^ flip)
                : scan.start;
        return (scan.points.times[scan.start] ^ flip) <= (last ^ flip);
      } else if (firstKey(summary) > (last ^ flip)) {
        return false;
      } else {
        scan.split();
      }
    }
    return false;
  }

  /**
   * Returns how many of some rows, at least one, have their texts in hand and within some bytes.
   */
  int rowsWithin(long[] times, int size, long mostBytes) {
    if (!reach(times[0], times[size - 1])) {
      return size;
    }
    int point = scan.start;
    long bytes = scan.points.texts[point].length;
    while (point + 1 < scan.end && point - scan.start < size && bytes < mostBytes) {
      bytes += scan.points.texts[++point].length;
    }
    int rows = size;
    while (rows > 1 && (times[rows - 1] ^ flip) > (scan.points.times[point] ^ flip)) {
      rows--;
    }
    return rows;
  }

  /** Returns the values at some times, which lie past any asked for before. */
  Vector valuesAt(long[] times, int size) {
    if (!reach(times[0], times[size - 1])) {
      return Vector.constant(type);
    }
    int end = scan.start + size;
    if (!type.isBytes()
        && end <= scan.end
        && Arrays.equals(times, 0, size, scan.points.times, scan.start, end)) {
      scan.start = end;
      return Vector.of(type, Arrays.copyOfRange(scan.points.values, end - size, end));
    }
    Vector out = Vector.allocate(type, size);
    int row = 0;
    do {
      row = merge(times, row, size, out);
    } while (row < size && reach(times[row], times[size - 1]));
    return out;
  }

  private int merge(long[] times, int first, int size, Vector out) {
    long[] own = scan.points.times;
    int point = scan.start;
    int row = first;
    while (row < size && point < scan.end) {
      if (own[point] != times[row]) {
        boolean behind = (own[point] ^ flip) < (times[row] ^ flip);
        point += behind ? 1 : 0;
        row += behind ? 0 : 1;
      } else if (out.isText()) {
        out.setText(row++, scan.points.texts[point++], Vector.STORED);
      } else {
        out.set(row++, scan.points.values[point++]);
      }
    }
    scan.start = point;
    return row;
  }
}
