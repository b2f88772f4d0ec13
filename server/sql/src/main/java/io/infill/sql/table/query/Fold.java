package io.infill.sql.table.query;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Select;
import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Term;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Device;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.Values;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One aggregate, as a state that can be merged with that of other rows or devices. The state takes
 * two slots of a row: the value, then the time of a FIRST or LAST, or the rounding error of a SUM.
 */
record Fold(Aggregate kind, Node argument, Term input, int slot) {
  private static final Map<String, Aggregate> NAMES =
      Map.of(
          "count", Aggregate.COUNT,
          "sum", Aggregate.SUM,
          "avg", Aggregate.AVG,
          "min", Aggregate.MIN_VALUE,
          "max", Aggregate.MAX_VALUE,
          "first", Aggregate.FIRST_VALUE,
          "last", Aggregate.LAST_VALUE,
          "first_value", Aggregate.FIRST_VALUE,
          "last_value", Aggregate.LAST_VALUE);

  static boolean isAggregate(Node node) {
    return node.op() == Node.Op.CALL && NAMES.containsKey(node.text());
  }

  static Aggregate kindOf(Node call) {
    return Objects.requireNonNull(NAMES.get(call.text()));
  }

  static boolean needsTime(Aggregate kind) {
    return kind == Aggregate.FIRST_VALUE || kind == Aggregate.LAST_VALUE;
  }

  Term result() {
    return kind == Aggregate.SUM
        ? Term.of(DataType.DOUBLE, this::sum)
        : Term.slot(kind.resultType(input.type()), slot);
  }

  private @Nullable Object sum(@Nullable Object[] state) {
    return state[slot] instanceof Double sum ? sum + error(state) : null;
  }

  private double error(@Nullable Object[] state) {
    return state[slot + 1] instanceof Double error && Double.isFinite(error) ? error : 0;
  }

  /** Sets the state of no row. */
  void clear(@Nullable Object[] state) {
    state[slot] = kind == Aggregate.COUNT ? Long.valueOf(0) : null;
  }

  /** Sets the state of one row. */
  void set(@Nullable Object[] state, @Nullable Object[] row, @Nullable Object time) {
    Object value = input.of(row);
    if (value != null) {
      state[slot] =
          switch (kind) {
            case COUNT -> Long.valueOf(1);
            case SUM -> Double.valueOf(((Number) value).doubleValue());
            default -> value;
          };
      state[slot + 1] = needsTime(kind) ? time : null;
    }
  }

  /** Adds the state of later rows, or of a later device. */
  void merge(@Nullable Object[] into, @Nullable Object[] from) {
    Object mine = into[slot];
    Object theirs = from[slot];
    if (theirs == null) {
      return;
    }
    if (mine != null && kind == Aggregate.COUNT) {
      into[slot] = (Long) mine + (Long) theirs;
    } else if (mine != null && kind == Aggregate.SUM) {
      double a = (Double) mine;
      double b = (Double) theirs;
      double sum = a + b;
      double lost = Math.abs(a) >= Math.abs(b) ? a - sum + b : b - sum + a;
      into[slot + 1] = error(into) + error(from) + lost;
      into[slot] = sum;
    } else if (mine == null || wins(theirs, from[slot + 1], mine, into[slot + 1])) {
      into[slot] = theirs;
      into[slot + 1] = from[slot + 1];
    }
  }

  private boolean wins(Object value, @Nullable Object time, Object held, @Nullable Object since) {
    return switch (kind) {
      case FIRST_VALUE -> Values.compare(time, since) < 0;
      case LAST_VALUE -> Values.compare(time, since) >= 0;
      // NaN sorts last, so it is never the least of two.
      case MIN_VALUE -> Values.compare(value, held) < 0;
      default -> !Values.isNaN(value) && (Values.isNaN(held) || Values.compare(value, held) > 0);
    };
  }

  /** Returns whether a typed query can compute this from one series. */
  boolean isOfSeries(Table table) {
    return isOfRows(table)
        || (Layout.isColumn(table, argument, Role.FIELD) && kind.accepts(input.type()));
  }

  private boolean isOfRows(Table table) {
    return argument.op() == Node.Op.STAR || Layout.isColumn(table, argument, Role.TIME);
  }

  /** Returns the columns of such a query; none if the device lacks the series. */
  List<Select> selects(Device device) {
    boolean ofRows = isOfRows(device.table());
    Series series =
        ofRows ? device.rowSeries() : device.series(device.table().indexOf(argument.text()));
    if (series == null) {
      return List.of();
    }
    boolean earliest = kind == Aggregate.MIN_VALUE || kind == Aggregate.FIRST_VALUE;
    Select time = Select.of(earliest ? Aggregate.MIN_TIME : Aggregate.MAX_TIME, series);
    Select value = ofRows && kind != Aggregate.COUNT ? time : Select.of(kind, series);
    return needsTime(kind) ? List.of(value, time) : List.of(value);
  }

  /** Sets the state from those columns. */
  void load(@Nullable Object[] state, Batch batch, int column, int row) {
    state[slot] = Values.read(batch.column(column), row);
    state[slot + 1] = needsTime(kind) ? Values.read(batch.column(column + 1), row) : null;
  }
}
