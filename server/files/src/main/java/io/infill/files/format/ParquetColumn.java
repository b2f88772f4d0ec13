package io.infill.files.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.NumberOutput;
import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.files.source.Row;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Optional;
import java.util.UUID;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.Float16LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Spells the values of one Parquet column as cells that lose nothing. */
final class ParquetColumn {
  private static final int JULIAN_DAY_OF_1970 = 2_440_588;
  private static final int MAX_SCALE = 1000;

  private final ColumnDescriptor descriptor;
  private final PrimitiveTypeName physical;
  private final @Nullable LogicalTypeAnnotation logical;

  ParquetColumn(ColumnDescriptor descriptor) {
    this.descriptor = descriptor;
    this.physical = descriptor.getPrimitiveType().getPrimitiveTypeName();
    this.logical = descriptor.getPrimitiveType().getLogicalTypeAnnotation();
  }

  ColumnDescriptor descriptor() {
    return descriptor;
  }

  /** Returns the type of the series, unless the cells should decide as those of a text file do. */
  Optional<DataType> type() {
    if (logical instanceof TimestampLogicalTypeAnnotation || physical == PrimitiveTypeName.INT96) {
      return Optional.of(DataType.TIMESTAMP);
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      return Optional.of(DataType.DATE);
    } else if (logical != null && !isNumber()) {
      return Optional.of(isText() ? DataType.TEXT : DataType.BLOB);
    } else if (logical != null && !(logical instanceof IntLogicalTypeAnnotation)) {
      return Optional.empty();
    }
    return switch (physical) {
      case BOOLEAN -> Optional.of(DataType.BOOLEAN);
      case INT32 -> Optional.of(isUnsigned() ? DataType.INT64 : DataType.INT32);
      case INT64 -> Optional.of(DataType.INT64);
      case FLOAT -> Optional.of(DataType.FLOAT);
      case DOUBLE -> Optional.of(DataType.DOUBLE);
      default -> Optional.of(DataType.BLOB);
    };
  }

  boolean isNumber() {
    return logical == null
        ? physical == PrimitiveTypeName.INT32
            || physical == PrimitiveTypeName.INT64
            || physical == PrimitiveTypeName.FLOAT
            || physical == PrimitiveTypeName.DOUBLE
        : logical instanceof IntLogicalTypeAnnotation
            || logical instanceof DecimalLogicalTypeAnnotation
            || logical instanceof Float16LogicalTypeAnnotation;
  }

  private boolean isText() {
    return physical != PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY
        || logical instanceof UUIDLogicalTypeAnnotation;
  }

  private boolean isUnsigned() {
    return logical instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  /** Adds the next value to a row. */
  void read(ColumnReader reader, Row row) throws IOException {
    if (reader.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel()) {
      row.add(Row.BLANK);
    } else {
      row.add(text(reader), physical == PrimitiveTypeName.BINARY);
    }
    reader.consume();
  }

  private String text(ColumnReader reader) throws IOException {
    return switch (physical) {
      case BOOLEAN -> Boolean.toString(reader.getBoolean());
      case FLOAT -> NumberOutput.toString(reader.getFloat(), true);
      case DOUBLE -> NumberOutput.toString(reader.getDouble(), true);
      case INT32 ->
          integer(isUnsigned() ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger());
      case INT64 -> integer(reader.getLong());
      case INT96 -> {
        ByteBuffer bytes = reader.getBinary().toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
        yield Instant.ofEpochSecond(
                (bytes.getInt(8) - JULIAN_DAY_OF_1970) * 86_400L, bytes.getLong(0))
            .toString();
      }
      case BINARY, FIXED_LEN_BYTE_ARRAY -> bytes(reader.getBinary().getBytes());
    };
  }

  private String integer(long value) throws IOException {
    if (logical instanceof TimestampLogicalTypeAnnotation stamp) {
      String utc = instant(value, stamp.getUnit()).toString();
      return stamp.isAdjustedToUTC() ? utc : utc.substring(0, utc.length() - 1);
    } else if (logical instanceof TimeLogicalTypeAnnotation time) {
      return LocalTime.ofInstant(instant(value, time.getUnit()), ZoneOffset.UTC)
          .format(DateTimeFormatter.ISO_LOCAL_TIME);
    } else if (logical instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(value).toString();
    } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(BigInteger.valueOf(value), decimal.getScale());
    }
    return isUnsigned() ? Long.toUnsignedString(value) : Long.toString(value);
  }

  private static Instant instant(long count, LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> TimePrecision.MILLISECONDS.instant(count);
      case MICROS -> TimePrecision.MICROSECONDS.instant(count);
      case NANOS -> TimePrecision.NANOSECONDS.instant(count);
    };
  }

  private String bytes(byte[] bytes) throws IOException {
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      return decimal(new BigInteger(bytes), decimal.getScale());
    } else if (logical instanceof Float16LogicalTypeAnnotation) {
      return NumberOutput.toString(half((bytes[0] & 0xff) | (bytes[1] << 8)), true);
    } else if (logical instanceof UUIDLogicalTypeAnnotation) {
      ByteBuffer halves = ByteBuffer.wrap(bytes);
      return new UUID(halves.getLong(), halves.getLong()).toString();
    } else if (logical == null || physical != PrimitiveTypeName.BINARY) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
  }

  private static String decimal(BigInteger digits, int scale) throws IOException {
    if (scale > MAX_SCALE || digits.bitLength() > 4 * MAX_SCALE) {
      throw new IOException("a decimal has more than " + MAX_SCALE + " digits");
    }
    return new BigDecimal(digits, scale).toPlainString();
  }

  private static double half(int bits) {
    int exponent = (bits >> 10) & 0x1f;
    int fraction = bits & 0x3ff;
    double size =
        exponent == 0x1f
            ? (fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN)
            : Math.scalb(
                (double) (exponent == 0 ? fraction : fraction + 0x400), Math.max(1, exponent) - 25);
    return bits < 0 ? -size : size;
  }
}
