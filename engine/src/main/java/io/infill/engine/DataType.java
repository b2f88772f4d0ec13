package io.infill.engine;

/**
 * The type of a series. The last four are stored as one of the first six.
 *
 * <p>Where values of any type travel in a {@code long}, these are its <em>bits</em>: 0 or 1 for
 * BOOLEAN, the number itself for the integer types, {@link Float#floatToRawIntBits} (sign-extended)
 * for FLOAT and {@link Double#doubleToRawLongBits} for DOUBLE. The types stored as TEXT travel as
 * bytes instead.
 */
public enum DataType {
  BOOLEAN,
  INT32,
  INT64,
  FLOAT,
  DOUBLE,
  /** UTF-8 text. */
  TEXT,
  /** UTF-8 text, under the name that newer IoTDB clients use. */
  STRING,
  /** Any bytes. */
  BLOB,
  /** A time in the database's precision. */
  TIMESTAMP,
  /** A day, as the decimal number yyyymmdd. */
  DATE;

  /** Returns the one of the six basic types that holds this type's values. */
  public DataType storage() {
    return isBytes() ? TEXT : this == TIMESTAMP ? INT64 : this == DATE ? INT32 : this;
  }

  /** Returns whether values are bytes and not the bits of a {@code long}. */
  public boolean isBytes() {
    return this == TEXT || this == STRING || this == BLOB;
  }

  /** Returns whether this is INT32, INT64, FLOAT or DOUBLE. */
  public boolean isNumeric() {
    return this == INT32 || this == INT64 || this == FLOAT || this == DOUBLE;
  }
}
