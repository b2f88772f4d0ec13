package io.infill.engine.read;

import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * A place in one source, known only as closely as a merge has needed: at a file, a tile or a page,
 * or at a decoded point. That file, tile, page or block of points is the cursor's <em>unit</em>.
 *
 * <p>Positions are <em>keys</em>: times when ascending and their complements when descending, so
 * that one piece of code walks both ways.
 */
abstract class SourceCursor {
  final long rank;
  final long appliedDeletion;
  final Buffers buffers;

  /** No point to come has a smaller key. It is the key of the next point once that is decoded. */
  long head;

  /**
   * No point of the unit has a greater key. It is that of the last once the unit has statistics.
   */
  long unitEnd;

  /** Whether none of the unit has been passed. */
  boolean whole;

  @Nullable PointBuffer points;
  int index;

  SourceCursor(long rank, long appliedDeletion, Buffers buffers) {
    this.rank = rank;
    this.appliedDeletion = appliedDeletion;
    this.buffers = buffers;
  }

  /** Passes everything before a key, reading nothing; false if nothing is left. */
  final boolean advance(long key) {
    PointBuffer decoded = points;
    if (decoded != null && key <= unitEnd) {
      index = indexOf(decoded, key);
      head = buffers.key(decoded.times[index]);
      return true;
    }
    release();
    return seekUnit(key);
  }

  /** Returns the first index from the current one whose key is at least the given one. */
  final int indexOf(PointBuffer decoded, long key) {
    // Galloping, because interleaved sources move a point or two at a time.
    int low = index;
    int high = index;
    for (int step = 1; buffers.key(decoded.times[high]) < key; step *= 4) {
      low = high + 1;
      high = Math.min(high + step, decoded.count - 1);
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (buffers.key(decoded.times[middle]) < key) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  final void release() {
    if (points != null) {
      buffers.giveBack(points);
      points = null;
    }
  }

  final void setUnit(long firstTime, long lastTime, long key) {
    long start = Math.min(buffers.key(firstTime), buffers.key(lastTime));
    unitEnd = Math.max(buffers.key(firstTime), buffers.key(lastTime));
    whole = start >= key;
    head = Math.max(start, key);
  }

  final boolean setPoints(PointBuffer decoded) {
    points = decoded;
    index = 0;
    return advance(head);
  }

  /** Moves to the first unit that reaches a key; false if there is none. */
  abstract boolean seekUnit(long key);

  /** Looks one level closer; false if that shows that no point is left. */
  abstract boolean refine();

  /** Returns the size of the largest block that it may have to read. */
  abstract int largestBlock();

  /** Returns the statistics of the unit, if it has any. */
  abstract @Nullable Statistics statistics();
}
