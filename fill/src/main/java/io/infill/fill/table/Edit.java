package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Batch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.run.BudgetedWrite;
import io.infill.fill.run.Context;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One atomic change to tables, planned on a snapshot. The batch is refused if a definition that the
 * plan read has changed since, and the change is then planned again.
 */
public final class Edit {
  private static final int MAX_ATTEMPTS = 1_000;

  private final Author author;
  private final Database database;
  private final TableCaches caches;
  private final Snapshot snapshot;
  private final WriteBatch batch = Reserved.batch();
  private final Map<String, @Nullable String> seen = new HashMap<>();

  // What follows once the batch is written.
  private final List<String> warnings = new ArrayList<>();
  private final List<String> deletedFrom = new ArrayList<>();

  /** The devices of the latest deletion, which the next joins if it has the same ranges. */
  private List<String> deleting = List.of();

  private long[] deletingRanges = {};

  private @Nullable BudgetedWrite staged;

  /** Whether a failure now is the engine's refusal of the batch, and not the plan's own. */
  private boolean inEngine;

  private Edit(Author author, Snapshot snapshot) {
    this.author = author;
    database = author.database();
    caches = TableCaches.of(database);
    this.snapshot = snapshot;
  }

  /** Plans a change and writes it. The plan may be called again, so it must only fill the edit. */
  public static void apply(Author author, Consumer<Edit> plan) {
    for (int attempt = 1; ; attempt++) {
      Edit edit = new Edit(author, author.database().snapshot());
      try {
        edit.planAndWrite(plan);
      } catch (InfillException e) {
        if (attempt == MAX_ATTEMPTS || !edit.inEngine || !lostRace(e)) {
          throw e;
        }
        continue;
      }
      edit.warnings.forEach(author::warn);
      if (!edit.deletedFrom.isEmpty()) {
        ((Reserved.Owner) author.database()).forgetEmpty(edit.deletedFrom);
      }
      return;
    }
  }

  private void planAndWrite(Consumer<Edit> plan) {
    try {
      try (snapshot) {
        plan.accept(this);
      }
      inEngine = true;
      if (staged == null) {
        database.write(batch);
      } else {
        staged.commit();
      }
    } finally {
      if (staged != null) {
        staged.close();
      }
    }
  }

  /** Lets the edit grow to any size, under a statement's limits, by making room now and then. */
  public void stage(Context statement) {
    staged = new BudgetedWrite(statement, batch);
  }

  /** Moves the rows so far out of memory, if it is staged and they are many. */
  void makeRoom() {
    inEngine = true;
    if (staged != null) {
      staged.makeRoom();
    }
    inEngine = false;
  }

  /** Counts the points of a table for whose time the edit has a later one. Nothing may follow. */
  long overwritten(Table table, Predicate<String> measurements) {
    String group = table.name().group();
    String inside = group + '.';
    Predicate<String> devices = device -> device.startsWith(inside) || device.equals(group);
    inEngine = true;
    long count =
        staged == null
            ? Reserved.overwritten(batch, devices, measurements)
            : staged.overwritten(devices, measurements);
    inEngine = false;
    return count;
  }

