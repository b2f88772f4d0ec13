package io.infill.fill.table;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table that share their tags.
 *
 * @param rowSeries has a point for each row, so that a row exists even if all its fields are null
 */
public record TableDevice(Snapshot snapshot, Table table, Series rowSeries) {
  /** The measurement of the row series. No column has it, as theirs are in lower case. */
  public static final String ROW = ReservedNames.ROW;

  /** The time of the one point that holds an attribute. */
  public static final long ATTRIBUTE_TIME = 0;

  /** The levels above the tags: root, the reserved one, the database and the table. */
  private static final int GROUP_LEVELS = 4;

  /** Visits at least those devices whose first tags have these values. It reads no file. */
  public static void forEach(
      Snapshot snapshot, Table table, List<Object> firstTags, Consumer<TableDevice> visitor) {
    String path = TagLevels.path(table, new ArrayList<>(firstTags), new HashMap<>());
    Reserved.forEachDevice(
        snapshot, path, rows -> visitor.accept(new TableDevice(snapshot, table, rows)));
  }

  /** Returns the device that has these values for all its tags. */
  public static Optional<TableDevice> find(
      Snapshot snapshot, Table table, List<? extends @Nullable Object> tags) {
    String path = TagLevels.path(table, new ArrayList<>(tags), new HashMap<>());
    return Optional.ofNullable(Reserved.find(snapshot, path, ROW))
        .map(rows -> new TableDevice(snapshot, table, rows));
  }

  /** Returns what is equal for two devices' paths if their tags at some places are. */
  public static List<String> tagLevels(String device, List<Integer> places) {
    List<String> levels = SeriesPath.parse(device).levels();
    return places.stream()
        .map(place -> GROUP_LEVELS + place)
        .map(level -> level < levels.size() ? levels.get(level) : TagLevels.NULL)
        .toList();
  }

  /** Returns whether a series is that of a device's rows. */
  public static boolean isRows(Series series) {
    return series.measurement().equals(ROW) && ReservedNames.holds(series.device());
  }

  /** Returns the values of the tags, in their order. */
  public @Nullable Object[] tags() {
    @Nullable Object[] tags = new Object[table.tags().size()];
    List<String> levels = SeriesPath.parse(rowSeries.device()).levels();
    Map<String, String> properties = snapshot.properties(rowSeries);
    for (int i = GROUP_LEVELS; i < levels.size(); i++) {
      int column = table.tags().get(i - GROUP_LEVELS);
      tags[i - GROUP_LEVELS] =
          TagLevels.value(table.column(column).type(), levels.get(i), properties);
    }
    return tags;
  }

  /** Returns the series of a field or an attribute, if it was ever written. */
  public @Nullable Series series(int column) {
    boolean isAttribute = table.column(column).role() == TableColumn.Role.ATTRIBUTE;
    Series apart = isAttribute ? Reserved.find(snapshot, attributePath(column)) : null;
    // Format 1 kept attributes among the fields.
    return apart != null
        ? apart
        : Reserved.find(snapshot, rowSeries.device(), measurement(table.column(column)));
  }

  String attributePath(int column) {
    return table.name().attributesOf(pathOf(column));
  }

  private String pathOf(int column) {
    return rowSeries.device() + '.' + SeriesPath.quote(measurement(table.column(column)));
  }

  public static String measurement(Table.Column column) {
    return TableName.fold(column.name());
  }
}
