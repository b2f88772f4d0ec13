package io.infill.fill.scan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Sieve;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Rule;
import io.infill.fill.operator.SortOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.run.Context;
import io.infill.fill.table.StoredTable;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a stored table, device by device and each in time order. It takes any condition: tags
 * choose the devices, times become ranges, and comparisons of a field skip pages. It can give an
 * order of the devices, and either direction of time, without sorting rows.
 */
public final class TableScan implements Operator {
  private static final int MOST_MERGED = 32;
  private static final int MOST_MERGED_COLUMNS = 16;
  private static final int LEAST_PARTS = 16;
  private static final int MOST_IN_PART = 128;

  final Context context;
  final StoredTable table;
  final BitSet perDevice;
  final Shape shape;
  private final Expr condition;

  // Found when first needed, which is before any other thread sees the scan.
  private @Nullable Restriction restriction;
  private @Nullable DeviceList devices;

  /**
   * How it reads.
   *
   * @param limit the most rows that it gives of each device
   * @param isPart whether it is one of several that share the devices
   */
  record Shape(List<SortKey> deviceOrder, boolean descending, long limit, boolean isPart) {}

  public TableScan(Context context, StoredTable table) {
    this.context = context;
    this.table = table;
    perDevice = new BitSet();
    table.tags().forEach(perDevice::set);
    for (int column = 0; column < table.types().size(); column++) {
      perDevice.set(column, perDevice.get(column) || table.isAttribute(column));
    }
    shape = new Shape(List.of(), false, Long.MAX_VALUE, false);
    condition = Literal.TRUE;
  }

  private TableScan(TableScan base, Expr condition, Shape shape, @Nullable DeviceList devices) {
    context = base.context;
    table = base.table;
    perDevice = base.perDevice;
    this.condition = condition;
    this.shape = shape;
    this.devices = devices;
    restriction = condition.equals(base.condition) ? base.restriction : null;
  }

  Restriction restriction() {
    if (restriction == null) {
      restriction = new Restriction(table, perDevice, condition);
    }
    return restriction;
  }

  DeviceList devices() {
    if (devices == null) {
      devices =
          ordered(DeviceList.of(context, table, restriction(), this::hasRows), shape.deviceOrder);
    }
    return devices;
  }

  private DeviceList ordered(DeviceList list, List<SortKey> keys) {
    if (list.size() < 2
        || keys.isEmpty()
        || (shape.deviceOrder.isEmpty() && SortKey.implies(byTags(), keys))) {
      return list;
    }
    Chunk values = new Chunk(list.size(), list.eval(context, SortKey.exprs(keys)));
    return list.select(SortKey.ordering(keys, 0).sort(values, context::check));
  }

  private List<SortKey> byTags() {
    return SortKey.ascending(table.tags().stream().map(this::slot).toList());
  }

  /**
   * Returns whether a key can be computed once for each device. One that fails for a device is
   * computed in each row instead, since that device may have none.
   */
  boolean isPerDevice(Expr expr) {
    return expr.readsOnly(perDevice::get)
        && (expr instanceof Slot || devices().tryEval(context, expr) != null);
  }

  /** Returns whether some devices have a row that meets the condition on times and fields. */
  boolean hasRows(DeviceList some) {
    TableScan first = reading(new Shape(List.of(), false, 1, true), some);
    Chunks rows = first.open(context, new BitSet());
    boolean found = false;
    while (rows.next() != null) {
      found = true;
    }
    return found;
  }

  /** Returns the times at which a row can meet the condition, as from, to, from, to… */
  public long[] timeRanges() {
    return restriction().ranges;
  }

  /** Returns whether the condition needs more than tags, attributes and ranges of time. */
  public boolean testsFields() {
    return !restriction()
        .onRows
        .readsOnly(column -> perDevice.get(column) || column == table.time());
  }

  /** Visits each device, as the series of its columns, with the ranges in which its rows match. */
  public void forEachDevice(BiConsumer<IntFunction<@Nullable Series>, long @Nullable []> visitor) {
    BitSet read = restriction().readOnRows;
    DeviceList list = devices().loading(context, read);
    for (int i = 0; i < list.size(); i++) {
      context.check();
      int index = i;
      TimeFilter own = read.isEmpty() ? null : restriction().on(list.constants(i, read));
      long[] ranges = own == null ? timeRanges() : own.isExact() ? own.times().timeRanges() : null;
      visitor.accept(column -> list.series(index, column), ranges);
    }
  }

