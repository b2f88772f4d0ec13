package io.infill.http.influx;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.TimePrecision;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the lines of one request that write to the same cell of a table. If they have one time and
 * one spelling of their names, the later wins, as in InfluxDB. Otherwise InfluxDB would keep both,
 * and only the cut to a tick or the folding of names has joined them; then the later is refused.
 *
 * <p>Rows and cells are known by hashes of 64 bits. A row costs one entry, and its cells get their
 * own only when a second line comes to it.
 */
final class Collisions {
  private static final long ODD = 0x9e3779b97f4a7c15L;
  private static final long ABSENT = -1;

  /** The entry of a row whose cells have entries. */
  private static final long OPENED = -2;

  /** The fields of a line: for each, the hashes of its column and of how the line names it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Fields(long[] columns, int[] spellings) {}

  private final TimePrecision precision;
  private final List<Fields> ofFirstLines = new ArrayList<>();

  // Open addressing; no key is 0. An entry has the nanoseconds that were cut off in its low half.
  // The high half is a cell's spelling, or a row's place in ofFirstLines.
  private long[] keys = new long[64];
  private long[] entries = new long[64];
  private int size;
  private long overwritten;

  Collisions(TimePrecision precision) {
    this.precision = precision;
  }

  static long hash(long seed, long value) {
    long mixed = (seed * ODD + value) * ODD;
    mixed = (mixed ^ (mixed >>> 32)) * ODD;
    return mixed ^ (mixed >>> 29);
  }

  static long hash(long seed, byte[] text) {
    long mixed = seed;
    for (byte each : text) {
      mixed = Long.rotateLeft((mixed ^ each) * ODD, 29);
    }
    return hash(mixed, text.length);
  }

  static long hash(String text) {
    return hash(ODD, text.getBytes(UTF_8));
  }

  /** Returns how many values were replaced by later ones. */
  long overwritten() {
    return overwritten;
  }

  /**
   * Notes a line, or refuses it and notes nothing.
   *
   * @param row the hash of its table, tags and tick
   * @param cut the nanoseconds by which its time follows the tick
   * @param defaulted the columns that it leaves to their DEFAULT, which overwrites as a value does
   */
  void enter(long row, int cut, Fields fields, List<Long> defaulted) throws BadLine {
    long first = get(row);
    if (first == ABSENT) {
      if (ofFirstLines.isEmpty() || !isLatest(fields)) {
        ofFirstLines.add(fields);
      }
      put(row, entry(ofFirstLines.size() - 1, cut));
      return;
    } else if (first != OPENED) {
      put(row, OPENED);
      claim(row, (int) first, ofFirstLines.get((int) (first >> 32)));
    }
    for (int i = 0; i < fields.columns.length; i++) {
      long before = requireTime(hash(row, fields.columns[i]), cut);
      if (before != ABSENT && (int) (before >> 32) != fields.spellings[i]) {
        throw BadLine.unfit(
            "it would overwrite the value of an earlier line, whose names are spelled otherwise"
                + " but lead to the same table and columns");
      }
    }
    for (long column : defaulted) {
      requireTime(hash(row, column), cut);
    }
    claim(row, cut, fields);
    for (long column : defaulted) {
      overwritten += put(hash(row, column), ABSENT) == ABSENT ? 0 : 1;
    }
  }

  @SuppressWarnings("ReferenceEquality") // Lines of one shape share the object.
  private boolean isLatest(Fields fields) {
    return ofFirstLines.get(ofFirstLines.size() - 1) == fields;
  }

  /** Counts the fields that a line gave more than once. */
  void repeated(int fields) {
    overwritten += fields;
  }

  private long requireTime(long cell, int cut) throws BadLine {
    long before = get(cell);
    if (before != ABSENT && (int) before != cut) {
      throw BadLine.unfit(
          "it would overwrite an earlier line of another time, as the database's precision is "
              + precision.symbol()
              + "; a folder made with precision=ns keeps both");
    }
    return before;
  }

  private void claim(long row, int cut, Fields fields) {
    for (int i = 0; i < fields.columns.length; i++) {
      long before = put(hash(row, fields.columns[i]), entry(fields.spellings[i], cut));
      overwritten += before == ABSENT ? 0 : 1;
    }
  }

  private static long entry(int high, int cut) {
    return (long) high << 32 | cut;
  }

  private long get(long key) {
    int slot = slot(key | 1);
    return keys[slot] == 0 ? ABSENT : entries[slot];
  }

  /** Returns what the key had before. */
  private long put(long key, long entry) {
    int slot = slot(key | 1);
    boolean isNew = keys[slot] == 0;
    long before = isNew ? ABSENT : entries[slot];
    keys[slot] = key | 1;
    entries[slot] = entry;
    if (isNew && ++size > keys.length / 4 * 3) {
      grow();
    }
    return before;
  }

  private int slot(long key) {
    int mask = keys.length - 1;
    int slot = (int) (key >>> 32) & mask;
    while (keys[slot] != 0 && keys[slot] != key) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldKeys = keys;
    long[] oldEntries = entries;
    keys = new long[2 * oldKeys.length];
    entries = new long[keys.length];
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldKeys[i] != 0) {
        int slot = slot(oldKeys[i]);
        keys[slot] = oldKeys[i];
        entries[slot] = oldEntries[i];
      }
    }
  }
}
