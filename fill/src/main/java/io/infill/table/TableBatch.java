package io.infill.table;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.table.PendingRows;
import io.infill.fill.table.TableColumn.Role;
import java.time.Instant;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Rows that {@link TableHandle#write} stores, all or none. For one thread. Rows may be of any
 * devices, in any order of time; of two with the same tags and time, the later wins for each field
 * that it has. Arrays are copied as they are given. Finish each row before you start the next.
 *
 * <p>A value that is given as an object is a {@code String} (STRING), {@code byte[]} (BLOB), {@link
 * Instant} (TIMESTAMP), {@link java.time.LocalDate} (DATE) or a boxed primitive. An instant is cut
 * to the database's precision. To give null is to leave the column out.
 */
public final class TableBatch {
  private static final long[] NO_BITS = {};
  private static final byte[][] NO_BYTES = {};

  final PendingRows rows;
  final TimePrecision precision;

  TableBatch(PendingRows rows, TimePrecision precision) {
    this.rows = rows;
    this.precision = precision;
  }

  /** Starts a row at a time in ticks. */
  public Row row(long time) {
    rows.row(time);
    return new Row();
  }

  /** Starts a row at an instant. */
  public Row row(Instant time) {
    return row(precision.ticks(time));
  }

  /** Starts rows of one device at these times in ticks. This is the fast way in. */
  public Columns columns(long[] times) {
    rows.block(times.clone());
    return new Columns(times.length);
  }

  private PendingRows open(int entry) {
    if (entry != rows.entries()) {
      throw invalid("A later row has been started; give each row its values before the next");
    }
    return rows;
  }

  private void set(int entry, String name, Role role, @Nullable Object value) {
    if (value == null) {
      return;
    }
    DataType type = JavaValues.typeOf(name, value);
    if (type.isBytes()) {
      open(entry).add(name, type, role, JavaValues.bytes(name, value));
    } else {
      open(entry).add(name, type, role, JavaValues.bits(value, precision));
    }
  }

  /** The values of one row. Names take no quotes, and ignore letter case. */
  public final class Row {
    private final int entry = rows.entries();

    private Row() {}

    /** Gives a tag. Those of a row tell which device it is of. */
    public Row tag(String name, @Nullable Object value) {
      set(entry, name, Role.TAG, value);
      return this;
    }

    /** Gives an attribute, which all rows of the device then show. */
    public Row attribute(String name, @Nullable Object value) {
      set(entry, name, Role.ATTRIBUTE, value);
      return this;
    }

    /** Gives a field a BOOLEAN. */
    public Row field(String name, boolean value) {
      open(entry).add(name, DataType.BOOLEAN, Role.FIELD, value ? 1 : 0);
      return this;
    }

    /** Gives a field an INT32. */
    public Row field(String name, int value) {
      open(entry).add(name, DataType.INT32, Role.FIELD, value);
      return this;
    }

    /** Gives a field an INT64. */
    public Row field(String name, long value) {
      open(entry).add(name, DataType.INT64, Role.FIELD, value);
      return this;
    }

    /** Gives a field a FLOAT. */
    public Row field(String name, float value) {
      open(entry).add(name, DataType.FLOAT, Role.FIELD, Float.floatToRawIntBits(value));
      return this;
    }

    /** Gives a field a DOUBLE. */
    public Row field(String name, double value) {
      open(entry).add(name, DataType.DOUBLE, Role.FIELD, Double.doubleToRawLongBits(value));
      return this;
    }

    /** Gives a field {@linkplain TableBatch an object}. */
    public Row field(String name, @Nullable Object value) {
      set(entry, name, Role.FIELD, value);
      return this;
    }
  }

  /** Some rows of one device. Each array has a value for each time, and may be longer. */
  public final class Columns {
    private final int entry = rows.entries();
    private final int size;

    private Columns(int size) {
      this.size = size;
    }

    /** Gives a tag. Those of a row tell which device it is of. */
    public Columns tag(String name, @Nullable Object value) {
      set(entry, name, Role.TAG, value);
      return this;
    }

    /** Gives an attribute, which all rows of the device then show. */
    public Columns attribute(String name, @Nullable Object value) {
      set(entry, name, Role.ATTRIBUTE, value);
      return this;
    }

    /** Gives a field BOOLEAN values. */
    public Columns field(String name, boolean[] values) {
      long[] bits = newBits(name, values.length);
      for (int row = 0; row < size; row++) {
        bits[row] = values[row] ? 1 : 0;
      }
      return add(name, DataType.BOOLEAN, bits);
    }

    /** Gives a field INT32 values. */
    public Columns field(String name, int[] values) {
      long[] bits = newBits(name, values.length);
      for (int row = 0; row < size; row++) {
        bits[row] = values[row];
      }
      return add(name, DataType.INT32, bits);
    }

    /** Gives a field INT64 values. */
    public Columns field(String name, long[] values) {
      long[] bits = newBits(name, values.length);
      for (int row = 0; row < size; row++) {
        bits[row] = values[row];
      }
      return add(name, DataType.INT64, bits);
    }

    /** Gives a field FLOAT values. */
    public Columns field(String name, float[] values) {
      long[] bits = newBits(name, values.length);
      for (int row = 0; row < size; row++) {
        bits[row] = Float.floatToRawIntBits(values[row]);
      }
      return add(name, DataType.FLOAT, bits);
    }

    /** Gives a field DOUBLE values. */
    public Columns field(String name, double[] values) {
      long[] bits = newBits(name, values.length);
      for (int row = 0; row < size; row++) {
        bits[row] = Double.doubleToRawLongBits(values[row]);
      }
      return add(name, DataType.DOUBLE, bits);
    }

    /** Gives a field {@linkplain TableBatch objects} of one class, or nulls. */
    public Columns field(String name, @Nullable Object[] values) {
      requireSize(name, values.length);
      DataType type = typeOf(name, values);
      if (type == null) {
        return this;
      }
      long[] bits = type.isBytes() ? NO_BITS : new long[size];
      byte[][] bytes = type.isBytes() ? new byte[size][] : NO_BYTES;
      BitSet absent = new BitSet(0);
      for (int row = 0; row < size; row++) {
        Object value = values[row];
        if (value == null) {
          absent.set(row);
        } else if (type.isBytes()) {
          bytes[row] = JavaValues.bytes(name, value);
        } else {
          bits[row] = JavaValues.bits(value, precision);
        }
      }
      open(entry).add(name, type, new PendingRows.Run(bits, absent, bytes));
      return this;
    }

    private @Nullable DataType typeOf(String name, @Nullable Object[] values) {
      DataType first = null;
      for (int row = 0; row < size; row++) {
        Object value = values[row];
        DataType type = value == null ? first : JavaValues.typeOf(name, value);
        if (first != null && type != first) {
          throw mismatch("The column %s was given both %s and %s".formatted(name, first, type));
        }
        first = type;
      }
      return first;
    }

    private Columns add(String name, DataType type, long[] bits) {
      open(entry).add(name, type, new PendingRows.Run(bits, new BitSet(0), NO_BYTES));
      return this;
    }

    private long[] newBits(String name, int given) {
      requireSize(name, given);
      return new long[size];
    }

    private void requireSize(String name, int given) {
      if (given < size) {
        throw invalid("The column %s has %d values for %d times".formatted(name, given, size));
      }
    }
  }
}
