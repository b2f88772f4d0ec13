package io.infill.engine.change;

import io.infill.engine.mem.SortedPoints;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A value for each row of an insert, as either bits or bytes.
 *
 * @param absent the rows that write no point; null if there are none
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier of a primitive column; never compared.
public record InsertedColumn(
    long @Nullable [] bits, byte @Nullable [][] texts, @Nullable BitSet absent) {
  boolean has(int row) {
    return absent == null || !absent.get(row);
  }

  int pointCount(int rows) {
    return absent == null ? rows : rows - absent.cardinality();
  }

  /**
   * Returns the points in time order, the last given for each time.
   *
   * @param order the rows sorted stably by time, or null if their times strictly ascend
   */
  SortedPoints points(long[] times, int @Nullable [] order) {
    if (order == null && absent == null) {
      return new SortedPoints(times, bits, texts, times.length);
    }
    long[] sortedTimes = new long[times.length];
    long[] sortedBits = bits == null ? null : new long[times.length];
    byte[][] sortedTexts = texts == null ? null : new byte[times.length][];
    int count = 0;
    for (int i = 0; i < times.length; i++) {
      int row = order == null ? i : order[i];
      if (!has(row)) {
        continue;
      }
      int at = count > 0 && sortedTimes[count - 1] == times[row] ? count - 1 : count++;
      sortedTimes[at] = times[row];
      if (bits != null && sortedBits != null) {
        sortedBits[at] = bits[row];
      } else if (texts != null && sortedTexts != null) {
        sortedTexts[at] = texts[row];
      }
    }
    return new SortedPoints(sortedTimes, sortedBits, sortedTexts, count);
  }
}
