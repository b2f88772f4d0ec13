package io.infill.fill.table;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a table lies on series, for code that writes or cuts up folders without a session. */
public record TableLayout(Table table) {
  /** Finds a series of a folder, or else creates it. */
  public interface SeriesMaker {
    Series provide(
        String device, String measurement, DataType type, Map<String, String> properties);
  }

  /** Reads what {@link #definition} gave. */
  public static TableLayout parse(TableName name, String definition) {
    return new TableLayout(TableFormat.read(name, definition));
  }

  public String definition() {
    return TableFormat.write(table);
  }

  /** Returns the metadata key of the definition. */
  public String key() {
    return TableCatalog.key(table.name());
  }

  /** Returns what creates the table in a snapshot, or else gives it this definition. */
  public WriteBatch define(Snapshot snapshot) {
    WriteBatch batch = Reserved.batch().putMetadata(key(), definition());
    if (Reserved.metadata(snapshot, key()) == null) {
      batch.putMetadata(TableCatalog.key(table.name().database()), table.name().table());
      batch.createStorageGroup(table.name().group());
    }
    if (Reserved.metadata(snapshot, Edit.attributesKey(table)) == null) {
      batch.putMetadata(Edit.attributesKey(table), "");
      batch.createStorageGroup(table.name().attributeGroup());
    }
    return batch;
  }

  /** Returns the path of the device that has some values for the tags. */
  public String device(List<@Nullable Object> tags) {
    return TagLevels.path(table, tags, new HashMap<>());
  }

  /** Does the same, given the table's storage group, where all tags are texts. */
  public static String device(String group, String[] tags) {
    return TagLevels.path(group, tags);
  }

  /** Returns that device's series of a true for each row. */
  public Series provideRows(List<@Nullable Object> tags, SeriesMaker maker) {
    Map<String, String> longTags = new HashMap<>();
    String device = TagLevels.path(table, tags, longTags);
    return maker.provide(device, TableDevice.ROW, DataType.BOOLEAN, longTags);
  }

  /** Returns the series of a field or an attribute of the device with a row series. */
  public Series provide(Series rows, int index, SeriesMaker maker) {
    Table.Column column = table.column(index);
    boolean isField = column.role() == TableColumn.Role.FIELD;
    String device = isField ? rows.device() : table.name().attributesOf(rows.device());
    return maker.provide(device, TableDevice.measurement(column), column.type(), Map.of());
  }

  /** Returns the row series of every device. */
  public List<Series> rowSeries(Snapshot snapshot) {
    List<Series> all = new ArrayList<>();
    Reserved.forEachDevice(snapshot, table.name().group(), all::add);
    return all;
  }
}
