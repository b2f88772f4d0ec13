package io.infill.fill.table;

import io.infill.engine.DataType;

/**
 * One column of a table.
 *
 * @param name without quotes; names that differ only in letter case are the same
 * @param type the type of its values
 * @param role what it says about a row
 */
public record TableColumn(String name, DataType type, Role role) {
  /** What a column says about a row. */
  public enum Role {
    /** When the row holds. A table has exactly one such column. */
    TIME,
    /** Part of what identifies the row's device. */
    TAG,
    /** A value that all rows of a device share; the last one written wins. */
    ATTRIBUTE,
    /** A value of the row itself. */
    FIELD
  }
}
