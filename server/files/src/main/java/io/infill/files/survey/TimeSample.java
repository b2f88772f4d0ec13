package io.infill.files.survey;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * All rows at some of a file's times. Whether rows overwrite each other shows in it as in the whole
 * file, in any order of rows and in bounded memory.
 */
final class TimeSample {
  private static final int MAX_ROWS = 1 << 13;

  /** A row: its time's hash, a bit for each cell that it fills, and the hashes of some labels. */
  @SuppressWarnings("ArrayRecordComponent") // Rows are never compared.
  private record Seen(long time, long filled, long[] labels) {}

  private List<Seen> rows = new ArrayList<>();
  private long threshold = Long.MAX_VALUE;

  static long mix(long value) {
    long mixed = (value ^ (value >>> 32)) * 0x9e3779b97f4a7c15L;
    return (mixed ^ (mixed >>> 29)) * 0xd6e8feb86659fd93L;
  }

  /** Returns whether the rows of a time belong to the sample. */
  boolean wants(long time) {
    return mix(time) >>> 1 < threshold;
  }

  void add(long time, long filled, long[] labels) {
    rows.add(new Seen(time, filled, labels));
    while (rows.size() == MAX_ROWS && threshold > 0) {
      threshold /= 2;
      List<Seen> fewer = new ArrayList<>(rows);
      fewer.removeIf(row -> !wants(row.time));
      // A few times with thousands of rows each have shown enough.
      if (fewer.size() < MAX_ROWS / 16) {
        threshold = 0;
      } else {
        rows = fewer;
      }
    }
  }

  int size() {
    return rows.size();
  }

  /**
   * Returns how many rows would replace a value of an earlier one, if some labels told them apart.
   */
  int overwrites(List<Integer> labels) {
    Map<Long, Long> filled = new HashMap<>();
    int count = 0;
    for (Seen row : rows) {
      long key = row.time;
      for (int label : labels) {
        key = mix(key) + row.labels[label];
      }
      long before = filled.getOrDefault(key, 0L);
      filled.put(key, before | row.filled);
      count += (before & row.filled) == 0 ? 0 : 1;
    }
    return count;
  }
}
