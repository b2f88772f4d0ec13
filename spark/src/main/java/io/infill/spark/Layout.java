package io.infill.spark;

import io.infill.engine.DataType;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The columns of a table. No value is converted to another's type, so each type has a column. */
record Layout(StructType schema, Times times) implements Serializable {
  static final String FOLDER = "folder";
  static final String PATH = "path";
  static final String TIME = "time";
  static final String VALUE = "value";
  static final String FILLED = "filled";
  static final String LOW = "fill_low";
  static final String HIGH = "fill_high";

  static Layout of(Collection<DataType> types, Times times, boolean withFilled, boolean withBand) {
    StructType schema =
        new StructType()
            .add(FOLDER, DataTypes.StringType, false)
            .add(PATH, DataTypes.StringType, false)
            .add(TIME, times.type(), false);
    Collection<DataType> shown = types.isEmpty() ? List.of(DataType.DOUBLE) : types;
    var columns = shown.stream().sorted().map(type -> sparkType(type, times)).distinct().toList();
    for (var type : columns) {
      schema = schema.add(columns.size() == 1 ? VALUE : VALUE + "_" + type.typeName(), type, true);
    }
    if (withFilled) {
      schema = schema.add(FILLED, DataTypes.BooleanType, false);
    }
    if (withBand) {
      schema = schema.add(LOW, DataTypes.DoubleType, true).add(HIGH, DataTypes.DoubleType, true);
    }
    return new Layout(schema, times);
  }

  static org.apache.spark.sql.types.DataType sparkType(DataType type, Times times) {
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

  boolean hasBand() {
    return Arrays.stream(schema.fieldNames()).anyMatch(List.of(LOW, HIGH)::contains);
  }

  /** Returns whether any column depends on the fill. */
  boolean hasValues() {
    return !List.of(FOLDER, PATH, TIME).containsAll(List.of(schema.fieldNames()));
  }
}
