package io.infill.tsfile.value;

import java.util.Arrays;

/** A reusable buffer of decoded points. Text series use {@link #texts}, others {@link #values}. */
public final class PointBuffer {
  public long[] times = new long[0];
  public long[] values = new long[0];
  public byte[][] texts = new byte[0][];
  public int count;

  /** Makes room for {@code capacity} points of a type, keeping those that are there. */
  public void reserve(ValueType type, int capacity) {
    if (times.length < capacity) {
      times = Arrays.copyOf(times, capacity);
    }
    if (type == ValueType.TEXT) {
      if (texts.length < capacity) {
        texts = Arrays.copyOf(texts, capacity);
      }
    } else if (values.length < capacity) {
      values = Arrays.copyOf(values, capacity);
    }
  }
}