  @Override
  public List<DataType> types() {
    return table.types();
  }

  @Override
  public @Nullable Rule rule() {
    return shape.limit == 1 && hasOneRange() ? Rule.SEEK : null;
  }

  /** Returns whether it gives every time of a device at which the fields meet the condition. */
  boolean isUnbounded() {
    return TimeRanges.of(timeRanges()).isAll() && !restriction().variesByDevice;
  }

  @Override
  public List<Operator> inputs() {
    return List.of();
  }

  @Override
  public String describe() {
    long[] ranges = timeRanges();
    boolean always =
        ranges.length == 2 && ranges[0] == Long.MIN_VALUE && ranges[1] == Long.MAX_VALUE;
    Expr rest = restriction().onRows;
    return "Scan %s: %d devices%s%s%s"
        .formatted(
            table.name(),
            devices().size(),
            always ? "" : ", " + ranges.length / 2 + " ranges of time",
            shape.descending ? ", latest first" : "",
            rest.equals(Literal.TRUE) ? "" : ", where " + rest);
  }

  @Override
  public Chunks open(Context running, BitSet needed) {
    if (shape.limit != 1 || !hasOneRange()) {
      return new DeviceRows(this, needed);
    }
    return Chunks.lazily(
        () -> new RowSearch(this, devices().loading(context, needed), needed, 1).firstOfEach());
  }

  @Override
  public Operator where(Expr more) {
    if (more.equals(Literal.TRUE)) {
      return this;
    }
    Expr both = Logic.and(condition, more);
    // A part has its devices already; and a limit counts the rows that met the condition so far.
    Restriction added = new Restriction(table, perDevice, more);
    boolean choosesDevices = !added.onDevices.equals(Literal.TRUE);
    boolean sieves = more instanceof Call call && call.detail() instanceof Sieve;
    if ((shape.isPart && choosesDevices) || (shape.limit != Long.MAX_VALUE && !sieves)) {
      return FilterOperator.of(this, more);
    }
    TableScan narrowed = new TableScan(this, both, shape, choosesDevices ? null : devices);
    narrowed.restriction = condition.equals(Literal.TRUE) ? added : null;
    return narrowed;
  }

  private TableScan reading(Shape other, DeviceList list) {
    return new TableScan(this, condition, other, list);
  }

  /** Returns the scan with its devices in the order of some keys; those that tie keep theirs. */
  private TableScan byDevices(List<SortKey> keys, boolean descending, long limit) {
    List<SortKey> order =
        keys.isEmpty() ? shape.deviceOrder : Lists.joined(keys, shape.deviceOrder);
    return reading(new Shape(order, descending, limit, shape.isPart), ordered(devices(), keys));
  }

  private List<SortKey> deviceKeys(List<SortKey> keys) {
    int count = 0;
    while (count < keys.size() && isPerDevice(keys.get(count).expr())) {
      count++;
    }
    return keys.subList(0, count);
  }

  @Override
  public @Nullable Operator inOrder(List<SortKey> keys) {
    List<SortKey> first = deviceKeys(keys);
    if (first.size() == keys.size()) {
      return first.isEmpty() || isSortedBy(first)
          ? this
          : byDevices(first, shape.descending, shape.limit);
    }
    SortKey next = keys.get(first.size());
    if (next.expr().isSlot(table.time()) && devices().size() <= 1) {
      return shape.descending == next.descending()
          ? this
          : byDevices(List.of(), next.descending(), shape.limit);
    }
    boolean last = first.size() + 1 == keys.size();
    if (!next.expr().isSlot(table.time())
        && !(last && !next.descending() && Bins.of(next.expr(), table.time()) != null)) {
      return null;
    }
    TableScan ordered =
        isSortedBy(first) && shape.descending == next.descending()
            ? this
            : byDevices(first, next.descending(), shape.limit);
    return ordered.mostThatTie(SortKey.exprs(first)) <= 1 ? ordered : null;
  }

  private boolean isSortedBy(List<SortKey> keys) {
    return SortKey.implies(shape.deviceOrder.isEmpty() ? byTags() : shape.deviceOrder, keys);
  }

