package io.infill.spark;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarBatch;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Shows the batches of one series as Spark's columns, without copying them. */
final class Vectors {
  private final Times times;
  private final String path;
  private final DataType valueType;
  private final ColumnarBatch columns;
  private long[] ticks = {};
  private Cells cells;
  private List<Cells> all = List.of();

  Vectors(Layout layout, String folder, String path, DataType valueType) {
    this.times = layout.times();
    this.path = path;
    this.valueType = valueType;
    cells = new Cells(valueType, 0);
    columns =
        new ColumnarBatch(
            Arrays.stream(layout.schema().fields())
                .map(field -> vector(field, folder))
                .toArray(ColumnVector[]::new));
  }

  private ColumnVector vector(StructField field, String folder) {
    return switch (field.name()) {
      case Layout.FOLDER -> new Name(field, folder);
      case Layout.PATH -> new Name(field, path);
      case Layout.TIME -> new Time(field);
      case Layout.FILLED -> new Filled(field);
      case Layout.LOW -> new Bound(field, 1);
      case Layout.HIGH -> new Bound(field, 2);
      default -> new Value(field);
    };
  }

  /** Returns columns that are valid as long as the batch is. */
  ColumnarBatch show(Batch batch) {
    ticks = batch.times();
    cells = batch.column(0);
    all = batch.columns();
    columns.setNumRows(batch.size());
    return columns;
  }

  private static final class Name extends PlainVector {
    private final UTF8String text;

    Name(StructField field, String text) {
      super(field.dataType());
      this.text = UTF8String.fromString(text);
    }

    @Override
    public UTF8String getUTF8String(int row) {
      return text;
    }
  }

  private final class Time extends PlainVector {
    Time(StructField field) {
      super(field.dataType());
    }

    @Override
    public long getLong(int row) {
      return times.toSpark(ticks[row]);
    }
  }

  private final class Filled extends PlainVector {
    Filled(StructField field) {
      super(field.dataType());
    }

    @Override
    public boolean getBoolean(int row) {
      return cells.isFilled(row);
    }
  }

  /** An end of the band, as a double whatever the type of the series. */
  private final class Bound extends PlainVector {
    private final int column;

    Bound(StructField field, int column) {
      super(field.dataType());
      this.column = column;
    }

    @Override
    public boolean isNullAt(int row) {
      return all.get(column).isNull(row);
    }

    @Override
    public int numNulls() {
      return (int) IntStream.range(0, columns.numRows()).filter(this::isNullAt).count();
    }

    @Override
    public double getDouble(int row) {
      return isNullAt(row) ? 0 : all.get(column).getDouble(row);
    }
  }

  /** All null, unless the column has the type of the series. Spark may also read a null cell. */
  private final class Value extends PlainVector {
    private final boolean own;

    Value(StructField field) {
      super(field.dataType());
      own = field.dataType().equals(Layout.sparkType(valueType, times));
    }

    @Override
    public boolean isNullAt(int row) {
      return !own || cells.isNull(row);
    }

    @Override
    public int numNulls() {
      return (int) IntStream.range(0, columns.numRows()).filter(this::isNullAt).count();
    }

    private long bits(int row) {
      return isNullAt(row) ? 0 : cells.bits(row);
    }

    @Override
    public boolean getBoolean(int row) {
      return bits(row) != 0;
    }

    @Override
    public int getInt(int row) {
      int bits = (int) bits(row);
      return valueType == DataType.DATE && !isNullAt(row) ? epochDay(bits) : bits;
    }

    private int epochDay(int date) {
      try {
        return (int) LocalDate.of(date / 10_000, date / 100 % 100, date % 100).toEpochDay();
      } catch (DateTimeException e) {
        throw new InfillException(
            Kind.TYPE_MISMATCH, "%s holds %d, which is not a date".formatted(path, date), e);
      }
    }

    @Override
    public long getLong(int row) {
      return valueType == DataType.TIMESTAMP ? times.toSpark(bits(row)) : bits(row);
    }

    @Override
    public float getFloat(int row) {
      return Float.intBitsToFloat((int) bits(row));
    }

    @Override
    public double getDouble(int row) {
      return Double.longBitsToDouble(bits(row));
    }

    @Override
    public @Nullable UTF8String getUTF8String(int row) {
      return isNullAt(row) ? null : UTF8String.fromBytes(cells.bytes(row));
    }

    @Override
    public byte @Nullable [] getBinary(int row) {
      return isNullAt(row) ? null : cells.bytes(row).clone();
    }
  }
}
