package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.sql.SqlExecutor;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Spells Spark's rows and the embedded engine's alike, sorted. Times must be ticks. */
final class Answers {
  private Answers() {}

  static Database readOnly(Path folder) {
    return Database.open(folder, Settings.defaults().with("read_only", "true"));
  }

  private static String spell(Object value) {
    if (value instanceof LocalDate day) {
      return day.format(DateTimeFormatter.BASIC_ISO_DATE).replaceFirst("^0+", "");
    }
    return value instanceof byte[] blob ? HexFormat.of().formatHex(blob) : String.valueOf(value);
  }

  private static List<String> lines(Dataset<Row> rows, boolean withNulls) {
    return rows.collectAsList().stream()
        .map(
            row ->
                IntStream.range(0, row.size())
                    .filter(column -> withNulls || !row.isNullAt(column))
                    .mapToObj(column -> spell(row.get(column)))
                    .collect(Collectors.joining(" ")))
        .sorted()
        .toList();
  }

  static List<String> ofTable(Dataset<Row> rows) {
    return lines(rows, true);
  }

  /** Returns path, time and, unless it is null, the value. */
  static List<String> ofPoints(Dataset<Row> rows) {
    return lines(rows.drop("folder", "filled"), false);
  }

  static List<String> ofPoints(Database db, Function<Series, Query> query) {
    List<String> lines = new ArrayList<>();
    try (Snapshot snapshot = db.snapshot()) {
      for (Series series : snapshot.listSeries(PathPattern.parse("root.**"))) {
        try (Rows rows = new FillQueryExecutor(db).run(query.apply(series))) {
          for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
            for (int row = 0; row < batch.size(); row++) {
              Object value = batch.column(0).get(row);
              lines.add(series + " " + batch.time(row) + (value == null ? "" : " " + spell(value)));
            }
          }
        }
      }
    }
    return lines.stream().sorted().toList();
  }

  static List<String> ofSql(Database db, String sql) {
    List<String> lines = new ArrayList<>();
    try (Rows rows = new SqlExecutor(db).newSession().query(sql)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          int at = row;
          lines.add(
              (batch.hasTime() ? batch.time(row) + " " : "")
                  + batch.columns().stream()
                      .map(cells -> spell(cells.get(at)))
                      .collect(Collectors.joining(" ")));
        }
      }
    }
    return lines.stream().sorted().toList();
  }
}
