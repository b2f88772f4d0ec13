package io.infill.fill.scan;

import io.infill.fill.Condition;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.table.StoredTable;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Vector;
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
  final BitSet readOnRows;
  private final List<Alternatives> ofRows;
  private final TimeRanges times;

  /** Whether a device's tags may narrow the ranges further. */
  final boolean variesByDevice;

  Restriction(StoredTable table, BitSet perDevice, Expr condition) {
    this.table = table;
    this.perDevice = perDevice;
    TimeFilter parted = TimeFilter.of(condition, table.time());
    List<Expr> ofDevices = new ArrayList<>();
    List<Expr> rest = new ArrayList<>();
    boolean mixed = false;
    for (Expr part : Logic.conjuncts(parted.rest())) {
      BitSet read = part.reads();
      boolean namesDevice = read.intersects(perDevice);
      read.andNot(perDevice);
      // A sieve changes as the query runs, so it must not be judged once and for all.
      boolean settled =
          read.isEmpty() && !(part instanceof Call call && call.detail() instanceof Sieve);
      (settled ? ofDevices : rest).add(part);
      mixed |= namesDevice && part.isCall("OR") && !settled;
    }
    onDevices = Logic.and(ofDevices);
    ranges = parted.times().timeRanges();
    times = TimeRanges.of(ranges);
    onRows = Logic.and(rest);
    readOnRows = onRows.reads();
    ofRows = rest.stream().map(part -> new Alternatives(part, perDevice)).toList();
    variesByDevice = mixed;
  }

  Alternatives indexed(Expr part) {
    return new Alternatives(part, perDevice);
  }

  /** Returns what is left of the condition for a device, given as a row of constants. */
  TimeFilter on(Vector[] device) {
    Expr own =
        Logic.and(ofRows.stream().map(part -> part.of(device, 0)).toList())
            .over(
                column ->
                    perDevice.get(column)
                        ? Literal.of(device[column])
                        : new Slot(column, device[column].type()));
    TimeFilter parted = TimeFilter.of(own, table.time());
    List<Condition> shared = new ArrayList<>();
    long[] wanted = parted.times().timeRanges();
    for (int i = 0; i < wanted.length; i += 2) {
      for (int at = times.firstReaching(wanted[i]);
          at <= times.lastStartingBy(wanted[i + 1]);
          at++) {
        shared.add(Condition.timeBetween(times.get(at).from(), times.get(at).to()));
      }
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

  private @Nullable Vector pinned(int tag) {
    for (Expr part : Logic.conjuncts(onDevices)) {
      if (Alternatives.pins(part) && part.args().get(0).isSlot(tag)) {
        return ((Literal) part.args().get(1)).value().as(part.args().get(0).type());
      }
    }
    return null;
  }
}
