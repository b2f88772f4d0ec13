package io.infill.sql.table.query;

import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Query;
import io.infill.fill.Select;
import io.infill.sql.table.TableColumn.Role;
import io.infill.sql.table.expr.Bins;
import io.infill.sql.table.flow.RowStream;
import io.infill.sql.table.flow.Work;
import io.infill.sql.table.store.Device;
import io.infill.sql.table.store.Table;
import io.infill.sql.table.store.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The rows of one device, as typed queries give them. */
final class DeviceSource implements Source {
  private final Work work;
  private final Device device;
  private final Table table;
  private final Where where;
  private final @Nullable Object[] tags;
  private final Map<Integer, @Nullable Object> attributes = new HashMap<>();

  private DeviceSource(Work work, Device device, Where where) {
    this.work = work;
    this.device = device;
    this.where = where;
    table = device.table();
    tags = device.tags();
  }

  /** Returns, in the order of their tags, the devices that their tags do not rule out. */
  static List<DeviceSource> list(Work work, Table table, Where where) {
    List<DeviceSource> found = new ArrayList<>();
    Device.forEach(
        work.snapshot(),
        table,
        where.firstTags(),
        device -> {
          work.run().check();
          DeviceSource source = new DeviceSource(work, device, where);
          if (where.admits(source)) {
            found.add(source);
          }
        });
    found.sort((a, b) -> Arrays.compare(a.tags, b.tags, Values::compare));
    return found;
  }

  Device device() {
    return device;
  }

  @Override
  public @Nullable Object constant(int column) {
    if (table.column(column).role() == Role.TAG) {
      return tags[table.tags().indexOf(column)];
    }
    Series series = attributes.containsKey(column) ? null : device.series(column);
    if (series != null) {
      RowStream point =
          work.query(
              Query.select(series),
              (batch, row) -> new Object[] {Values.read(batch.column(0), row)});
      for (@Nullable Object[] row = point.next(); row != null; row = point.next()) {
        attributes.put(column, row[0]);
      }
    }
    return attributes.get(column);
  }

  /** Makes rows of a layout from batches of this device's series. */
  final class Reading {
    private final List<Series> series = new ArrayList<>();
    private final int[] slots;
    private final int timeSlot;
    private final @Nullable Object[] constants;

    private Reading(Layout layout) {
      constants = layout.constants(DeviceSource.this);
      timeSlot = layout.slotOf(table.time());
      slots = new int[constants.length];
      for (int slot = 0; slot < constants.length; slot++) {
        int column = layout.columns().get(slot);
        Series field = table.column(column).role() == Role.FIELD ? device.series(column) : null;
        if (field != null) {
          slots[series.size()] = slot;
          series.add(field);
        }
      }
    }

    /** Returns the series that the first columns of a batch must be. */
    List<Series> series() {
      return series;
    }

    @Nullable Object[] row(Batch batch, int index) {
      @Nullable Object[] row = withoutFields(batch, index);
      for (int i = 0; i < series.size(); i++) {
        row[slots[i]] = Values.read(batch.column(i), index);
      }
      return row;
    }

    private @Nullable Object[] withoutFields(Batch batch, int index) {
      @Nullable Object[] row = constants.clone();
      if (timeSlot >= 0 && batch.hasTime()) {
        row[timeSlot] = batch.time(index);
      }
      return row;
    }
  }

  Reading reading(Layout layout) {
    return new Reading(layout);
  }

  @Override
  public RowStream rows(Layout layout, boolean descending, long limit) {
    return rows(layout, where.on(this), descending, limit);
  }

  private RowStream rows(Layout layout, Condition condition, boolean descending, long limit) {
    Reading reading = reading(layout);
    List<Select> columns = new ArrayList<>();
    reading.series().forEach(series -> columns.add(Select.of(series)));
    columns.add(Select.of(device.rowSeries()));
    Query query = Query.select(columns).where(condition).limit(limit);
    return work.query(descending ? query.descending() : query, reading::row);
  }

  /** Where it can, this lets the typed query aggregate, which then reads statistics for points. */
  @Override
  public RowStream partials(Grouping grouping) {
    Condition condition = where.on(this);
    long[] ranges = condition.timeRanges();
    if (ranges.length == 0) {
      return () -> null;
    } else if (!grouping.isOfSeries()) {
      return Source.super.partials(grouping);
    }
    Bins bins = grouping.bins();
    long last = ranges[ranges.length - 1];
    if (bins == null || last < Long.MAX_VALUE) {
      return aggregated(grouping, condition, ranges[0], last + 1);
    }
    // Windows exclude their end, and no time comes after the last.
    Condition atLast = condition.and(Condition.time(Comparison.EQUAL, last));
    List<Supplier<RowStream>> parts =
        List.of(
            () -> aggregated(grouping, condition, ranges[0], last),
            () -> rows(grouping.input(), atLast, false, 1).map(grouping::partial));
    return RowStream.each(parts, Supplier::get);
  }

  private RowStream aggregated(Grouping grouping, Condition condition, long start, long end) {
    List<Select> columns = new ArrayList<>();
    columns.add(Select.of(Aggregate.MAX_TIME, device.rowSeries()));
    List<Fold> folds = grouping.folds();
    int[] firstColumns = new int[folds.size()];
    for (int i = 0; i < firstColumns.length; i++) {
      List<Select> own = folds.get(i).selects(device);
      firstColumns[i] = own.isEmpty() ? -1 : columns.size();
      columns.addAll(own);
    }
    Query query = Query.select(columns).where(condition);
    Bins bins = grouping.bins();
    Reading reading = reading(grouping.input());
    return work.query(
        bins == null ? query : query.windows(bins.windows(start, end)),
        (batch, index) -> {
          if (batch.column(0).isNull(index)) {
            return null;
          }
          @Nullable Object[] state = grouping.start(reading.withoutFields(batch, index));
          for (int i = 0; i < firstColumns.length; i++) {
            if (firstColumns[i] >= 0) {
              folds.get(i).load(state, batch, firstColumns[i], index);
            }
          }
          return state;
        });
  }
}
