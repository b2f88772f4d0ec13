package io.infill.rpc.wire;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.table.TableColumn;
import java.util.List;

/** The numbers by which the protocol names types, encodings and compressors. */
public final class Codes {
  /** The protocol's version 3, which every client since 0.10 speaks. */
  public static final int PROTOCOL = 2;

  /** The key, in a login's configuration, by which Infill's own client asks for exact results. */
  public static final String INFILL_CLIENT = "infill_client";

  /** The key, in the configuration of a login's reply, of the database's precision. */
  public static final String PRECISION = "timestamp_precision";

  /** The key, in a login's configuration, of {@code tree} or {@code table}. */
  public static final String DIALECT = "sql_dialect";

  /** The key, in a login's configuration, of the database of tables. */
  public static final String DATABASE = "db";

  /** The status of a call that went well. */
  public static final int SUCCESS = 200;

  private static final List<TableColumn.Role> ROLES =
      List.of(TableColumn.Role.TAG, TableColumn.Role.FIELD, TableColumn.Role.ATTRIBUTE);

  private Codes() {}

  /** Returns the role of a table's column with a category number. */
  public static TableColumn.Role role(int category) {
    if (category < 0 || category >= ROLES.size()) {
      throw unknown("column category", category);
    }
    return ROLES.get(category);
  }

  /** Returns the category number of any role but the time's. */
  public static byte category(TableColumn.Role role) {
    return (byte) ROLES.indexOf(role);
  }

  /** Returns the type with a number. */
  public static DataType type(int code) {
    return switch (code) {
      case 0 -> DataType.BOOLEAN;
      case 1 -> DataType.INT32;
      case 2 -> DataType.INT64;
      case 3 -> DataType.FLOAT;
      case 4 -> DataType.DOUBLE;
      case 5 -> DataType.TEXT;
      case 8 -> DataType.TIMESTAMP;
      case 9 -> DataType.DATE;
      case 10 -> DataType.BLOB;
      case 11 -> DataType.STRING;
      default -> throw unknown("data type", code);
    };
  }

  /** Returns the number of a type. */
  public static byte of(DataType type) {
    return switch (type) {
      case BOOLEAN -> 0;
      case INT32 -> 1;
      case INT64 -> 2;
      case FLOAT -> 3;
      case DOUBLE -> 4;
      case TEXT -> 5;
      case TIMESTAMP -> 8;
      case DATE -> 9;
      case BLOB -> 10;
      case STRING -> 11;
    };
  }

  /** Returns the bytes of a plain value, or of its length if it has one. */
  public static int width(DataType type) {
    return switch (type.storage()) {
      case BOOLEAN -> 1;
      case INT64, DOUBLE -> Long.BYTES;
      default -> Integer.BYTES;
    };
  }

  /** Returns the name of an encoding. */
  public static String encoding(int code) {
    return switch (code) {
      case 0 -> "PLAIN";
      case 1 -> "DICTIONARY";
      case 2 -> "RLE";
      case 3 -> "DIFF";
      case 4 -> "TS_2DIFF";
      case 5 -> "BITMAP";
      case 6 -> "GORILLA_V1";
      case 7 -> "REGULAR";
      case 8 -> "GORILLA";
      case 9 -> "ZIGZAG";
      case 10 -> "FREQ";
      case 11 -> "CHIMP";
      case 12 -> "SPRINTZ";
      case 13 -> "RLBE";
      case 14 -> "CAMEL";
      default -> throw unknown("encoding", code);
    };
  }

  /** Returns the name of a compressor. */
  public static String compressor(int code) {
    return switch (code) {
      case 0 -> "UNCOMPRESSED";
      case 1 -> "SNAPPY";
      case 2 -> "GZIP";
      case 3 -> "LZO";
      case 4 -> "SDT";
      case 5 -> "PAA";
      case 6 -> "PLA";
      case 7 -> "LZ4";
      case 8 -> "ZSTD";
      case 9 -> "LZMA2";
      default -> throw unknown("compressor", code);
    };
  }

  private static InfillException unknown(String what, int code) {
    return new InfillException(
        InfillException.Kind.UNSUPPORTED, "The " + what + " number " + code + " is not supported");
  }
}
