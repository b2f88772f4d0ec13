package io.infill.fill.table;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.reserved.Reserved;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a table lies on series, for code that writes or cuts up folders without a session. */
public record TableLayout(Table table) {
  /** The measurement of the series that has a point for each row. */
  public static final String ROW = TableDevice.ROW;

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

  /** Returns a device's path, and adds the properties that its row series needs. */
  public String device(List<@Nullable Object> tags, Map<String, String> properties) {
    return TagLevels.path(table, tags, properties);
  }

  /** Returns where the attributes of a device lie. */
  public String attributesOf(String device) {
    return table.name().attributesOf(device);
  }

  /** Returns the row series of every device. */
  public List<Series> rowSeries(Snapshot snapshot) {
    List<Series> all = new ArrayList<>();
    Reserved.forEachDevice(snapshot, table.name().group(), all::add);
    return all;
  }
}
