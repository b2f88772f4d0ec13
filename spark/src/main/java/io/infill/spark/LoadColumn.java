package io.infill.spark;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/**
 * One column of a load.
 *
 * @param source the table's column that it shows, or else its own name
 */
record LoadColumn(String name, DataType type, boolean nullable, Kind kind, String source)
    implements Serializable {
  enum Kind {
    FOLDER,
    /** A path or a tag, which the schema knows. */
    KEY,
    ATTRIBUTE,
    TIME,
    VALUE,
    FILLED,
    LOW,
    HIGH;

    /** Returns whether the query of a series gives it. */
    boolean isQueried() {
      return compareTo(VALUE) >= 0;
    }
  }

  static StructType schemaOf(List<LoadColumn> outputs) {
    return new StructType(outputs.stream().map(LoadColumn::field).toArray(StructField[]::new));
  }

  private StructField field() {
    return DataTypes.createStructField(name, type, nullable);
  }
}
