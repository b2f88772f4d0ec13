package io.infill.fill.table;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.reserved.Reserved;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The databases and tables of one snapshot. */
public record TableCatalog(Snapshot snapshot) {
  private static final String DATABASE = "infill.database.";
  private static final String TABLE = "infill.table.";
  private static final String TTL = "infill.ttl.";

  static String key(String database) {
    return DATABASE + database;
  }

  static String key(TableName name) {
    return TABLE + name.levels();
  }

  static String ttlKey(String database) {
    return TTL + SeriesPath.quote(database);
  }

  static String ttlKey(TableName name) {
    return TTL + name.levels();
  }

  static OptionalLong parseTtl(@Nullable String stored) {
    return stored == null ? OptionalLong.empty() : OptionalLong.of(Long.parseLong(stored));
  }

  /** Returns the time to live, in ticks, that a database gives its new tables. */
  public OptionalLong ttl(String database) {
    return parseTtl(Reserved.metadata(snapshot, ttlKey(database)));
  }

  /** Returns the time to live of a table's rows, in ticks. */
  public OptionalLong ttl(TableName name) {
    return parseTtl(Reserved.metadata(snapshot, ttlKey(name)));
  }

  /** Returns the databases that were created or written to, in order. */
  public List<String> databases() {
    return snapshot.metadata(DATABASE).keySet().stream()
        .map(key -> key.substring(DATABASE.length()))
        .toList();
  }

  /** Refuses a database that does not exist. */
  public void requireDatabase(String database) {
    boolean builtIn =
        database.equals(TableName.DEFAULT_DATABASE)
            || database.equals(TableName.INFORMATION_SCHEMA);
    if (!builtIn && Reserved.metadata(snapshot, key(database)) == null) {
      throw noSuchDatabase(database);
    }
  }

  static InfillException noSuchDatabase(String database) {
    return new InfillException(
        Kind.NO_SUCH_STORAGE_GROUP, "Database " + database + " does not exist");
  }

  /** Returns the tables of a database, in the order of their names. */
  public List<Table> tables(String database) {
    String prefix = TABLE + SeriesPath.quote(database) + '.';
    List<Table> tables = new ArrayList<>();
    snapshot
        .metadata(prefix)
        .forEach(
            (key, text) -> {
              String table = SeriesPath.parse("root." + key.substring(prefix.length())).name();
              tables.add(TableFormat.read(new TableName(database, table), text));
            });
    tables.sort(Comparator.comparing(table -> table.name().table()));
    return tables;
  }

  public Optional<Table> find(TableName name) {
    return Optional.ofNullable(Reserved.metadata(snapshot, key(name)))
        .map(text -> TableFormat.read(name, text));
  }

  /** Returns a table that must exist. */
  public Table table(TableName name) {
    return find(name).orElseThrow(() -> noSuchTable(name));
  }

  public InfillException noSuchTable(TableName name) {
    requireDatabase(name.database());
    return TableProblem.missing(name);
  }
}
