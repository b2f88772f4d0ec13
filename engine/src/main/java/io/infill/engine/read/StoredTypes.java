package io.infill.engine.read;

import io.infill.engine.DataType;
import io.infill.tsfile.value.ValueType;

/** Maps the types that users see to those that files hold. */
public final class StoredTypes {
  private StoredTypes() {}

  public static ValueType of(DataType type) {
    return switch (type) {
      case BOOLEAN -> ValueType.BOOLEAN;
      case INT32, DATE -> ValueType.INT32;
      case INT64, TIMESTAMP -> ValueType.INT64;
      case FLOAT -> ValueType.FLOAT;
      case DOUBLE -> ValueType.DOUBLE;
      case TEXT, STRING, BLOB -> ValueType.TEXT;
    };
  }
}
