package io.infill.fill.vector;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.List;

/** Numbers the distinct rows of some columns from 0, as they arrive. Null equals null. */
public final class KeyTable {
  private static final int FIRST_CAPACITY = 8;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final Vector[] keys;

  /** Users choose the keys, and must not be able to make them collide. */
  private final long seed = System.nanoTime() * MIXER;

  private int[] hashes = new int[FIRST_CAPACITY];

  /** Open addressing; an entry is a number plus one. */
  private int[] slots = new int[2 * FIRST_CAPACITY];

  private int size;
  private long textBytes;

  public KeyTable(List<DataType> types) {
    keys = types.stream().map(type -> Vector.allocate(type, FIRST_CAPACITY)).toArray(Vector[]::new);
  }

  /** Returns whether two rows have the same keys. */
  public static boolean same(Vector[] some, int row, Vector[] others, int otherRow) {
    for (int i = some.length - 1; i >= 0; i--) {
      if (!some[i].same(row, others[i], otherRow)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the first row after one, and at most a limit, whose keys differ from its keys. */
  public static int runEnd(Vector[] columns, int row, int limit) {
    int end = limit;
    for (int i = columns.length - 1; i >= 0; i--) {
      Vector column = columns[i];
      if (!column.isConstant()) {
        int next = row + 1;
        while (next < end && column.same(row, column, next)) {
          next++;
        }
        end = next;
      }
    }
    return end;
  }

  public int size() {
    return size;
  }

  /** Returns the keys by their numbers. */
  public Vector[] keys() {
    return keys;
  }

  public long bytes() {
    return (long) hashes.length * (3 * Integer.BYTES + keys.length * Chunk.CELL_BYTES) + textBytes;
  }

  /** Returns the number of a row's keys, or -1. */
  public int find(Vector[] columns, int row) {
    return slots[slotOf(columns, row, hash(columns, row))] - 1;
  }

  /** Returns the number of a row's keys, which are added if they are new. */
  public int add(Vector[] columns, int row) {
    int hash = hash(columns, row);
    int slot = slotOf(columns, row, hash);
    if (slots[slot] == 0) {
      if (size == hashes.length) {
        grow();
        slot = slotOf(columns, row, hash);
      }
      for (int i = 0; i < keys.length; i++) {
        keys[i].set(size, columns[i], row);
        textBytes += columns[i].textBytes(row, row + 1);
      }
      hashes[size] = hash;
      slots[slot] = ++size;
    }
    return slots[slot] - 1;
  }

  private int slotOf(Vector[] columns, int row, int hash) {
    int mask = slots.length - 1;
    int slot = hash & mask;
    while (slots[slot] != 0
        && !(hashes[slots[slot] - 1] == hash && same(keys, slots[slot] - 1, columns, row))) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    hashes = Arrays.copyOf(hashes, 2 * size);
    for (Vector key : keys) {
      key.grow(2 * size);
    }
    slots = new int[4 * size];
    for (int id = 0; id < size; id++) {
      int slot = hashes[id] & (slots.length - 1);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = id + 1;
    }
  }

  private int hash(Vector[] columns, int row) {
    long hash = seed;
    for (Vector column : columns) {
      if (column.isNull(row)) {
        hash = mix(hash + 1);
      } else if (column.isText()) {
        long word = 1;
        for (byte each : column.text(row)) {
          word = word << Byte.SIZE | (each & 0xFF);
          if (word >>> 56 != 0) {
            hash = mix(hash ^ word);
            word = 1;
          }
        }
        hash = mix(hash ^ word);
      } else {
        hash = mix(hash ^ column.code(row));
      }
    }
    return (int) mix(hash);
  }

  private static long mix(long value) {
    long product = (value ^ (value >>> 32)) * MIXER;
    return product ^ (product >>> 29);
  }
}
