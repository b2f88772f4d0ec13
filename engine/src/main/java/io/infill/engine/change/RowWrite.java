package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Utf8;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The values of one device at one time, in a batch. */
final class RowWrite implements WriteBatch.Row, DeviceWrite, PendingBatch.Step {
  private final PendingBatch batch;
  private final String device;
  private final long time;

  // Rows mostly name the same sensors as the row before, and then share these two arrays with it.
  private String[] measurements;
  private DataType[] types;
  private boolean borrowed;

  private long[] bits;
  private byte @Nullable [][] texts;
  private int size;

  RowWrite(PendingBatch batch, String device, long time, @Nullable RowWrite before) {
    this.batch = batch;
    this.device = device;
    this.time = time;
    borrowed = before != null && before.size > 0;
    if (before != null && borrowed) {
      measurements = before.measurements;
      types = before.types;
      before.borrowed = true;
      bits = new long[before.size];
    } else {
      measurements = new String[12];
      types = new DataType[12];
      bits = new long[12];
    }
  }

  /** Takes over a whole row. Its names and types may be those of other rows too. */
  RowWrite(
      PendingBatch batch,
      String device,
      long time,
      String[] measurements,
      DataType[] types,
      long[] bits,
      byte @Nullable [][] texts) {
    this.batch = batch;
    this.device = device;
    this.time = time;
    this.measurements = measurements;
    this.types = types;
    this.bits = bits;
    this.texts = texts;
    borrowed = true;
    size = bits.length;
  }

  @Override
  public void resolve(Resolver resolver) {
    resolver.insert(this);
  }

  @Override
  public String device() {
    return device;
  }

  @Override
  public void forEachTime(int index, LongConsumer action) {
    action.accept(time);
  }

  long time() {
    return time;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public String measurement(int index) {
    return measurements[index];
  }

  @Override
  public DataType type(int index) {
    return types[index];
  }

  /** Returns whether this surely names the same sensors as another row, in the same order. */
  @SuppressWarnings("ReferenceEquality") // Only a shared array is quick to compare.
  boolean isNamedAs(RowWrite other) {
    return measurements == other.measurements && size == other.size;
  }

  long bits(int index) {
    return bits[index];
  }

  byte[] text(int index) {
    return Objects.requireNonNull(texts)[index];
  }

  @Override
  public RowWrite add(String measurement, boolean value) {
    return keep(measurement, DataType.BOOLEAN, value ? 1 : 0);
  }

  @Override
  public RowWrite add(String measurement, int value) {
    return keep(measurement, DataType.INT32, value);
  }

  @Override
  public RowWrite add(String measurement, long value) {
    return keep(measurement, DataType.INT64, value);
  }

  @Override
  public RowWrite add(String measurement, float value) {
    return keep(measurement, DataType.FLOAT, Float.floatToRawIntBits(value));
  }

  @Override
  public RowWrite add(String measurement, double value) {
    return keep(measurement, DataType.DOUBLE, Double.doubleToRawLongBits(value));
  }

  @Override
  public RowWrite add(String measurement, @Nullable String value) {
    return value == null
        ? this
        : keepText(measurement, DataType.TEXT, Utf8.encode(value, measurement));
  }

  @Override
  public RowWrite addBits(String measurement, DataType type, long value) {
    DeviceWrite.requireForm(measurement, type, false);
    DeviceWrite.requireValue(measurement, type, value);
    return keep(measurement, type, value);
  }

  @Override
  public RowWrite addBytes(String measurement, DataType type, byte @Nullable [] bytes) {
    DeviceWrite.requireForm(measurement, type, true);
    return bytes == null
        ? this
        : keepText(measurement, type, Utf8.limited(bytes, measurement).clone());
  }

  private RowWrite keepText(String measurement, DataType type, byte[] text) {
    batch.count(text.length);
    keep(measurement, type, 0);
    if (texts == null || texts.length < size) {
      texts = texts == null ? new byte[bits.length][] : Arrays.copyOf(texts, bits.length);
    }
    texts[size - 1] = text;
    return this;
  }

  @SuppressWarnings("ReferenceEquality") // An equal name in another object only costs a copy.
  private RowWrite keep(String measurement, DataType type, long value) {
    batch.count(Long.BYTES);
    if (size == bits.length) {
      bits = Arrays.copyOf(bits, 2 * size);
    }
    if (size == measurements.length || measurements[size] != measurement || types[size] != type) {
      if (borrowed || size == measurements.length) {
        measurements = Arrays.copyOf(measurements, bits.length);
        types = Arrays.copyOf(types, bits.length);
        borrowed = false;
      }
      measurements[size] = measurement;
      types[size] = type;
    }
    bits[size++] = value;
    return this;
  }
}
