package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.spark.LoadColumn.Kind;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.sql.vectorized.ColumnarMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** One column of a batch, or one cell for all of its rows. Spark may also read a null cell. */
final class CellVector extends ColumnVector {
  private final Kind kind;
  private final boolean nullable;
  private final Times times;
  private Object owner;
  private Cells cells = new Cells(DataType.INT64, 1);
  private long[] ticks = {};
  private int rows;

  /** Turns a row into its cell: all ones, or zero for one cell. */
  private int mask;

  private @Nullable UTF8String repeatedText;

  CellVector(LoadColumn output, Times times) {
    super(output.type());
    this.times = times;
    kind = output.kind();
    nullable = output.nullable();
    owner = output.name();
  }

  /** Sets what an error names. */
  void blame(Object series) {
    owner = series;
  }

  void repeat(Cells cell) {
    cells = cell;
    mask = 0;
    boolean isText = cell.type().isBytes() && !cell.isNull(0);
    repeatedText = isText ? UTF8String.fromBytes(cell.bytes(0)) : null;
  }

  /** Moves on to a batch and, unless a cell is repeated, to one of its columns. */
  void show(Batch batch, @Nullable Cells column) {
    rows = batch.size();
    ticks = batch.times();
    if (column != null) {
      cells = column;
      mask = -1;
      repeatedText = null;
    }
  }

  @Override
  public boolean isNullAt(int row) {
    return nullable && cells.isNull(row & mask);
  }

  @Override
  public int numNulls() {
    return (int) IntStream.range(0, rows).filter(this::isNullAt).count();
  }

  private long bits(int row) {
    return isNullAt(row) ? 0 : cells.bits(row & mask);
  }

  @Override
  public boolean getBoolean(int row) {
    return kind == Kind.FILLED ? cells.isFilled(row) : bits(row) != 0;
  }

  @Override
  public int getInt(int row) {
    boolean isDate = cells.type() == DataType.DATE && !isNullAt(row);
    return isDate ? SparkTypes.epochDay(bits(row), owner) : (int) bits(row);
  }

  @Override
  public long getLong(int row) {
    if (kind == Kind.TIME) {
      return times.toSpark(ticks[row]);
    }
    return cells.type() == DataType.TIMESTAMP ? times.toSpark(bits(row)) : bits(row);
  }

  @Override
  public float getFloat(int row) {
    return Float.intBitsToFloat((int) bits(row));
  }

  /** An end of a band is a double whatever the type of the series. */
  @Override
  public double getDouble(int row) {
    if (cells.type() == DataType.DOUBLE) {
      return Double.longBitsToDouble(cells.bits(row & mask));
    }
    return isNullAt(row) ? 0 : cells.getDouble(row & mask);
  }

  @Override
  public @Nullable UTF8String getUTF8String(int row) {
    if (mask == 0) {
      return repeatedText;
    }
    return isNullAt(row) ? null : UTF8String.fromBytes(cells.bytes(row));
  }

  @Override
  public byte @Nullable [] getBinary(int row) {
    return isNullAt(row) ? null : cells.bytes(row & mask).clone();
  }

  @Override
  public boolean hasNull() {
    return numNulls() > 0;
  }

  @Override
  public void close() {}

  @Override
  public byte getByte(int row) {
    throw wrongType();
  }

  @Override
  public short getShort(int row) {
    throw wrongType();
  }

  @Override
  public ColumnarArray getArray(int row) {
    throw wrongType();
  }

  @Override
  public ColumnarMap getMap(int row) {
    throw wrongType();
  }

  @Override
  public Decimal getDecimal(int row, int precision, int scale) {
    throw wrongType();
  }

  @Override
  public ColumnVector getChild(int ordinal) {
    throw wrongType();
  }

  private UnsupportedOperationException wrongType() {
    return new UnsupportedOperationException("This column holds " + type.typeName());
  }
}
