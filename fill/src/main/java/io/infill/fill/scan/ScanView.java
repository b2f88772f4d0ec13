package io.infill.fill.scan;

import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.table.StoredTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An operator that is a table's scan under nothing but computed columns.
 *
 * @param columns those of the operator, on the table's
 */
public record ScanView(TableScan scan, List<Expr> columns) {
  /** Returns null if the operator is anything else. */
  public static @Nullable ScanView of(Operator rows) {
    if (rows instanceof TableScan scan) {
      return new ScanView(scan, Slot.all(scan.types()));
    } else if (rows instanceof ProjectOperator project) {
      ScanView below = of(project.input());
      return below == null || !project.isSmall()
          ? null
          : new ScanView(below.scan, below.onTable(project.exprs()));
    }
    return null;
  }

  /** Returns an expression on the operator's columns as one on the table's. */
  public Expr onTable(Expr expr) {
    return expr.over(columns::get);
  }

  public List<Expr> onTable(List<Expr> exprs) {
    return Expr.over(exprs, columns::get);
  }

  public StoredTable table() {
    return scan.table;
  }

  public boolean isTime(Expr expr) {
    return onTable(expr).isSlot(scan.table.time());
  }

  /** Returns the field of the table that an expression is, or -1. */
  public int fieldOf(Expr expr) {
    return onTable(expr) instanceof Slot slot && !isTime(expr) && !scan.perDevice.get(slot.index())
        ? slot.index()
        : -1;
  }

  /** Returns the column whose series has a point for each row. */
  public int rowColumn() {
    return scan.table.time();
  }

  /** Returns whether no bound on the time has taken rows from a device. */
  public boolean isUnbounded() {
    return scan.isUnbounded();
  }
}
