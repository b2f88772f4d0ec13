package io.infill.query.scan;

import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.ops.Numbers;
import io.infill.query.expr.Call;
import io.infill.query.expr.Comparisons;
import io.infill.query.expr.Expr;
import io.infill.query.expr.Literal;
import io.infill.query.expr.Logic;
import io.infill.query.expr.Sieve;
import io.infill.query.expr.Slot;
import io.infill.query.expr.TimeFilter;
import io.infill.query.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a stored table, parted by when it can be judged: for each device before anything
 * is read, as ranges of time, and in each row.
 */
final class Restriction {
  private final StoredTable table;
  private final BitSet perDevice;

  final Expr onDevices;
  final long[] ranges;
  final Expr onRows;

  /** Whether a device's tags may narrow the ranges further. */
  final boolean variesByDevice;

  Restriction(StoredTable table, BitSet perDevice, Expr condition) {
    this.table = table;
    this.perDevice = perDevice;
    TimeFilter parted = TimeFilter.of(condition, table.time());
    List<Expr> ofDevices = new ArrayList<>();
    List<Expr> ofRows = new ArrayList<>();
    boolean mixed = false;
    for (Expr part : Logic.conjuncts(parted.rest())) {
      BitSet read = part.reads();
      boolean namesDevice = read.intersects(perDevice);
      read.andNot(perDevice);
      // A sieve changes as the query runs, so it must not be judged once and for all.
      boolean settled =
          read.isEmpty() && !(part instanceof Call call && call.detail() instanceof Sieve);
      (settled ? ofDevices : ofRows).add(part);
      mixed |= namesDevice && part.isCall("OR") && !settled;
    }
    onDevices = Logic.and(ofDevices);
    ranges = parted.times().timeRanges();
    onRows = Logic.and(ofRows);
    variesByDevice = mixed;
  }

  /** Returns what is left of the condition for a device, given as a row of constants. */
  TimeFilter on(Vector[] device) {
    Expr own =
        onRows.over(
            column ->
                perDevice.get(column)
                    ? Literal.of(device[column])
                    : new Slot(column, device[column].type()));
    TimeFilter parted = TimeFilter.of(own, table.time());
    List<Condition> shared = new ArrayList<>();
    for (int i = 0; i < ranges.length; i += 2) {
      shared.add(Condition.timeBetween(ranges[i], ranges[i + 1]));
    }
    return new TimeFilter(parted.times().and(Condition.anyOf(shared)), parted.rest());
  }

  /** Returns the values that the first tags must have. */
  List<Vector> firstTags() {
    List<Vector> values = new ArrayList<>();
    for (int tag : table.tags()) {
      Vector value = pinned(tag);
      if (value == null) {
        break;
      }
      values.add(value);
    }
    return values;
  }

  /** Floats have two zeros, which are equal but name two devices. */
  private @Nullable Vector pinned(int tag) {
    for (Expr part : Logic.conjuncts(onDevices)) {
      if (Comparisons.kindOf(part) == Comparison.EQUAL
          && part.args().get(0).isSlot(tag)
          && part.args().get(1) instanceof Literal constant
          && !constant.value().isNull(0)
          && !constant.value().isReal()
          && !Numbers.isReal(part.args().get(0).type())) {
        return constant.value().as(part.args().get(0).type());
      }
    }
    return null;
  }
}
