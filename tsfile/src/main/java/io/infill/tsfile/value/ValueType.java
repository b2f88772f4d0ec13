package io.infill.tsfile.value;

/**
 * How a series' values are stored. Every type but {@link #TEXT} travels as the bits of a {@code
 * long}: 0 or 1 for a boolean, a sign-extended integer, or the raw IEEE 754 bits (sign-extended for
 * a float). Text travels as bytes.
 */
public enum ValueType {
  BOOLEAN,
  INT32,
  INT64,
  FLOAT,
  DOUBLE,
  TEXT
}
