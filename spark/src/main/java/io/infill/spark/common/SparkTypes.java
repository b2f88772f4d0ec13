package io.infill.spark.common;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Map;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Infill's types as Spark's, and back. */
public final class SparkTypes {
  private static final int LAST_YEAR = 9999;
  private static final Map<org.apache.spark.sql.types.DataType, DataType> STORED =
      Map.of(
          DataTypes.BooleanType, DataType.BOOLEAN,
          DataTypes.ByteType, DataType.INT32,
          DataTypes.ShortType, DataType.INT32,
          DataTypes.IntegerType, DataType.INT32,
          DataTypes.LongType, DataType.INT64,
          DataTypes.FloatType, DataType.FLOAT,
          DataTypes.DoubleType, DataType.DOUBLE,
          DataTypes.BinaryType, DataType.BLOB,
          DataTypes.TimestampType, DataType.TIMESTAMP,
          DataTypes.DateType, DataType.DATE);

  private SparkTypes() {}

  public static org.apache.spark.sql.types.DataType toSpark(DataType type, Times times) {
    return switch (type) {
      case BOOLEAN -> DataTypes.BooleanType;
      case INT32 -> DataTypes.IntegerType;
      case INT64 -> DataTypes.LongType;
      case FLOAT -> DataTypes.FloatType;
      case DOUBLE -> DataTypes.DoubleType;
      case TEXT, STRING -> DataTypes.StringType;
      case BLOB -> DataTypes.BinaryType;
      case TIMESTAMP -> times.type();
      case DATE -> DataTypes.DateType;
    };
  }

  /** Returns the type that stores a column, or refuses the column. */
  public static DataType fromSpark(StructField column) {
    DataType type =
        column.dataType() instanceof StringType ? DataType.STRING : STORED.get(column.dataType());
    if (type == null) {
      throw new InfillException(
          Kind.TYPE_MISMATCH,
          ("The column %s is of the type %s. Cast it to boolean, int, bigint, float, double,"
                  + " string, binary, timestamp or date")
              .formatted(column.name(), column.dataType().simpleString()));
    }
    return type;
  }

  /** Returns the days since 1970 of a DATE, or refuses a number that is none. */
  public static int epochDay(long date, Object owner) {
    try {
      int bits = (int) date;
      return (int) LocalDate.of(bits / 10_000, bits / 100 % 100, bits % 100).toEpochDay();
    } catch (DateTimeException e) {
      throw new InfillException(
          Kind.TYPE_MISMATCH, "%s holds %d, which is not a date".formatted(owner, date), e);
    }
  }

  /** Returns the DATE of a day since 1970. */
  public static long date(int epochDay, String column) {
    LocalDate day = LocalDate.ofEpochDay(epochDay);
    if (day.getYear() < 0 || day.getYear() > LAST_YEAR) {
      throw new InfillException(
          Kind.TYPE_MISMATCH,
          "The column %s holds %s, but a DATE has a year of four digits".formatted(column, day));
    }
    return day.getYear() * 10_000L + day.getMonthValue() * 100L + day.getDayOfMonth();
  }
}
