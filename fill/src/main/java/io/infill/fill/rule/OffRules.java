package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.gaps.Barriers;
import io.infill.fill.gaps.FillTarget;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Barrier;
import io.infill.fill.plan.Plan;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.TimeOff;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.scan.ScanView;
import io.infill.fill.table.StoredTable;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Brings time off to the steps that work on rows and not on series. A column is off while any
 * series that it is made from is. A group of several devices is no series, and is never off.
 */
final class OffRules {
  private final Plan rows;
  private final Provenance from;
  private final @Nullable StoredTable table;
  private final @Nullable DeviceGroups devices;

  /** The places, among the keys of a group, of those that tell devices apart. */
  private final List<Integer> deviceKeys = new ArrayList<>();

  private OffRules(Lowering lowering, Plan rows, List<Integer> groups, int time) {
    this.rows = rows;
    from = Provenance.of(lowering, rows, time);
    Plan.ScanTable scan = from.table();
    ScanView view = scan == null ? null : ScanView.of(lowering.lower(scan));
    StoredTable stored = view == null ? null : view.table();
    table = stored;
    if (view == null || stored == null) {
      devices = null;
      return;
    }
    List<Expr> keys = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      Expr key = from.columns().get(groups.get(i)).exact();
      if (key != null && isOfDevice(stored, key)) {
        keys.add(key);
        deviceKeys.add(i);
      }
    }
    Expr chosen =
        Logic.and(
            Logic.conjuncts(from.condition()).stream()
                .filter(it -> isOfDevice(stored, it))
                .toList());

    devices = DeviceGroups.of(view, chosen, keys);
  }

  /** Returns null, at no cost, while nothing has been marked as off. */
  static @Nullable OffRules of(Lowering lowering, Plan rows, List<Integer> groups, int time) {
    return Reserved.anyOff(lowering.context.snapshot())
        ? new OffRules(lowering, rows, groups, time)
        : null;
  }

  private static boolean isOfDevice(StoredTable table, Expr expr) {
    return expr.readsOnly(column -> table.tags().contains(column) || table.isAttribute(column));
  }

  /** Lowers a fill of nulls. */
  static Operator fill(Lowering lowering, Plan.FillNulls fill, Operator input) {
    OffRules off = fill.carries() ? null : of(lowering, fill.input(), fill.groups(), fill.time());
    int time = off == null ? NullFill.NO_TIME : off.timeColumn(fill.time());
    Plan timed =
        off != null && time == NullFill.NO_TIME && fill.time() == NullFill.NO_TIME
            ? withTime(lowering, fill.input())
            : null;
    if (timed != null) {
      Plan wider = new Plan.FillNulls(timed, fill.groups(), timed.width() - 1, fill.targets());
      return ProjectOperator.of(lowering.lower(wider), Slot.all(fill.types()));
    } else if (off == null || time == NullFill.NO_TIME) {
      return NullFill.of(input, fill.groups(), fill.time(), false, fill.targets());
    }
    List<FillTarget> targets =
        fill.targets().stream()
            .map(
                it ->
                    new FillTarget(
                        it.column(), it.policy(), it.next(), off.inTime(it.column(), time)))
            .toList();
    return NullFill.of(input, fill.groups(), time, false, targets);
  }

  /** Returns a select list that leaves out the time with that added, if its rows have one. */
  private static @Nullable Plan withTime(Lowering lowering, Plan rows) {
    if (rows instanceof Plan.Sort sort) {
      Plan input = withTime(lowering, sort.input());
      return input == null ? null : input.sorted(sort.keys());
    } else if (rows instanceof Plan.Project list) {
      int time =
          new OffRules(lowering, list.input(), List.of(), NullFill.NO_TIME)
              .timeColumn(NullFill.NO_TIME);
      return time == NullFill.NO_TIME
          ? null
          : Plan.Project.of(
              list.input(), Lists.joined(list.exprs(), List.of(list.input().slot(time))));
    }
    return null;
  }

  /** Lowers the test of whether time off keeps a column from being filled at some times. */
  static Operator test(Lowering lowering, Plan.AddIsOff test, Operator input) {
    OffRules off = of(lowering, test.input(), test.groups(), test.time());
    if (off == null) {
      return input.with(List.of(Literal.FALSE));
    }
    Barriers barriers = off.of(test.column());
    return new GroupLookup(
        input,
        test.groups(),
        test.time(),
        Literal.TRUE,
        test.added(),
        () -> {
          PointReader storage = new PointReader(lowering.context);
          return (group, times) ->
              new Vector[] {areOff(barriers.of(storage, group, 0), times, test.needsNext())};
        },
        "Time off of #" + test.column());
  }

  private static Vector areOff(@Nullable Barrier off, long[] times, boolean needsNext) {
    Vector out = Vector.allocate(DataType.BOOLEAN, times.length);
    for (int row = 0; row < times.length; row++) {
      long time = times[row];
      out.set(
          row,
          off != null && (off.isOff(time) || (needsNext && off.parts(time, time + 1, true)))
              ? 1
              : 0);
    }
    return out;
  }

  /**
   * Returns the column of the rows' time. On a table, a fill may measure in another, or in none.
   */
  private int timeColumn(int measured) {
    int time = table == null ? -1 : table.time();
    var types = rows.types();
    return IntStream.range(0, types.size())
        .filter(column -> measured == NullFill.NO_TIME || column == measured)
        .filter(
            column ->
                from.isTime(column, types.get(column), time)
                    || (table == null && column == measured))
        .findFirst()
        .orElse(NullFill.NO_TIME);
  }

  /** Returns when a column is off, by the times or the labels in another. */
  Barriers inTime(int column, int time) {
    Bins bins = table == null ? null : from.bins(time, table.time());
    Barrier.Extents windows = bins != null ? bins.extents() : from.windows();
    Barriers points = of(column);
    return windows == null
        ? points
        : (storage, keys, row) -> Barrier.between(windows, points.of(storage, keys, row));
  }

  /** Returns when a column is off. */
  Barriers of(int column) {
    Provenance.Source source = from.columns().get(column);
    return (storage, keys, row) ->
        barrier(storage, table == null ? source.series() : seriesOf(source, keys, row));
  }

  private static @Nullable Barrier barrier(PointReader storage, Collection<Series> series) {
    return Barrier.any(
        series.stream()
            .<Barrier>map(each -> TimeOff.of(storage, each))
            .filter(Objects::nonNull)
            .toList());
  }

  /** The device's rows stand in for a field that it never had, and for a count of them. */
  private synchronized List<Series> seriesOf(Provenance.Source source, Vector[] keys, int row) {
    if (table == null || devices == null) {
      return List.of();
    }
    List<Integer> members =
        devices.of(deviceKeys.stream().map(i -> keys[i].cell(row)).toArray(Vector[]::new));
    if (members.size() != 1) {
      return List.of();
    }
    Series ofRows = Objects.requireNonNull(devices.series(members.get(0), table.time()));
    List<Series> series = new ArrayList<>();
    for (int column : source.read()) {
      if (column != table.time() && !table.tags().contains(column) && !table.isAttribute(column)) {
        series.add(Objects.requireNonNullElse(devices.series(members.get(0), column), ofRows));
      }
    }
    return series.isEmpty() ? List.of(ofRows) : series;
  }
}