  /**
   * Returns where each run of devices that are equal in some expressions starts, and then the end.
   */
  private int[] runs(List<Expr> keys) {
    DeviceList list = devices();
    Vector[] values = list.size() < 2 ? new Vector[0] : list.eval(context, keys);
    IntStream.Builder starts = IntStream.builder();
    for (int start = 0; start < list.size(); start = KeyTable.runEnd(values, start, list.size())) {
      starts.add(start);
    }
    return starts.add(list.size()).build().toArray();
  }

  private int mostThatTie(List<Expr> keys) {
    int[] starts = runs(keys);
    int most = 0;
    for (int i = 1; i < starts.length; i++) {
      most = Math.max(most, starts[i] - starts[i - 1]);
    }
    return most;
  }

  /** Rows need sorting only among devices that tie, and a few of those are merged by time. */
  @Override
  public Operator sorted(List<SortKey> keys, long limit) {
    Operator ordered = inOrder(keys);
    if (ordered != null) {
      return ordered.first(limit);
    }
    List<SortKey> first = deviceKeys(keys);
    List<SortKey> rest = keys.subList(first.size(), keys.size());
    boolean byTime = rest.get(0).expr().isSlot(table.time());
    TableScan scan =
        byDevices(
            first,
            byTime ? rest.get(0).descending() : shape.descending,
            byTime ? limit : shape.limit);
    if (first.isEmpty()) {
      return scan.sortedAmong(rest, byTime, limit);
    }
    int[] starts = scan.runs(SortKey.exprs(first));
    IntFunction<Operator> parts =
        i -> scan.part(starts[i], starts[i + 1]).sortedAmong(rest, byTime, limit);
    return new UnionOperator(types(), starts.length - 1, parts, List.of(), limit == Long.MAX_VALUE);
  }

  private Operator sortedAmong(List<SortKey> keys, boolean byTime, long limit) {
    int count = devices().size();
    if (!byTime
        || count == 0
        || count > MOST_MERGED
        || count * width() > MOST_MERGED * MOST_MERGED_COLUMNS) {
      return new SortOperator(this, keys, limit);
    }
    return UnionOperator.merging(
        IntStream.range(0, count).<Operator>mapToObj(i -> part(i, i + 1)).toList(), keys);
  }

  private TableScan part(int from, int to) {
    return reading(
        new Shape(shape.deviceOrder, shape.descending, shape.limit, true),
        devices().slice(from, to));
  }

  @Override
  public Operator first(long limit) {
    return limit >= shape.limit
        ? this
        : reading(new Shape(shape.deviceOrder, shape.descending, limit, shape.isPart), devices());
  }

  @Override
  public List<Operator> split(List<Expr> together) {
    int count = devices().size();
    if (shape.isPart || count < 2) {
      return List.of(this);
    }
    // The longest start of the devices' order that keeps such rows together.
    List<Expr> keys =
        SortKey.exprs(shape.deviceOrder.isEmpty() ? byTags() : shape.deviceOrder).stream()
            .takeWhile(together::contains)
            .toList();
    int[] starts = together.isEmpty() ? IntStream.rangeClosed(0, count).toArray() : runs(keys);
    int size = Math.max(1, Math.min(MOST_IN_PART, count / LEAST_PARTS));
    List<Operator> parts = new ArrayList<>();
    for (int i = 1, from = 0; i < starts.length; i++) {
      if (starts[i] - from >= size || starts[i] == count) {
        parts.add(part(from, starts[i]));
        from = starts[i];
      }
    }
    return parts;
  }

  @Override
  public @Nullable Operator summarize(List<Expr> keys, List<AggregateCall> calls) {
    return Summary.of(this, keys, calls);
  }

  private boolean hasOneRange() {
    return restriction().onRows.equals(Literal.TRUE) && timeRanges().length == 2;
  }

  /** Returns whether {@link #index} can find the rows of some keys that are nearest in a time. */
  public boolean canSearch(List<Expr> keys, Expr time, int mostDevicesOfKey) {
    return hasOneRange()
        && shape.limit == Long.MAX_VALUE
        && time.isSlot(table.time())
        && keys.stream().allMatch(this::isPerDevice)
        && byDevices(SortKey.ascending(keys), false, Long.MAX_VALUE).mostThatTie(keys)
            <= mostDevicesOfKey;
  }

  /** Lists the devices by some keys, for searches that give some columns. */
  public DeviceIndex index(List<Expr> keys, BitSet needed) {
    return new DeviceIndex(byDevices(SortKey.ascending(keys), false, Long.MAX_VALUE), keys, needed);
  }
}
