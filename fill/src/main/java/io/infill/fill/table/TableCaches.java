package io.infill.fill.table;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import io.infill.engine.cache.Caches;
import io.infill.engine.reserved.Reserved;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The parsed definitions and the lists of devices that a database keeps. Safe for many threads. */
public final class TableCaches {
  private static final int ENTRY_BYTES = 512;
  private static final int COLUMN_BYTES = 256;

  private record Parsed(String text, Table table) {}

  private final Cache<TableName, Parsed> definitions;
  private final Cache<TableName, ListedDevices> lists;
  private final long listBytes;

  private TableCaches(Database database) {
    long budget = database.settings().queryMemory();
    listBytes = Math.min(Integer.MAX_VALUE, budget / 2);
    Caches caches = Caches.of(database);
    definitions =
        caches.create(
            "table_definitions",
            budget / 16,
            (name, parsed) ->
                ENTRY_BYTES + parsed.text.length() + COLUMN_BYTES * parsed.table.width());
    // Soft, since no query may fail for want of the heap that a list takes.
    lists =
        caches.<TableName, ListedDevices>create(
            "table_devices",
            listBytes,
            (name, list) -> (int) Math.min(Integer.MAX_VALUE, list.bytes()),
            Caffeine::softValues);
  }

  public static TableCaches of(Database database) {
    return Caches.of(database).shared(TableCaches.class, () -> new TableCaches(database));
  }

  /** Returns a table as a snapshot has it. */
  public Optional<Table> find(Snapshot snapshot, TableName name) {
    return Optional.ofNullable(Reserved.metadata(snapshot, TableCatalog.key(name)))
        .map(text -> parsed(name, text));
  }

  /** Returns a table that must exist. */
  public Table table(Snapshot snapshot, TableName name) {
    return find(snapshot, name).orElseThrow(() -> new TableCatalog(snapshot).noSuchTable(name));
  }

  /** Parsing a definition costs more than writing a row. */
  Table parsed(TableName name, String text) {
    Parsed known = definitions.getIfPresent(name);
    if (known == null || !known.text.equals(text)) {
      known = new Parsed(text, TableFormat.read(name, text));
      definitions.put(name, known);
    }
    return known.table;
  }

  /** Returns all devices of a table, if they are kept as a snapshot has them. */
  @Nullable ListedDevices devices(Snapshot snapshot, Table table) {
    // A stale list goes first, so that it counts as a miss and leaves room for the next.
    ListedDevices stale = lists.policy().getIfPresentQuietly(table.name());
    if (stale != null && !stale.isOf(snapshot, table)) {
      lists.asMap().remove(table.name(), stale);
    }
    ListedDevices known = lists.getIfPresent(table.name());
    return known != null && known.isOf(snapshot, table) ? known : null;
  }

  /** Keeps a list, unless it is larger than the cache. */
  boolean keep(TableName name, ListedDevices list) {
    boolean fits = list.bytes() <= listBytes;
    if (fits) {
      lists.put(name, list);
    }
    return fits;
  }

  /** Lets a list remember the series of a column too, if there is room. */
  void widen(TableName name, ListedDevices list, int column) {
    if (list.tryRemember(column, listBytes)) {
      // This weighs it again.
      lists.asMap().replace(name, list, list);
    }
  }

  void forget(TableName name) {
    definitions.invalidate(name);
    lists.invalidate(name);
  }
}