  /** Values are checked while planning, so these refusals only mean that the plan is stale. */
  private static boolean lostRace(InfillException failure) {
    Kind kind = failure.kind();
    return kind == Kind.INVALID || kind == Kind.SERIES_EXISTS || kind == Kind.NO_SUCH_SERIES;
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  /** Tells the user something, if this plan is the one that is written. */
  public void warn(String warning) {
    warnings.add(warning);
  }

  /** Says that the change only removes or expires something, so that a full disk takes it. */
  public void markAsCleanup() {
    Reserved.markAsCleanup(batch);
  }

  Author author() {
    return author;
  }

  Database database() {
    return database;
  }

  WriteBatch batch() {
    return batch;
  }

  private @Nullable String read(String key) {
    if (!seen.containsKey(key)) {
      seen.put(key, Reserved.metadata(snapshot, key));
      batch.expectMetadata(key, seen.get(key));
    }
    return seen.get(key);
  }

  public Optional<Table> find(TableName name) {
    requireWritable(name.database());
    return Optional.ofNullable(read(TableCatalog.key(name))).map(text -> caches.parsed(name, text));
  }

  /** Returns a table that must exist. */
  public Table table(TableName name) {
    return find(name).orElseThrow(() -> new TableCatalog(snapshot).noSuchTable(name));
  }

  public boolean hasDatabase(String name) {
    requireWritable(name);
    return read(TableCatalog.key(name)) != null;
  }

  /**
   * Creates a database, or marks that its tables change. The new value is what stops a concurrent
   * DROP DATABASE from missing a table.
   */
  public void touchDatabase(String name) {
    read(TableCatalog.key(name));
    batch.putMetadata(TableCatalog.key(name), UUID.randomUUID().toString());
  }

  /** Removes a database that must exist, with its tables. */
  public void dropDatabase(String name) {
    if (!hasDatabase(name)) {
      throw TableCatalog.noSuchDatabase(name);
    }
    new TableCatalog(snapshot).tables(name).forEach(this::remove);
    batch.removeMetadata(TableCatalog.key(name)).removeMetadata(TableCatalog.ttlKey(name));
  }

  /** Creates a table that does not exist, and its database if need be. */
  public void create(Table table, OptionalLong ttl) {
    touchDatabase(table.name().database());
    batch.createStorageGroup(table.name().group());
    redefine(table);
    expire(table.name(), ttl);
  }

  /** Returns the time to live, in ticks, that a database gives its new tables. */
  public OptionalLong ttl(String database) {
    return TableCatalog.parseTtl(read(TableCatalog.ttlKey(database)));
  }

  /** Sets the time to live that a database gives its new tables. */
  public void setTtl(String database, OptionalLong ttl) {
    store(TableCatalog.ttlKey(database), ttl);
  }

  /** Sets the time to live of a table that exists. */
  public void setTtl(Table table, OptionalLong ttl) {
    if (ttl.isPresent()) {
      TableDevice.forEach(snapshot, table, List.of(), this::moveAttributes);
    }
    expire(table.name(), ttl);
  }

  private void expire(TableName name, OptionalLong ttl) {
    store(TableCatalog.ttlKey(name), ttl);
    ttl.ifPresentOrElse(
        ticks -> batch.setTtl(name.group(), ticks), () -> batch.unsetTtl(name.group()));
  }

  private void store(String key, OptionalLong ttl) {
    ttl.ifPresentOrElse(
        ticks -> batch.putMetadata(key, Long.toString(ticks)), () -> batch.removeMetadata(key));
  }

  /** Takes the attributes that still lie among a device's fields out of a TTL's reach. */
  private void moveAttributes(TableDevice device) {
    Table table = device.table();
    for (int i = 0; i < table.width(); i++) {
      Series old = table.column(i).role() == TableColumn.Role.ATTRIBUTE ? device.series(i) : null;
      if (old == null || !old.device().equals(device.rowSeries().device())) {
        continue;
      }
      String apart = attributesOf(table, old.device());
      // This fails if a write gives the attribute a newer value meanwhile.
      batch.createSeries(device.attributePath(i), old.type());
      try (Rows rows = new FillQueryExecutor(database).run(Query.select(old), snapshot)) {
        Batch point = rows.next();
        if (point != null && old.type().isBytes()) {
          batch
              .row(apart, TableDevice.ATTRIBUTE_TIME)
              .addBytes(old.measurement(), old.type(), point.column(0).bytes(0));
        } else if (point != null) {
          batch
              .row(apart, TableDevice.ATTRIBUTE_TIME)
              .addBits(old.measurement(), old.type(), point.column(0).bits(0));
        }
      }
    }
  }

  /** Returns where a device's attributes go, and makes their storage group if need be. */
  String attributesOf(Table table, String device) {
    String key = attributesKey(table);
    if (read(key) == null) {
      batch.createStorageGroup(table.name().attributeGroup()).putMetadata(key, "");
      seen.put(key, "");
    }
    return table.name().attributesOf(device);
  }

  private void dropAttributes(Table table) {
    if (read(attributesKey(table)) != null) {
      batch.dropStorageGroup(table.name().attributeGroup()).removeMetadata(attributesKey(table));
    }
  }

  static String attributesKey(Table table) {
    return "infill.attributes." + table.name().levels();
  }

  public void redefine(Table table) {
    batch.putMetadata(TableCatalog.key(table.name()), TableFormat.write(table));
  }

  public void drop(Table table) {
    touchDatabase(table.name().database());
    remove(table);
  }

  private void remove(Table table) {
    caches.forget(table.name());
    batch.dropStorageGroup(table.name().group()).removeMetadata(TableCatalog.key(table.name()));
    batch.removeMetadata(TableCatalog.ttlKey(table.name()));
    dropAttributes(table);
  }

  /** Removes every row and device. */
  public void truncate(Table table) {
    batch.dropStorageGroup(table.name().group()).createStorageGroup(table.name().group());
    expire(table.name(), TableCatalog.parseTtl(read(TableCatalog.ttlKey(table.name()))));
    dropAttributes(table);
  }

  /**
   * Deletes a device's rows in some sorted, inclusive ranges, given as from, to, from, to… The
   * devices of one edit must be of one table. One that is left without rows is forgotten.
   */
  public void delete(TableDevice device, long[] ranges) {
    if (ranges.length == 0) {
      return;
    }
    if (!Arrays.equals(ranges, deletingRanges)) {
      deleting = new ArrayList<>();
      deletingRanges = ranges;
      // Format 1 kept attributes among the fields.
      Reserved.deleteRows(batch, deleting, device.table().attributes(), ranges);
    }
    deleting.add(device.rowSeries().device());
    deletedFrom.add(device.rowSeries().device());
  }

  /** Returns a table that has some columns, creating it or adding to it as needed. */
  public Table provide(TableName name, List<TableColumn> wanted) {
    Optional<Table> found = find(name);
    Table before = found.orElseGet(() -> new Table(name, List.of(Table.Column.time()), ""));
    List<Table.Column> missing = new ArrayList<>();
    for (TableColumn column : wanted) {
      int index = before.find(column.name());
      if (index < 0) {
        missing.add(Table.Column.of(column));
      } else {
        before.requireRole(index, column.role());
      }
    }
    Table after = missing.isEmpty() ? before : before.with(missing);
    if (found.isEmpty()) {
      create(after, ttl(name.database()));
    } else if (!missing.isEmpty()) {
      redefine(after);
    }
    return after;
  }

  private static void requireWritable(String database) {
    if (database.equals(TableName.INFORMATION_SCHEMA)) {
      throw invalid("The database information_schema can only be read");
    }
  }
}
