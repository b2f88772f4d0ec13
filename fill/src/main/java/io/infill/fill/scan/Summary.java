package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.Slot;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The states of some aggregates for each device of a scan, or for each of its bins. A page that
 * lies in one bin is not decoded: its statistics serve.
 *
 * @param keys those that are the same in all rows of a device, and perhaps last the bin
 * @param states for each column of a state, what gives it; null for one that stays null
 */
record Summary(
    TableScan scan,
    List<Expr> keys,
    @Nullable Bins bins,
    List<@Nullable Cell> states,
    List<DataType> types)
    implements Operator {
  /** Each range costs each series a seek. */
  private static final int MOST_RANGES = 16;

  private static final int MOST_SERIES = 512;

  /** An aggregate of the series of a column. */
  record Cell(int column, Aggregate aggregate) {}

  static @Nullable Operator of(TableScan scan, List<Expr> keys, List<AggregateCall> calls) {
    int time = scan.table.time();
    Bins bins = keys.isEmpty() ? null : Bins.of(keys.get(keys.size() - 1), time);
    if (!scan.restriction().onRows.equals(Literal.TRUE)
        || scan.timeRanges().length > 2 * MOST_RANGES
        || scan.shape.limit() != Long.MAX_VALUE
        || (bins != null && calls.size() > MOST_SERIES)
        || !keys.subList(0, keys.size() - (bins == null ? 0 : 1)).stream()
            .allMatch(scan::isPerDevice)) {
      return null;
    }
    List<@Nullable Cell> states = new ArrayList<>();
    List<DataType> types = new ArrayList<>(Expr.types(keys));
    for (AggregateCall call : calls) {
      AggregateCall.FromStatistics from = call.statistics();
      Expr of = from == null || from.of() == null ? scan.slot(time) : from.of();
      if (from == null
          || !(of instanceof Slot slot)
          || scan.perDevice.get(slot.index())
          || (from.time() != null && !from.time().isSlot(time))) {
        return null;
      }
      List<DataType> own = call.stateTypes();
      for (int i = 0; i < own.size(); i++) {
        states.add(i < from.state().size() ? cell(slot.index(), from.state().get(i), time) : null);
      }
      types.addAll(own);
    }
    return new Summary(scan, keys, bins, states, types);
  }

  /** The series of the time holds no times as values. */
  private static Cell cell(int column, Aggregate aggregate, int time) {
    return new Cell(
        column,
        switch (column == time ? aggregate : Aggregate.COUNT) {
          case MIN_VALUE, FIRST_VALUE -> Aggregate.MIN_TIME;
          case MAX_VALUE, LAST_VALUE -> Aggregate.MAX_TIME;
          default -> aggregate;
        });
  }

  @Override
  public Rule rule() {
    return Rule.USE_STATISTICS;
  }

  @Override
  public List<Operator> inputs() {
    return List.of(scan);
  }

  @Override
  public String describe() {
    return "Read statistics for each device" + (bins == null ? "" : " and bin");
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    return new Summarizing(this);
  }

  private Summary over(Operator other) {
    return new Summary((TableScan) other, keys, bins, states, types);
  }

  @Override
  public Operator where(Expr condition) {
    return scan.shape.isPart()
        ? FilterOperator.of(this, condition)
        : FilterOperator.of(over(scan.where(Logic.and(onDevices(condition)))), condition);
  }

  private List<Expr> onDevices(Expr condition) {
    int count = keys.size() - (bins == null ? 0 : 1);
    return Logic.conjuncts(condition).stream()
        .filter(part -> part.readsOnly(column -> column < count))
        .filter(part -> !(part instanceof Call call && call.detail() instanceof Sieve))
        .map(part -> part.over(keys::get))
        .toList();
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    return scan.split(Expr.over(together, keys::get)).stream().<Operator>map(this::over).toList();
  }
}
