package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.Condition;
import io.infill.fill.Rows;
import io.infill.fill.TimeGrid;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.series.QueryRows;
import io.infill.fill.series.RowTest;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The devices of a scan by the values of some keys, for typed queries on their series. Those see
 * the points outside a bin or a range too, which the scan's rows cannot give.
 */
public final class DeviceGroups {
  /** Bins this close share a query, so that their estimates share what they read. */
  private static final int MOST_SKIPPED = 256;

  private static final int MOST_BINS = 4096;

  private final TableScan scan;
  private final Condition times;
  private final DeviceList devices;
  private final KeyTable keys;
  private final List<List<Integer>> members = new ArrayList<>();

  private DeviceGroups(TableScan scan, Condition times, List<Expr> by) {
    this.scan = scan;
    this.times = times;
    devices = scan.devices().loading(scan.context, scan.restriction().readOnRows);
    keys = new KeyTable(Expr.types(by));
    Vector[] values = devices.size() == 0 ? new Vector[0] : devices.eval(scan.context, by);
    for (int device = 0; device < devices.size(); device++) {
      int group = keys.add(values, device);
      if (group == members.size()) {
        members.add(new ArrayList<>(1));
      }
      members.get(group).add(device);
    }
  }

  /**
   * Returns null unless each key is a device's own. The condition and the keys are on the view's
   * columns.
   */
  public static @Nullable DeviceGroups of(ScanView rows, Expr condition, List<Expr> keys) {
    Expr test = rows.onTable(condition);
    List<Expr> own = rows.onTable(keys);
    return rows.scan().where(test) instanceof TableScan scan
            && own.stream().allMatch(scan::isPerDevice)
        ? new DeviceGroups(scan, TimeFilter.of(test, scan.table.time()).times(), own)
        : null;
  }

  /** Returns the numbers of the devices of a group, given as constants. */
  public List<Integer> of(Vector[] group) {
    int found = keys.find(group, 0);
    return found < 0 ? List.of() : members.get(found);
  }

  /**
   * Returns the keys, in order, of the groups in which no device has a row, and one passes a test.
   */
  public GivenOperator withoutRows(IntPredicate test) {
    int[] silent =
        IntStream.range(0, members.size())
            .filter(
                group ->
                    members.get(group).stream()
                        .noneMatch(device -> scan.hasRows(devices.slice(device, device + 1))))
            .filter(group -> members.get(group).stream().anyMatch(test::test))
            .toArray();
    Chunk rows = new Chunk(keys.size(), keys.keys()).select(silent, silent.length).compact();
    int[] order = Ordering.ascending(0, rows.width()).sort(rows, scan.context::check);
    return new GivenOperator(
        Arrays.stream(keys.keys()).map(Vector::type).toList(),
        rows.select(order, order.length).compact());
  }

  /** Returns a device's series of a field, if it was ever written. */
  public @Nullable Series series(int device, int column) {
    return devices.series(device, column);
  }

  /** Returns the values of some of a device's columns at ascending instants, at any time. */
  public Vector[] atInstants(int device, Request query, long[] instants) {
    return run(
        query.shaped(new Shape.At(instants)).where(condition(device, false)), instants.length);
  }

  /** Returns the one row of some aggregates. */
  public Vector[] inTotal(int device, Request query) {
    return run(query.where(condition(device, true)), 1);
  }

  /** Returns some aggregates in the bins that have these labels: whole, or cut by WHERE. */
  public Vector[] inBins(int device, Request query, Bins bins, long[] labels, boolean cut) {
    Request filtered = query.where(condition(device, cut));
    TimeGrid grid = bins.grid();
    long[] indexes = Arrays.stream(labels).map(bins::start).map(grid::floor).toArray();
    long most = Math.min(MOST_BINS, scan.context.database().settings().maxWindows());
    Vector[] out = {};
    for (int start = 0, end; start < labels.length; start = end) {
      end = start + 1;
      while (end < labels.length
          && Numbers.atMost(indexes[end] - indexes[end - 1], MOST_SKIPPED)
          && indexes[end] - indexes[start] < most) {
        end++;
      }
      Shape windows =
          bins.windows(bins.start(labels[start]), bins.end(bins.start(labels[end - 1])));
      Vector[] part = run(filtered.shaped(windows), (int) (indexes[end - 1] - indexes[start]) + 1);
      out =
          start > 0
              ? out
              : Arrays.stream(part)
                  .map(each -> Vector.allocate(each.type(), labels.length))
                  .toArray(Vector[]::new);
      for (int row = start; row < end; row++) {
        for (int i = 0; i < out.length; i++) {
          out[i].set(row, part[i], (int) (indexes[row] - indexes[start]));
        }
      }
    }
    return out;
  }

  private Vector[] run(Request query, int size) {
    Rows rows = QueryRows.start(scan.context, query, null);
    Vector[] out =
        rows.columns().stream()
            .map(column -> Vector.allocate(column.type(), size))
            .toArray(Vector[]::new);
    int written = 0;
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      for (int row = 0; row < batch.size() && written < size; row++, written++) {
        for (int i = 0; i < out.length; i++) {
          out[i].set(written, Fronts.inner(batch.column(i)), row);
        }
      }
    }
    rows.close();
    return out;
  }

  /** Returns WHERE as it applies to a device's points, with or without its ranges of time. */
  private Condition condition(int device, boolean withTimes) {
    BitSet read = scan.restriction().readOnRows;
    if (read.isEmpty()) {
      return withTimes ? times : Condition.always();
    }
    TimeFilter own = scan.restriction().on(devices.constants(device, read));
    List<DataType> types = scan.types();
    List<Series> tested = new ArrayList<>();
    Map<Integer, Expr> slots =
        new HashMap<>(Map.of(scan.table.time(), new Slot(0, DataType.TIMESTAMP)));
    for (int column :
        own.rest().reads().stream().filter(each -> each != scan.table.time()).toArray()) {
      Series series = series(device, column);
      if (series != null) {
        tested.add(series);
      }
      slots.put(
          column,
          series == null
              ? Literal.nullOf(types.get(column))
              : new Slot(tested.size(), types.get(column)));
    }
    Expr test = own.rest().over(column -> Objects.requireNonNull(slots.get(column)));
    Condition values = RowTest.of(scan.context, test, tested, 1);
    return !withTimes
        ? values
        : (scan.restriction().variesByDevice ? times.and(own.times()) : times).and(values);
  }
}
