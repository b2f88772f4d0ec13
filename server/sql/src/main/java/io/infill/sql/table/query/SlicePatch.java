package io.infill.sql.table.query;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Aggregate;
import io.infill.fill.Cells;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Lane;
import io.infill.fill.ops.Policy;
import io.infill.sql.syntax.Choices;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.expr.Functions;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.flow.NullPatch;
import io.infill.sql.table.flow.Patch;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Values;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One call of TS_FIRST_VALUE or TS_LAST_VALUE. Only the first and last row of a slice can be the
 * neighbours of a slice's edge, and those come as aggregates.
 *
 * <p>A stretch holds no nulls, yet here a null can be a neighbour. So a second column is NaN for a
 * null and 0 otherwise: filled in the same way, it is NaN just where a null was used.
 */
final class SlicePatch extends Patch {
  private static final String FIRST = "ts_first_value";
  private static final String LAST = "ts_last_value";

  private final Bins bins;
  private final int sliceSlot;
  private final boolean atEnd;
  private final boolean linear;
  private final Policy policy;
  private final DataType type;
  private final int first;
  private final int last;
  private final int firstTime;
  private final int lastTime;
  private final int slot;

  SlicePatch(Node call, Grouping grouping, Binder constants) {
    Functions.requireArguments(call, 1, 2);
    List<Node> args =
        call.args().stream()
            .map(arg -> arg.op() == Node.Op.IGNORE_NULLS ? arg.arg(0) : arg)
            .toList();
    boolean ignoreNulls = !args.equals(call.args());
    String scheme = args.size() > 1 ? constants.text(args.get(1), "The scheme") : "CONST";
    linear = Choices.pick("scheme", scheme, List.of("CONST", "LINEAR")).equals("LINEAR");
    policy = Policy.of(linear ? Policy.Method.LINEAR : Policy.Method.PREVIOUS);
    bins = Objects.requireNonNull(grouping.bins());
    sliceSlot = grouping.keys().size() - 1;
    atEnd = call.isCall(LAST);
    Fold earliest = grouping.fold(Aggregate.FIRST_VALUE, args.get(0));
    DataType given = earliest.input().type();
    if (linear && !given.isNumeric()) {
      throw invalid("LINEAR needs a numeric value, not one of the type " + given);
    }
    type = linear ? DataType.DOUBLE : given;
    first = earliest.slot();
    last = grouping.fold(Aggregate.LAST_VALUE, args.get(0)).slot();
    Node time = grouping.timeColumn();
    firstTime = ignoreNulls ? first + 1 : grouping.fold(Aggregate.MIN_VALUE, time).slot();
    lastTime = ignoreNulls ? last + 1 : grouping.fold(Aggregate.MAX_VALUE, time).slot();
    slot = grouping.reserve();
  }

  static boolean isFunction(Node node) {
    return node.isCall(FIRST) || node.isCall(LAST);
  }

  static InfillException misplaced(Node call) {
    return invalid(
        call.text().toUpperCase(Locale.ROOT)
            + " needs a TIMESERIES clause, and stands only in the select list or ORDER BY");
  }

  Term result() {
    return Term.slot(type, slot);
  }

  @Override
  protected Policy policy() {
    return policy;
  }

  @Override
  protected Known stretch() {
    return new Known(List.of(type, DataType.DOUBLE), false, false);
  }

  @Override
  protected List<Lane> lanes() {
    return List.of(Lane.of(0, type, policy), Lane.of(1, DataType.DOUBLE, policy));
  }

  @Override
  protected long feed(@Nullable Object[] stored, long number, Known known) {
    if (stored[firstTime] instanceof Long from && stored[lastTime] instanceof Long to) {
      if (from < to) {
        add(known, from, from.equals(stored[first + 1]) ? stored[first] : null);
      }
      add(known, to, to.equals(stored[last + 1]) ? stored[last] : null);
    }
    return start(stored);
  }

  private void add(Known known, long time, @Nullable Object value) {
    int entry = known.add(time, time);
    Object filler = type.isBytes() ? new byte[0] : Values.ofBits(type, 0);
    NullPatch.put(known, 0, entry, type, value == null ? filler : value);
    NullPatch.put(known, 1, entry, DataType.DOUBLE, value == null ? Double.NaN : 0.0);
  }

  @Override
  protected long key(@Nullable Object[] row, long number) {
    return time(row);
  }

  @Override
  protected long time(@Nullable Object[] row) {
    if (!atEnd) {
      return start(row);
    }
    long next = bins.end(start(row));
    return (linear || next == Long.MAX_VALUE) ? next : next - 1;
  }

  private long start(@Nullable Object[] row) {
    return (Long) Objects.requireNonNull(row[sliceSlot]);
  }

  @Override
  protected void write(@Nullable Object[] row, List<Lane> lanes, int index) {
    Cells nulls = lanes.get(1).cells();
    boolean isNull = nulls.isNull(index) || Double.isNaN(nulls.getDouble(index));
    row[slot] = isNull ? null : Values.read(lanes.get(0).cells(), index);
  }
}
