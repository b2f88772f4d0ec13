package io.infill.sql;

/**
 * How a session reads the statements that both dialects have, such as {@code SHOW DATABASES}. In
 * either, {@code FROM root.…} reads paths and any other name is a table.
 */
public enum Dialect {
  /** Series under {@code root}; the default. */
  TREE,
  /** Tables. */
  TABLE
}
