package io.infill.fill.read;

import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Arrays;

/**
 * Some consecutive points of a series, around the one that was last asked for. It reads ahead in
 * the direction of the questions, and further the longer they keep to it.
 */
final class Surroundings {
  private static final int FIRST_AHEAD = 16;
  private static final int MOST_AHEAD = 2048;

  private final PointSource source;
  private final int margin;
  private int ahead = FIRST_AHEAD;
  private int size;
  private long[] times = {};
  private Vector values;
  private int found;

  // The times for which the points in hand are enough.
  private long from = 1;
  private long to;

  /** Keeps so many points on each side, as far as the series has them. */
  Surroundings(PointSource source, int margin) {
    this.source = source;
    this.margin = margin;
    values = Vector.allocate(source.series().type(), 0);
  }

  int size() {
    return size;
  }

  long time(int index) {
    return times[index];
  }

  Vector values() {
    return values;
  }

  /** Returns the index of the point at a time, or a negative number. */
  int find(long time) {
    if (time < from || time > to) {
      load(time);
    }
    boolean isNext = found >= 0 && found + 1 < size && times[found + 1] == time;
    found = isNext ? found + 1 : Arrays.binarySearch(times, 0, size, time);
    return found;
  }

  private void load(long time) {
    boolean backward = size > 0 && time < from;
    boolean goesOn = size > 0 && time >= times[0] && time <= times[size - 1];
    ahead = goesOn ? Math.min(MOST_AHEAD, 4 * ahead) : FIRST_AHEAD;
    int room = ahead + 2 * margin + 1;
    times = times.length < room ? new long[room] : times;
    values = Vector.allocate(values.type(), room);
    size = 0;
    boolean hasStart =
        time == Long.MIN_VALUE
            || read(true, Long.MIN_VALUE, time - 1, margin, backward ? ahead : 0);
    reverse();
    boolean hasEnd = read(false, time, Long.MAX_VALUE, margin + 1, backward ? 0 : ahead);
    from = hasStart ? Long.MIN_VALUE : Math.min(time, times[Math.min(margin, size - 1)]);
    to = hasEnd ? Long.MAX_VALUE : times[size - 1 - margin];
  }

  /** Adds some points, and more unless they are large. Returns whether the series ended first. */
  private boolean read(boolean descending, long first, long last, int least, int more) {
    PointScan scan = new PointScan(source, descending);
    scan.seek(first, last);
    boolean hasEnded = false;
    long bytes = 0;
    for (int count = 0; count < least + (bytes < Chunk.TEXT_BYTES ? more : 0); count++) {
      hasEnded = !scan.hasPoints();
      if (hasEnded) {
        break;
      }
      times[size] = scan.points.times[scan.start];
      bytes += take(scan, values, size++);
    }
    scan.close();
    return hasEnded;
  }

  /** Moves the value in a scan's hand to a cell, and returns the length of its text. */
  static int take(PointScan scan, Vector out, int row) {
    if (!out.isText()) {
      out.set(row, scan.points.values[scan.start++]);
      return 0;
    }
    out.setText(row, scan.points.texts[scan.start++], Vector.STORED);
    return out.text(row).length;
  }

  private void reverse() {
    Vector spare = Vector.allocate(values.type(), 1);
    for (int low = 0, high = size - 1; low < high; low++, high--) {
      long time = times[low];
      times[low] = times[high];
      times[high] = time;
      spare.set(0, values, low);
      values.set(low, values, high);
      values.set(high, spare, 0);
    }
  }
}
