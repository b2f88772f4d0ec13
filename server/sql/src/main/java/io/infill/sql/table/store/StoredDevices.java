package io.infill.sql.table.store;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.query.run.Context;
import io.infill.query.scan.StoredTable;
import io.infill.query.vector.Chunk;
import io.infill.query.vector.Ordering;
import io.infill.query.vector.Vector;
import io.infill.sql.table.TableColumn;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A table as a scan reads it. The list of all its devices, with their tags and series, is kept from
 * one statement to the next for as long as the schema stays the same and memory allows.
 */
public final class StoredDevices implements StoredTable {
  static final int MOST_CACHED = 64;

  /** What a device takes while it is listed, besides its tags. */
  private static final int DEVICE_BYTES = 48;

  private final Context context;
  private final Known known;

  /** What is known of a table in one schema. */
  private static final class Known {
    final WeakReference<Object> schema;
    final Table table;
    final List<DataType> types;
    volatile SoftReference<@Nullable Listed> all = new SoftReference<>(null);

    Known(Object schema, Table table) {
      this.schema = new WeakReference<>(schema);
      this.table = table;
      types = table.columns().stream().map(Table.Column::type).toList();
    }
  }

  /**
   * Devices in the order of their tags. A series that is looked for and missing is the row series.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Listed(
      Chunk tags, Series[] rows, AtomicReferenceArray<@Nullable Series @Nullable []> columns) {}

  private StoredDevices(Context context, Known known) {
    this.context = context;
    this.known = known;
  }

  /** Returns a table that must exist. The cache is that of the statement's executor. */
  @SuppressWarnings("ReferenceEquality") // That is how a stamp is compared.
  public static StoredDevices of(Context context, Map<Object, Object> cache, TableName name) {
    Object schema = Reserved.schemaStamp(context.snapshot());
    if (cache.get(name) instanceof Known cached && cached.schema.get() == schema) {
      return new StoredDevices(context, cached);
    }
    Known fresh = new Known(schema, new Schema(context.snapshot()).table(name));
    if (cache.size() >= MOST_CACHED) {
      cache.clear();
    }
    cache.put(name, fresh);
    return new StoredDevices(context, fresh);
  }

  public Table table() {
    return known.table;
  }

  @Override
  public String name() {
    return table().name().toString();
  }

  @Override
  public List<DataType> types() {
    return known.types;
  }

  @Override
  public int time() {
    return table().time();
  }

  @Override
  public List<Integer> tags() {
    return table().tags();
  }

  @Override
  public boolean isAttribute(int column) {
    return table().column(column).role() == TableColumn.Role.ATTRIBUTE;
  }

  @Override
  public Devices devices(List<Vector> firstTags) {
    Snapshot snapshot = context.snapshot();
    Listed all = firstTags.isEmpty() ? known.all.get() : null;
    Listed listed = all != null ? all : list(snapshot, firstTags);
    if (all == null && firstTags.isEmpty()) {
      known.all = new SoftReference<>(listed);
    }
    return new Devices() {
      @Override
      public Chunk tags() {
        return listed.tags;
      }

      @Override
      public @Nullable Series series(int device, int column) {
        return column == time() ? listed.rows[device] : find(snapshot, listed, device, column);
      }
    };
  }

  /** Threads may race to fill an entry, but only ever with the same series. */
  @SuppressWarnings("ReferenceEquality")
  private @Nullable Series find(Snapshot snapshot, Listed listed, int device, int column) {
    @Nullable Series[] found = listed.columns.get(column);
    if (found == null) {
      found = new Series[listed.rows.length];
      listed.columns.set(column, found);
    }
    Series rows = listed.rows[device];
    Series series = found[device];
    if (series == null) {
      series = Objects.requireNonNullElse(new Device(snapshot, table(), rows).series(column), rows);
      found[device] = series;
    }
    return series == rows ? null : series;
  }

  private Listed list(Snapshot snapshot, List<Vector> firstTags) {
    List<Object> pinned =
        firstTags.stream()
            .map(tag -> tag.isText() ? tag.text(0) : Values.ofBits(tag.type(), tag.bits(0)))
            .toList();
    List<Device> devices = new ArrayList<>();
    if (!pinned.isEmpty() && pinned.size() == tags().size()) {
      Device.find(snapshot, table(), pinned).ifPresent(devices::add);
    } else {
      Device.forEach(snapshot, table(), pinned, devices::add);
    }
    Vector[] columns = Chunk.nulls(types());
    tags().forEach(tag -> columns[tag] = Vector.allocate(types().get(tag), devices.size()));
    for (int i = 0; i < devices.size(); i++) {
      context.check();
      @Nullable Object[] values = devices.get(i).tags();
      for (int tag = 0; tag < values.length; tag++) {
        Vector column = columns[tags().get(tag)];
        if (values[tag] instanceof byte[] text) {
          column.setText(i, text, Vector.STORED);
        } else if (values[tag] != null) {
          column.set(i, Values.bits(column.type(), Objects.requireNonNull(values[tag])));
        }
      }
    }
    Chunk rows = new Chunk(devices.size(), columns);
    if (devices.size() == 1) {
      return new Listed(
          rows,
          new Series[] {devices.get(0).rowSeries()},
          new AtomicReferenceArray<>(columns.length));
    }
    context.memory("the list of its devices").hold((long) devices.size() * DEVICE_BYTES);
    int[] order =
        new Ordering(tags().stream().map(tag -> new Ordering.Key(tag, false, false)).toList())
            .sort(rows, context::check);
    return new Listed(
        rows.select(order, order.length).compact(),
        Arrays.stream(order).mapToObj(i -> devices.get(i).rowSeries()).toArray(Series[]::new),
        new AtomicReferenceArray<>(columns.length));
  }
}
