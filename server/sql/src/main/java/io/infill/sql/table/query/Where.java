package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.sql.run.Execution;
import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Binder;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.parse.Node.Op;
import io.infill.sql.table.store.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A WHERE clause as a typed condition for each device. Negations are pushed down to the tests,
 * where null can count as false; a test that cannot be judged yet counts as true.
 */
final class Where {
  private static final Condition NEVER = Condition.always().not();

  /**
   * A part of the clause, with more known at each step.
   *
   * @param anywhere what follows for every device
   * @param byTags what follows from a device's tags, which needs no file
   * @param exact the whole condition; null if it is {@code anywhere}
   */
  private record Part(
      Condition anywhere,
      Function<DeviceSource, Condition> byTags,
      @Nullable Function<DeviceSource, Condition> exact) {
    static Part fixed(Condition condition) {
      return new Part(condition, device -> condition, null);
    }

    Condition on(DeviceSource device) {
      return exact == null ? anywhere : exact.apply(device);
    }
  }

  private final Execution run;
  private final Table table;
  private final Part root;
  private final Map<Integer, Object> pinned = new HashMap<>();
  private boolean testsRows;

  Where(Execution run, Table table, @Nullable Node clause) {
    this.run = run;
    this.table = table;
    root = clause == null ? Part.fixed(Condition.always()) : part(clause, true);
    if (clause != null) {
      pin(clause);
    }
  }

  /** Returns the times at which a row can match, as from, to, from, to… */
  long[] timeRanges() {
    return root.anywhere.timeRanges();
  }

  /** Returns the values that the first tags must have. */
  List<Object> firstTags() {
    return table.tags().stream().takeWhile(pinned::containsKey).map(pinned::get).toList();
  }

  /** Returns whether a test needs the rows themselves, and not only ranges of time. */
  boolean testsRows() {
    return testsRows;
  }

  boolean admits(DeviceSource device) {
    return root.byTags.apply(device).timeRanges().length > 0;
  }

  Condition on(DeviceSource device) {
    return root.on(device);
  }

  private void pin(Node node) {
    if (node.op() == Op.AND) {
      node.args().forEach(this::pin);
    } else if (node.op() == Op.COMPARE
        && node.text().equals("=")
        && Layout.isColumn(table, node.arg(0), Role.TAG)
        && isConstant(node.arg(1))) {
      int column = table.indexOf(node.arg(0).text());
      DataType type = table.column(column).type();
      Object value = Binder.ofConstants(run).valueFor(node.arg(1), type);
      // Floats have two zeros, which are equal but name two devices.
      boolean isFloat = type == DataType.FLOAT || type == DataType.DOUBLE;
      if (value != null && !isFloat && !(value instanceof Double)) {
        pinned.put(column, value);
      }
    }
  }

  private static boolean isConstant(Node node) {
    return !node.has(part -> part.op() == Op.COLUMN);
  }

  /** Translates "the node is true", or if not {@code wanted}, "the node is false". */
  private Part part(Node node, boolean wanted) {
    boolean ofTags = Layout.isPerDevice(table, node) && !Layout.names(table, node, Role.ATTRIBUTE);
    if (!ofTags && node.op() == Op.NOT) {
      return part(node.arg(0), !wanted);
    } else if (!ofTags && (node.op() == Op.AND || node.op() == Op.OR)) {
      List<Part> parts = new ArrayList<>();
      for (Node arg : node.args()) {
        parts.add(part(arg, wanted));
      }
      return join(parts, (node.op() == Op.AND) == wanted ? Condition::allOf : Condition::anyOf);
    }
    Layout layout = new Layout(table);
    Term test =
        new Binder(run, layout).condition(wanted ? node : Node.of(Op.NOT, "NOT", node), "WHERE");
    Condition times = times(node);
    if (times != null) {
      return Part.fixed(wanted ? times : times.not());
    } else if (test.isConstant()) {
      return Part.fixed(given(test.value() instanceof Boolean truth && truth));
    }
    boolean perDevice = Layout.isPerDevice(table, node);
    testsRows |= !perDevice;
    Function<DeviceSource, Condition> exact =
        perDevice
            ? device -> given(test.holds(layout.constants(device)))
            : device -> onRows(device.reading(layout), test);
    return new Part(Condition.always(), ofTags ? exact : device -> Condition.always(), exact);
  }

  private static Condition onRows(DeviceSource.Reading reading, Term test) {
    return Condition.test(reading.series(), (batch, row) -> test.holds(reading.row(batch, row)));
  }

  private static Condition given(boolean holds) {
    return holds ? Condition.always() : NEVER;
  }

  private static Part join(List<Part> parts, Function<List<Condition>, Condition> join) {
    Condition anywhere = join.apply(parts.stream().map(Part::anywhere).toList());
    if (parts.stream().allMatch(part -> part.exact == null)) {
      return Part.fixed(anywhere);
    }
    return new Part(
        anywhere,
        device -> join.apply(parts.stream().map(part -> part.byTags.apply(device)).toList()),
        device -> join.apply(parts.stream().map(part -> part.on(device)).toList()));
  }

  /** Returns the times that a test selects, if it sets the time against whole numbers. */
  private @Nullable Condition times(Node test) {
    if (test.op() != Op.COMPARE && test.op() != Op.IN) {
      return null;
    }
    boolean swapped = !Layout.isColumn(table, test.arg(0), Role.TIME);
    if (swapped && !Layout.isColumn(table, test.arg(1), Role.TIME)) {
      return null;
    }
    List<Condition> each = new ArrayList<>();
    Binder constants = Binder.ofConstants(run);
    for (Node other : swapped ? List.of(test.arg(0)) : test.args().subList(1, test.args().size())) {
      if (!isConstant(other)
          || !(constants.valueFor(other, DataType.TIMESTAMP) instanceof Long time)) {
        return null;
      }
      each.add(Condition.time(comparison(test.text(), swapped), time));
    }
    return Condition.anyOf(each);
  }

  private static Comparison comparison(String operator, boolean swapped) {
    return switch (operator) {
      case "!=" -> Comparison.NOT_EQUAL;
      case "<" -> swapped ? Comparison.GREATER : Comparison.LESS;
      case "<=" -> swapped ? Comparison.GREATER_OR_EQUAL : Comparison.LESS_OR_EQUAL;
      case ">" -> swapped ? Comparison.LESS : Comparison.GREATER;
      case ">=" -> swapped ? Comparison.LESS_OR_EQUAL : Comparison.GREATER_OR_EQUAL;
      default -> Comparison.EQUAL;
    };
  }
}
