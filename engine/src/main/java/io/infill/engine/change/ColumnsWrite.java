package io.infill.engine.change;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Utf8;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The columns of one device in a batch. */
final class ColumnsWrite implements WriteBatch.Columns, DeviceWrite, PendingBatch.Step {
  private static final byte[] NO_TEXT = {};

  /** A column as the caller gave it. */
  private record Given(String measurement, DataType type, InsertedColumn column) {}

  private final PendingBatch batch;
  private final String device;
  private final long[] times;
  private final List<Given> columns = new ArrayList<>();

  ColumnsWrite(PendingBatch batch, String device, long[] times) {
    this.batch = batch;
    this.device = device;
    this.times = times;
  }

  @Override
  public void resolve(Resolver resolver) {
    resolver.insert(this);
  }

  @Override
  public void forEachTime(int index, LongConsumer action) {
    for (int row = 0; row < times.length; row++) {
      if (column(index).has(row)) {
        action.accept(times[row]);
      }
    }
  }

  @Override
  public String device() {
    return device;
  }

  long[] times() {
    return times;
  }

  @Override
  public int size() {
    return columns.size();
  }

  @Override
  public String measurement(int index) {
    return columns.get(index).measurement;
  }

  @Override
  public DataType type(int index) {
    return columns.get(index).type;
  }

  InsertedColumn column(int index) {
    return columns.get(index).column;
  }

  @Override
  public ColumnsWrite add(String measurement, boolean[] values) {
    long[] bits = newBits(measurement, values.length);
    Arrays.setAll(bits, row -> values[row] ? 1 : 0);
    return keep(measurement, DataType.BOOLEAN, new InsertedColumn(bits, null, null));
  }

  @Override
  public ColumnsWrite add(String measurement, int[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = values[row];
    }
    return keep(measurement, DataType.INT32, new InsertedColumn(bits, null, null));
  }

  @Override
  public ColumnsWrite add(String measurement, long[] values) {
    return addBits(measurement, DataType.INT64, values, null);
  }

  @Override
  public ColumnsWrite add(String measurement, float[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = Float.floatToRawIntBits(values[row]);
    }
    return keep(measurement, DataType.FLOAT, new InsertedColumn(bits, null, null));
  }

  @Override
  public ColumnsWrite add(String measurement, double[] values) {
    long[] bits = newBits(measurement, values.length);
    for (int row = 0; row < bits.length; row++) {
      bits[row] = Double.doubleToRawLongBits(values[row]);
    }
    return keep(measurement, DataType.DOUBLE, new InsertedColumn(bits, null, null));
  }

  @Override
  public ColumnsWrite add(String measurement, @Nullable String[] values) {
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
  public ColumnsWrite addBits(
      String measurement, DataType type, long[] bits, @Nullable BitSet absent) {
    DeviceWrite.requireForm(measurement, type, false);
    long[] copy = newBits(measurement, bits.length);
    System.arraycopy(bits, 0, copy, 0, copy.length);
    BitSet gaps = absent == null ? null : absent.get(0, times.length);
    InsertedColumn column =
        new InsertedColumn(copy, null, gaps == null || gaps.isEmpty() ? null : gaps);
    for (int row = 0; type != DataType.DOUBLE && row < copy.length; row++) {
      if (column.has(row)) {
        DeviceWrite.requireValue(measurement, type, copy[row]);
      }
    }
    return keep(measurement, type, column);
  }

  @Override
  public ColumnsWrite addBytes(String measurement, DataType type, byte[] @Nullable [] values) {
    DeviceWrite.requireForm(measurement, type, true);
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

  private ColumnsWrite keepTexts(String measurement, DataType type, byte[][] texts) {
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
    return keep(
        measurement, type, new InsertedColumn(null, texts, absent.isEmpty() ? null : absent));
  }

  private ColumnsWrite keep(String measurement, DataType type, InsertedColumn column) {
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
}
