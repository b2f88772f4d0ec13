package io.infill.sql.client;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.table.Table;
import io.infill.fill.table.TableCatalog;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableDevice;
import io.infill.fill.table.TableName;
import io.infill.fill.table.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that share their tags, as one series for each field, for typed queries.
 *
 * @param key finds these rows again
 * @param time the name of the time column
 * @param fields those that were ever written; a series' measurement is its column's name
 */
public record TableSeries(
    String key, Name table, String time, List<Tag> tags, List<Series> fields) {
  /** The name of a table, without quotes. */
  public record Name(String database, String table) {}

  /** The value of a tag, as text. */
  public record Tag(String name, DataType type, @Nullable String text) {}

  /** Returns the tables of all databases, in order. */
  public static List<Name> tables(Snapshot snapshot) {
    TableCatalog schema = new TableCatalog(snapshot);
    return schema.databases().stream()
        .flatMap(database -> schema.tables(database).stream())
        .map(table -> new Name(table.name().database(), table.name().table()))
        .toList();
  }

  /** Visits the devices of a table, in the order in which they are stored. */
  public static void forEach(Snapshot snapshot, Name name, Consumer<TableSeries> visitor) {
    Table table = new TableCatalog(snapshot).table(new TableName(name.database, name.table));
    TableDevice.forEach(snapshot, table, List.of(), device -> visitor.accept(of(device)));
  }

  private static TableSeries of(TableDevice device) {
    Table table = device.table();
    @Nullable Object[] values = device.tags();
    List<Tag> tags = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      Table.Column tag = table.column(table.tags().get(i));
      Object value = values[i];
      tags.add(
          new Tag(tag.name(), tag.type(), value == null ? null : Values.text(tag.type(), value)));
    }
    return new TableSeries(
        device.rowSeries().device().substring(ReservedNames.ROOT.length() + 1),
        new Name(table.name().database(), table.name().table()),
        table.column(table.time()).name(),
        tags,
        IntStream.range(0, table.width())
            .filter(column -> table.column(column).role() == TableColumn.Role.FIELD)
            .boxed()
            .flatMap(column -> Optional.ofNullable(device.series(column)).stream())
            .toList());
  }

  /** Returns the rows with a key, if there still are any. */
  public static Optional<TableSeries> find(Snapshot snapshot, String key) {
    SeriesPath path = SeriesPath.parse(ReservedNames.ROOT + '.' + key);
    Series rows = Reserved.find(snapshot, path.child(TableDevice.ROW).toString());
    List<String> levels = path.levels();
    return rows == null || levels.size() < 4
        ? Optional.empty()
        : new TableCatalog(snapshot)
            .find(new TableName(levels.get(2), levels.get(3)))
            .map(table -> of(new TableDevice(snapshot, table, rows)));
  }
}
