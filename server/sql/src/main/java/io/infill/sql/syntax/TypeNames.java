package io.infill.sql.syntax;

import io.infill.engine.DataType;
import io.infill.fill.error.Refusals;
import io.infill.fill.text.ValueText;
import java.util.Locale;

/** The type names of SQL, Datalayers, Vertica and IoTDB. A narrow integer gets a wider type. */
public final class TypeNames {
  private TypeNames() {}

  public static DataType named(String name) {
    return switch (name.toUpperCase(Locale.ROOT)) {
      case "BOOLEAN", "BOOL" -> DataType.BOOLEAN;
      case "INT32", "INT", "INTEGER", "SMALLINT", "TINYINT", "INT16", "UINT8", "UINT16" ->
          DataType.INT32;
      // INT8 has 8 bits in Datalayers, but 8 bytes in Vertica.
      case "INT64", "BIGINT", "LONG", "INT8", "UINT32", "UINT64" -> DataType.INT64;
      case "FLOAT", "REAL", "FLOAT4", "FLOAT32" -> DataType.FLOAT;
      case "DOUBLE", "FLOAT8", "FLOAT64" -> DataType.DOUBLE;
      case "TEXT" -> DataType.TEXT;
      case "STRING", "VARCHAR", "CHAR", "CHARACTER", "NVARCHAR" -> DataType.STRING;
      case "BLOB", "BINARY", "VARBINARY", "BYTEA" -> DataType.BLOB;
      case "TIMESTAMP", "TIMESTAMPTZ", "DATETIME" -> DataType.TIMESTAMP;
      case "DATE" -> DataType.DATE;
      default -> throw Refusals.unsupported("The type " + ValueText.shown(name));
    };
  }
}
