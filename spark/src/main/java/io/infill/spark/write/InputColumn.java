package io.infill.spark.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Coercion;
import io.infill.spark.common.SourceOptions;
import io.infill.spark.common.SparkTypes;
import io.infill.spark.common.Times;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * A column of the DataFrame, read as Infill stores it.
 *
 * @param width the bytes that Spark gives a value
 */
record InputColumn(String name, int ordinal, DataType type, int width, Times times)
    implements Serializable {
  static InputColumn of(StructType schema, int ordinal, Times times) {
    StructField field = schema.fields()[ordinal];
    return new InputColumn(
        field.name(), ordinal, SparkTypes.fromSpark(field), field.dataType().defaultSize(), times);
  }

  /** Finds a column that must be there, in any letter case. */
  static InputColumn named(StructType schema, String name, Times times, String advice) {
    for (int i = 0; i < schema.length(); i++) {
      if (schema.fields()[i].name().equalsIgnoreCase(name)) {
        return of(schema, i, times);
      }
    }
    throw SourceOptions.invalid(
        "The rows have no column %s among %s. %s"
            .formatted(name, Arrays.toString(schema.fieldNames()), advice));
  }

  /** Finds the column of the rows' times. */
  static InputColumn time(StructType schema, String name, Times times) {
    InputColumn time = named(schema, name, times, "Name the time with the option timeColumn");
    if (time.type != DataType.TIMESTAMP && time.type != DataType.INT64) {
      throw new InfillException(
          Kind.TYPE_MISMATCH,
          "The column %s must be a timestamp, or a bigint of ticks".formatted(time.name));
    }
    return time;
  }

  /** Refuses a series or a column that this one's values would change their meaning in. */
  void requireFits(DataType stored, Object owner) {
    if (!Coercion.BULK.accepts(type, stored)) {
      throw new InfillException(
          Kind.TYPE_MISMATCH,
          "The column %s is %s, and does not fit %s, which is %s. Cast it"
              .formatted(name, type, owner, stored));
    }
  }

  boolean isNull(InternalRow row) {
    return row.isNullAt(ordinal);
  }

  void requireValue(InternalRow row) {
    if (isNull(row)) {
      throw SourceOptions.invalid("A row has null in the column " + name);
    }
  }

  long bits(InternalRow row) {
    return switch (type) {
      case DOUBLE -> Double.doubleToRawLongBits(row.getDouble(ordinal));
      case FLOAT -> Float.floatToRawIntBits(row.getFloat(ordinal));
      case BOOLEAN -> row.getBoolean(ordinal) ? 1 : 0;
      case INT32 ->
          width == Integer.BYTES
              ? row.getInt(ordinal)
              : width == Short.BYTES ? row.getShort(ordinal) : row.getByte(ordinal);
      case TIMESTAMP -> times.fromMicros(row.getLong(ordinal));
      case DATE -> SparkTypes.date(row.getInt(ordinal), name);
      default -> row.getLong(ordinal);
    };
  }

  byte[] bytes(InternalRow row) {
    byte[] bytes =
        type == DataType.BLOB ? row.getBinary(ordinal) : row.getUTF8String(ordinal).getBytes();
    if (bytes.length > WriteBatch.MAX_TEXT_BYTES) {
      throw new InfillException(
          Kind.LIMIT,
          "The column %s has a value of %d bytes; the limit is %d"
              .formatted(name, bytes.length, WriteBatch.MAX_TEXT_BYTES));
    }
    return bytes;
  }

  /** Returns a text that names something, and so must not change when it is decoded. */
  String decode(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    if (!Arrays.equals(text.getBytes(UTF_8), bytes)) {
      throw SourceOptions.invalid(
          "The column %s holds %s, which is not UTF-8".formatted(name, text));
    }
    return text;
  }
}
