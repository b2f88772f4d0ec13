package io.infill.fill.ops;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of the values that exist, in the order of the output, without nulls. An entry has a key
 * that places it among the rows, a time from which distances are measured, and a value for each
 * column. Keys are distinct. Unless they are kept apart, the times are the keys.
 */
public final class Known {
  private static final byte[] NO_TEXT = {};

  public long[] keys = new long[0];
  public long[] times = keys;

  /** By column, then entry; a column uses either these bits or {@link #texts}. */
  public final long[][] values;

  public final byte[][][] texts;
  public int size;

  /** What parts the entries from some rows, if their series has been off. */
  public @Nullable Barrier barrier;

  /** 0 or -1. A key XOR this ascends in the order of the output, and cannot overflow. */
  public final long flip;

  final List<DataType> types;
  private final boolean keyed;

  /** The bytes of text at which a feed stops reading ahead. */
  final long mostBytes;

  /** The bytes of text in the entries before {@link #weighed}. */
  private long textBytes;

  private int weighed;

  /** Makes an empty stretch; {@code keyed} keeps keys apart from times. */
  public Known(List<DataType> types, boolean keyed, boolean descending) {
    this(types, keyed, descending, Long.MAX_VALUE);
  }

  /** Makes an empty stretch that is full once its texts take so many bytes. */
  public Known(List<DataType> types, boolean keyed, boolean descending, long mostBytes) {
    this.mostBytes = types.stream().anyMatch(DataType::isBytes) ? mostBytes : Long.MAX_VALUE;
    this.types = types;
    this.keyed = keyed;
    flip = descending ? -1 : 0;
    values = new long[types.size()][0];
    texts = new byte[types.size()][0][];
  }

  /** Adds an entry and returns its index, at which the caller then writes its values. */
  public int add(long key, long time) {
    reserve(1);
    keys[size] = key;
    times[size] = time;
    return size++;
  }

  /** Adds a point, if there is one column. */
  public void add(long time, long bits, byte[] text) {
    int index = add(time, time);
    if (types.get(0).isBytes()) {
      texts[0][index] = text;
    } else {
      values[0][index] = bits;
    }
  }

  /** Adds points from arrays, if there is one column. */
  public void add(long[] pointTimes, long[] bits, byte[][] bytes, int from, int count) {
    reserve(count);
    System.arraycopy(pointTimes, from, times, size, count);
    if (types.get(0).isBytes()) {
      System.arraycopy(bytes, from, texts[0], size, count);
    } else {
      System.arraycopy(bits, from, values[0], size, count);
    }
    size += count;
  }

  /** Returns whether the last entry is at or past a key. */
  public boolean reaches(long key) {
    return size > 0 && (keys[size - 1] ^ flip) >= (key ^ flip);
  }

  /** Returns the first index in [from, to) of keys in output order that lies past a key, or to. */
  public int firstPast(long[] ordered, int from, int to, long key) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if ((ordered[middle] ^ flip) <= (key ^ flip)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns whether the texts are so large that no entry should be added before some go. */
  public boolean isFull() {
    if (mostBytes == Long.MAX_VALUE) {
      return false;
    }
    for (; weighed < size; weighed++) {
      for (byte[][] column : texts) {
        textBytes += column.length == 0 || column[weighed] == null ? 0 : column[weighed].length;
      }
    }
    return textBytes >= mostBytes;
  }

  /** Forgets the entries from an index on, and lets go of their texts. */
  public void dropFrom(int index) {
    for (byte[][] column : texts) {
      if (column.length > 0) {
        Arrays.fill(column, index, size, NO_TEXT);
      }
    }
    size = index;
    unweigh();
  }

  private void unweigh() {
    weighed = 0;
    textBytes = 0;
  }

  /** Forgets the entries before an index. */
  public void dropBefore(int index) {
    if (index <= 0) {
      return;
    }
    int kept = size - index;
    System.arraycopy(keys, index, keys, 0, kept);
    if (keyed) {
      System.arraycopy(times, index, times, 0, kept);
    }
    for (int column = 0; column < values.length; column++) {
      Object array = types.get(column).isBytes() ? texts[column] : values[column];
      System.arraycopy(array, index, array, 0, kept);
    }
    dropFrom(kept);
  }

  /** Reverses the entries from an index on. */
  public void reverse(int from) {
    unweigh();
    for (int low = from, high = size - 1; low < high; low++, high--) {
      swap(keys, low, high);
      if (keyed) {
        swap(times, low, high);
      }
      for (int column = 0; column < values.length; column++) {
        if (texts[column].length > 0) {
          byte[] text = texts[column][low];
          texts[column][low] = texts[column][high];
          texts[column][high] = text;
        } else {
          swap(values[column], low, high);
        }
      }
    }
  }

  private static void swap(long[] array, int one, int other) {
    long kept = array[one];
    array[one] = array[other];
    array[other] = kept;
  }

  private void reserve(int more) {
    if (size + more > keys.length) {
      grow(Math.max(size + more + 1, size * 2));
    }
  }

  private void grow(int capacity) {
    keys = Arrays.copyOf(keys, capacity);
    times = keyed ? Arrays.copyOf(times, capacity) : keys;
    for (int column = 0; column < values.length; column++) {
      if (types.get(column).isBytes()) {
        texts[column] = Arrays.copyOf(texts[column], capacity);
      } else {
        values[column] = Arrays.copyOf(values[column], capacity);
      }
    }
  }
}
