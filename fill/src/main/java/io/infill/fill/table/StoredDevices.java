package io.infill.fill.table;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table as a scan reads it. The list of all its devices is kept from one statement to the next.
 */
public final class StoredDevices implements StoredTable {
  private final Context context;
  private final TableCaches caches;
  private final Table table;

  /** All devices, once the statement has asked for them. */
  private @Nullable Devices all;

  private StoredDevices(Context context, TableCaches caches, Table table) {
    this.context = context;
    this.caches = caches;
    this.table = table;
  }

  /** Returns a table that must exist. */
  public static StoredDevices of(Context context, TableName name) {
    TableCaches caches = TableCaches.of(context.database());
    return new StoredDevices(context, caches, caches.table(context.snapshot(), name));
  }

  public Table table() {
    return table;
  }

  @Override
  public String name() {
    return table().name().toString();
  }

  @Override
  public List<DataType> types() {
    return table.types();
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
  public synchronized Devices devices(List<Vector> firstTags) {
    if (!firstTags.isEmpty()) {
      List<Object> pinned =
          firstTags.stream()
              .map(tag -> tag.isText() ? tag.text(0) : Values.ofBits(tag.type(), tag.bits(0)))
              .toList();
      return view(ListedDevices.of(context, table, pinned, memory()), false);
    }
    if (all == null) {
      all = listAll();
    }
    return all;
  }

  private Memory memory() {
    return context.memory("the list of its devices");
  }

  private Devices listAll() {
    ListedDevices known = caches.devices(context.snapshot(), table);
    if (known != null) {
      return view(known, true);
    }
    Memory memory = memory();
    ListedDevices list = ListedDevices.of(context, table, List.of(), memory);
    boolean kept = caches.keep(table.name(), list);
    if (kept) {
      memory.release();
    }
    return view(list, kept);
  }

  private Devices view(ListedDevices list, boolean kept) {
    Snapshot snapshot = context.snapshot();
    // Threads that race only ask the cache twice.
    boolean[] asked = new boolean[kept ? table.width() : 0];
    return new Devices() {
      @Override
      public Chunk tags() {
        return list.tags();
      }

      @Override
      public @Nullable Series series(int device, int column) {
        if (kept && !asked[column]) {
          asked[column] = true;
          caches.widen(table.name(), list, column);
        }
        return list.series(snapshot, device, column);
      }
    };
  }
}
