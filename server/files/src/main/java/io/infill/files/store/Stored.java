package io.infill.files.store;

import static java.util.stream.Collectors.joining;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.ObjIntConsumer;

/** Asks a database, here or on a server, what it holds of a device. */
public final class Stored {
  private final SqlStore store;

  /** Asks through a store, which stays the caller's. */
  public Stored(SqlStore store) {
    this.store = store;
  }

  /** Spells a path so that no level can be taken for a keyword or a number. */
  public static String path(String path) {
    List<String> levels = SeriesPath.parse(path).levels();
    return levels.stream().skip(1).map(level -> "." + name(level)).collect(joining("", "root", ""));
  }

  /** Spells any text as one name in a statement. */
  public static String name(String text) {
    return '`' + text.replace("`", "``") + '`';
  }

  /** Returns the type of each measurement that a device has. */
  public Map<String, DataType> types(String device) {
    Map<String, DataType> types = new HashMap<>();
    try (Rows rows = query("SHOW TIMESERIES " + path(device) + ".*")) {
      int typeColumn = column(rows, "DataType");
      forEach(
          rows,
          (batch, row) ->
              types.put(
                  SeriesPath.parse(batch.column(0).getString(row)).name(),
                  DataType.valueOf(batch.column(typeColumn).getString(row))));
    }
    return types;
  }

  /** Counts the points of all the device's series within a tally's range. */
  public long count(DeviceTally tally) {
    if (tally.first() > tally.last()) {
      return 0;
    }
    return sum("SELECT count(*) FROM " + path(tally.device()) + within(tally));
  }

  /** Adds up the cells of a query that gives counts. */
  public long sum(String statement) {
    LongSummaryStatistics counts = new LongSummaryStatistics();
    try (Rows rows = query(statement)) {
      forEach(
          rows,
          (batch, row) -> {
            for (Cells cells : batch.columns()) {
              counts.accept(cells.getLong(row));
            }
          });
    }
    return counts.getSum();
  }

  static String within(DeviceTally tally) {
    return " WHERE time >= " + tally.first() + " AND time <= " + tally.last();
  }

  /** Runs a query. */
  public Rows query(String statement) {
    return store.execute(statement).orElseThrow();
  }

  static int column(Rows rows, String title) {
    for (int i = 0; i < rows.columns().size(); i++) {
      if (rows.columns().get(i).name().equalsIgnoreCase(title)) {
        return i;
      }
    }
    throw new IllegalStateException("The answer has no column " + title + ": " + rows.columns());
  }

  /** Gives each row of a result. */
  public static void forEach(Rows rows, ObjIntConsumer<Batch> action) {
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      for (int row = 0; row < batch.size(); row++) {
        action.accept(batch, row);
      }
    }
  }
}
