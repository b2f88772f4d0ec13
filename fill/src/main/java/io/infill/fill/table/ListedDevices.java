package io.infill.fill.table;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Some devices of a table in the order of their tags. It serves every snapshot in which the table
 * has the same columns and series, and holds none. Safe for many threads.
 */
final class ListedDevices {
  private static final int SERIES_BYTES = 40;
  private static final int COLUMN_BYTES = 64;

  /** What a device takes besides while it is sorted. */
  private static final int SORTED_BYTES = 16;

  /** The versions of a table's two storage groups. */
  private record Version(@Nullable Object rows, @Nullable Object attributes) {
    static Version of(Snapshot snapshot, Table table) {
      return new Version(
          Reserved.version(snapshot, table.name().group()),
          Reserved.version(snapshot, table.name().attributeGroup()));
    }
  }

  private final Table table;
  private final Version version;
  private final Chunk tags;
  private final Series[] rows;

  /** The series that were looked for, by column. One that is missing is the row series. */
  private final AtomicReferenceArray<@Nullable Series @Nullable []> columns;

  private volatile long bytes;

  private ListedDevices(Snapshot snapshot, Table table, Chunk tags, Series[] rows) {
    this.table = table;
    this.version = Version.of(snapshot, table);
    this.tags = tags;
    this.rows = rows;
    columns = new AtomicReferenceArray<>(table.width());
    bytes = tags.bytes() + (long) SERIES_BYTES * rows.length + (long) COLUMN_BYTES * table.width();
  }

  /**
   * Lists at least the devices whose first tags have some values. The memory is left holding them.
   */
  static ListedDevices of(Context context, Table table, List<Object> firstTags, Memory memory) {
    Snapshot snapshot = context.snapshot();
    List<Series> found = new ArrayList<>();
    long each = SERIES_BYTES + SORTED_BYTES + 2L * Chunk.CELL_BYTES * table.tags().size();
    if (!firstTags.isEmpty() && firstTags.size() == table.tags().size()) {
      TableDevice.find(snapshot, table, firstTags)
          .ifPresent(device -> found.add(device.rowSeries()));
    } else {
      TableDevice.forEach(
          snapshot,
          table,
          firstTags,
          device -> {
            found.add(device.rowSeries());
            if (found.size() % Chunk.ROWS == 0) {
              context.check();
              memory.hold(each * found.size());
            }
          });
    }
    Chunk tags = readTags(context, table, found, memory, each * found.size());
    if (found.size() < 2) {
      return new ListedDevices(snapshot, table, tags, found.toArray(Series[]::new));
    }
    int[] order =
        new Ordering(table.tags().stream().map(tag -> new Ordering.Key(tag, false, false)).toList())
            .sort(tags, context::check);
    ListedDevices list =
        new ListedDevices(
            snapshot,
            table,
            tags.select(order, order.length).compact(),
            Arrays.stream(order).mapToObj(found::get).toArray(Series[]::new));
    memory.hold(list.bytes);
    return list;
  }

  private static Chunk readTags(
      Context context, Table table, List<Series> rows, Memory memory, long held) {
    Vector[] columns = Chunk.nulls(table.types());
    table
        .tags()
        .forEach(tag -> columns[tag] = Vector.allocate(table.column(tag).type(), rows.size()));
    long bytes = held;
    for (int i = 0; i < rows.size(); i++) {
      context.check();
      @Nullable Object[] values = new TableDevice(context.snapshot(), table, rows.get(i)).tags();
      for (int tag = 0; tag < values.length; tag++) {
        Vector column = columns[table.tags().get(tag)];
        if (values[tag] instanceof byte[] text) {
          column.setText(i, text, Vector.STORED);
          bytes += column.textBytes(i, i + 1);
        } else if (values[tag] != null) {
          column.set(i, Values.bits(column.type(), Objects.requireNonNull(values[tag])));
        }
      }
      if (i > 0) {
        memory.hold(bytes);
      }
    }
    return new Chunk(rows.size(), columns);
  }

  boolean isOf(Snapshot snapshot, Table now) {
    return version.equals(Version.of(snapshot, now)) && table.columns().equals(now.columns());
  }

  long bytes() {
    return bytes;
  }

  Chunk tags() {
    return tags;
  }

  private boolean remembers(int column) {
    return column == table.time() || columns.get(column) != null;
  }

  /** Starts to remember a column's series, unless that would take it past some bytes. */
  synchronized boolean tryRemember(int column, long most) {
    long grown = bytes + (long) SERIES_BYTES * rows.length;
    if (grown > most || remembers(column)) {
      return false;
    }
    columns.set(column, new Series[rows.length]);
    bytes = grown;
    return true;
  }

  /** Threads may race to fill an entry, but only ever with the same series. */
  @SuppressWarnings("ReferenceEquality")
  @Nullable Series series(Snapshot snapshot, int device, int column) {
    Series row = rows[device];
    if (column == table.time()) {
      return row;
    }
    @Nullable Series[] found = columns.get(column);
    Series series = found == null ? null : found[device];
    if (series == null) {
      series =
          Objects.requireNonNullElse(new TableDevice(snapshot, table, row).series(column), row);
      if (found != null) {
        found[device] = series;
      }
    }
    return series == row ? null : series;
  }
}
