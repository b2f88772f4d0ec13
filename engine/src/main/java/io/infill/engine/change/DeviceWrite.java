package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.WriteBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns of one device in a batch. A row is columns of one value. */
final class DeviceWrite implements WriteBatch.Row, WriteBatch.Columns {
  private static final byte[] NO_TEXT = {};

  /** A column as the caller gave it. */
  record Given(String measurement, DataType type, Column column) {}

  private final Batch batch;
  private final String device;
  private final long[] times;
  private final List<Given> columns = new ArrayList<>();

  DeviceWrite(Batch batch, String device, long[] times) {
    this.batch = batch;
    this.device = device;
    this.times = times;
  }

  String device() {
    return device;
  }

  long[] times() {
    return times;
  }

  List<Given> columns() {
    return columns;
  }

  @Override
  public DeviceWrite add(String measurement, boolean value) {
    return addBits(measurement, DataType.BOOLEAN, value ? 1 : 0);
  }

  @Override
  public DeviceWrite add(String measurement, int value) {
    return addBits(measurement, DataType.INT32, value);
  }

  @Override
  public DeviceWrite add(String measurement, long value) {
    return addBits(measurement, DataType.INT64, value);
  }

  @Override
  public DeviceWrite add(String measurement, float value) {
    return addBits(measurement, DataType.FLOAT, Float.floatToRawIntBits(value));
  }

  @Override
  public DeviceWrite add(String measurement, double value) {
    return addBits(measurement, DataType.DOUBLE, Double.doubleToRawLongBits(value));
  }

  @Override
  public DeviceWrite add(String measurement, String value) {
    return add(measurement, new String[] {value});
  }

  @Override
  public DeviceWrite add(String measurement, boolean[] values) {
    long[] bits = newBits(measurement, values.length);
    Arrays.setAll(bits, row -> values[row] ? 1 : 0);
    return keep(measurement, DataType.BOOLEAN, new Column(bits, null, null));
  }

  @Override
  public DeviceWrite add(String measurement, int[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = values[row];
    }
    return keep(measurement, DataType.INT32, new Column(bits, null, null));
  }

  @Override
  public DeviceWrite add(String measurement, long[] values) {
    return addBits(measurement, DataType.INT64, values, null);
  }

  @Override
  public DeviceWrite add(String measurement, float[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = Float.floatToRawIntBits(values[row]);
    }
    return keep(measurement, DataType.FLOAT, new Column(bits, null, null));
  }

  @Override
  public DeviceWrite add(String measurement, double[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = Double.doubleToRawLongBits(values[row]);
    }
    return keep(measurement, DataType.DOUBLE, new Column(bits, null, null));
  }

  @Override
  public DeviceWrite add(String measurement, @Nullable String[] values) {
    requireRows(measurement, values.length);
    byte[][] texts = new byte[times.length][];
    for (int row = 0; row < texts.length; row++) {
      String value = values[row];
      if (value != null) {
        texts[row] = Utf8.encode(value, measurement);
      }
    }
    return keepTexts(measurement, DataType.TEXT, texts);
  }

  @Override
  public DeviceWrite addBits(String measurement, DataType type, long bits) {
    return addBits(measurement, type, new long[] {bits}, null);
  }

  @Override
  public DeviceWrite addBits(
      String measurement, DataType type, long[] bits, @Nullable BitSet absent) {
    requireForm(measurement, type, false);
    long[] copy = newBits(measurement, bits.length);
    System.arraycopy(bits, 0, copy, 0, copy.length);
    BitSet gaps = absent == null ? null : absent.get(0, times.length);
    Column column = new Column(copy, null, gaps == null || gaps.isEmpty() ? null : gaps);
    boolean narrow = type.storage() != DataType.INT64 && type != DataType.DOUBLE;
    for (int row = 0; narrow && row < copy.length; row++) {
      long fitted = type == DataType.BOOLEAN ? copy[row] & 1 : (int) copy[row];
      if (fitted != copy[row] && column.has(row)) {
        throw new InfillException(
            Kind.TYPE_MISMATCH,
            "%s for %s is not a value of type %s".formatted(copy[row], measurement, type));
      }
    }
    return keep(measurement, type, column);
  }

  @Override
  public DeviceWrite addBytes(String measurement, DataType type, byte[] bytes) {
    return addBytes(measurement, type, new byte[][] {bytes});
  }

  @Override
  public DeviceWrite addBytes(String measurement, DataType type, byte[] @Nullable [] values) {
    requireForm(measurement, type, true);
    requireRows(measurement, values.length);
    byte[][] texts = new byte[times.length][];
    for (int row = 0; row < texts.length; row++) {
      byte[] value = values[row];
      if (value != null) {
        texts[row] = Utf8.limited(value, measurement).clone();
      }
    }
    return keepTexts(measurement, type, texts);
  }

  private DeviceWrite keepTexts(String measurement, DataType type, byte[][] texts) {
    BitSet absent = new BitSet();
    long bytes = 0;
    for (int row = 0; row < texts.length; row++) {
      if (texts[row] == null) {
        absent.set(row);
        texts[row] = NO_TEXT;
      }
      bytes += 8 + texts[row].length;
    }
    batch.count(bytes);
    return keep(measurement, type, new Column(null, texts, absent.isEmpty() ? null : absent));
  }

  private DeviceWrite keep(String measurement, DataType type, Column column) {
    if (column.pointCount(times.length) > 0) {
      columns.add(new Given(measurement, type, column));
    }
    return this;
  }

  private long[] newBits(String measurement, int given) {
    requireRows(measurement, given);
    batch.count(8L * times.length);
    return new long[times.length];
  }

  private void requireRows(String measurement, int given) {
    if (given < times.length) {
      throw new InfillException(
          Kind.INVALID,
          "Column %s of %s has %s values for %s times"
              .formatted(measurement, device, given, times.length));
    }
  }

  private static void requireForm(String measurement, DataType type, boolean bytes) {
    if (type.isBytes() != bytes) {
      throw new InfillException(
          Kind.INVALID,
          "%s is %s, which is not given as %s"
              .formatted(measurement, type, bytes ? "bytes" : "bits"));
    }
  }
}
