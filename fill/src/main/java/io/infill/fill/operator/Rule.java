package io.infill.fill.operator;

/**
 * The ways in which a plan is made cheaper. None changes an answer, and EXPLAIN names those that it
 * took.
 */
public enum Rule {
  /** A condition moves toward storage, where it chooses devices, ranges of time and pages. */
  PUSH_DOWN_FILTER,
  /** A limit moves toward storage, or turns a sort into a search for the top rows. */
  PUSH_DOWN_LIMIT,
  /** Rows are read in the order that is wanted, and need no sort. */
  USE_ORDER,
  /** Aggregates come from the statistics of pages, which are then not decoded. */
  USE_STATISTICS,
  /** The nearest-point search takes the place of a scan. */
  SEEK,
  /** The devices are read in parts, on several threads. */
  SPLIT_BY_DEVICE,
  /** Devices whose rows have the same times are read together. */
  JOIN_DEVICES,
  /** A small subquery becomes a list of constants, which a scan can use. */
  LIST_SUBQUERY
}
