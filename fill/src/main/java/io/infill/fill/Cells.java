package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.math.Numbers;
import io.infill.fill.request.Front;
import io.infill.fill.request.Fronts;
import io.infill.fill.vector.Vector;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One column of a batch: for each row a value or null, and whether a fill made it. The getters of
 * primitives refuse a null cell, and a type that they would misread.
 */
public final class Cells extends Front<Vector> {
  private final Vector cells = Fronts.inner(this);
  private final DataType type;
  private final boolean isBytes;

  /** Makes cells that are all null. */
  public Cells(DataType type, int capacity) {
    super(Vector.allocate(type, capacity));
    this.type = type;
    isBytes = type.isBytes();
  }

  /** Returns the type of the values. */
  public DataType type() {
    return type;
  }

  /** Returns whether a cell is empty. */
  public boolean isNull(int row) {
    return cells.isNull(row);
  }

  /** Returns whether a fill made the value of a cell. */
  public boolean isFilled(int row) {
    return cells.mark(row) == Vector.FILLED;
  }

  /** Returns the {@linkplain DataType bits} of a cell, unchecked: a null's mean nothing. */
  public long bits(int row) {
    return cells.bits(row);
  }

  /** Returns the bytes of a TEXT, STRING or BLOB cell, which must not be changed. */
  public byte[] bytes(int row) {
    require(row, isBytes, "bytes");
    return cells.text(row);
  }

  /** Returns a BOOLEAN. */
  public boolean getBoolean(int row) {
    require(row, type == DataType.BOOLEAN, "a boolean");
    return cells.bits(row) != 0;
  }

  /** Returns an INT32, INT64, TIMESTAMP or DATE. */
  public long getLong(int row) {
    DataType storage = type.storage();
    require(row, storage == DataType.INT64 || storage == DataType.INT32, "an integer");
    return cells.bits(row);
  }

  /** Returns any number as the nearest double. */
  public double getDouble(int row) {
    require(row, type.isNumeric(), "a double");
    return Numbers.toDouble(type, cells.bits(row));
  }

  /** Returns a TEXT or STRING. */
  public String getString(int row) {
    require(row, isBytes, "a text");
    return new String(cells.text(row), UTF_8);
  }

  /** Returns null, or a Boolean, Integer, Long, Float, Double, String or (for BLOB) byte[]. */
  public @Nullable Object get(int row) {
    if (isNull(row)) {
      return null;
    }
    return switch (type) {
      case BOOLEAN -> Boolean.valueOf(cells.bits(row) != 0);
      case INT32, DATE -> Integer.valueOf((int) cells.bits(row));
      case INT64, TIMESTAMP -> Long.valueOf(cells.bits(row));
      case FLOAT -> Float.valueOf(Float.intBitsToFloat((int) cells.bits(row)));
      case DOUBLE -> Double.valueOf(Double.longBitsToDouble(cells.bits(row)));
      case TEXT, STRING -> getString(row);
      case BLOB -> cells.text(row).clone();
    };
  }

  /** Makes room for at least this many rows, keeping those that are there. */
  public void reserve(int capacity) {
    cells.grow(capacity);
  }

  /** Empties a cell. */
  public void setNull(int row) {
    cells.setNull(row);
  }

  /** Sets a cell of a type that travels as bits. */
  public void setBits(int row, long value, boolean filled) {
    cells.set(row, value, filled ? Vector.FILLED : Vector.STORED);
  }

  /** Sets consecutive cells to stored values, from the bits in {@code [from, to)} of an array. */
  public void setBits(int row, long[] values, int from, int to) {
    cells.setStored(row, values, from, to);
  }

  /** Sets a cell of a type that travels as bytes, without copying them. */
  public void setBytes(int row, byte[] value, boolean filled) {
    cells.setText(row, Objects.requireNonNull(value), filled ? Vector.FILLED : Vector.STORED);
  }

  /** Sets a cell to one of another column of the same type. */
  public void copy(int row, Cells source, int sourceRow) {
    cells.set(row, source.cells, sourceRow);
  }

  /** Sets a cell to null, or to a Boolean, Number, String or byte[] that suits the type. */
  public void set(int row, @Nullable Object value) {
    if (value == null) {
      setNull(row);
    } else if (isBytes && value instanceof String text) {
      setBytes(row, text.getBytes(UTF_8), false);
    } else if (isBytes && value instanceof byte[] blob) {
      setBytes(row, blob, false);
    } else if (type == DataType.BOOLEAN && value instanceof Boolean flag) {
      setBits(row, flag ? 1 : 0, false);
    } else if (value instanceof Number number && Numbers.suits(type, number)) {
      setBits(row, Numbers.bits(type, number), false);
    } else {
      throw mismatch("The value " + value + " does not suit a column of " + type);
    }
  }

  private void require(int row, boolean suits, String wanted) {
    if (!suits) {
      throw mismatch("A value of " + type + " cannot be read as " + wanted);
    }
    if (isNull(row)) {
      throw invalid("There is no value to read: the cell is null");
    }
  }
}
