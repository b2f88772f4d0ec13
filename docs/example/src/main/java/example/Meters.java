package example;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.sql.SqlExecutor;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;

/** A service that lives on one table, in a database that keeps nothing. */
public final class Meters {
  record Point(Instant time, double kw) {}

  record Peak(String meter, LocalDate day, double peakKw) {}

  public static void main(String[] args) {
    try (Database db = Database.inMemory(Settings.defaults())) {
      Instant noon = Instant.parse("2024-05-01T12:00:00Z");
      long start = db.precision().ticks(noon);

      TableHandle meters = TableHandle.of(db, "meters");
      TableBatch batch = meters.newBatch();
      batch.row(noon).tag("meter", "m1").field("kw", 7.5);
      batch
          .columns(new long[] {start, start + 120_000})
          .tag("meter", "m2")
          .field("kw", new double[] {20.0, 22.0});
      meters.write(batch);

      Series kw = meters.series("kw", Map.of("meter", "m2"));
      Query minutes = Query.select(kw).every(start, start + 120_000, 60_000).fill(Fill.linear());
      try (Stream<Point> points = new FillQueryExecutor(db).stream(minutes, Point.class)) {
        points.forEach(System.out::println); // ... Point[time=2024-05-01T12:01:00Z, kw=21.0] ...
      }

      String sql =
          "select meter, cast(time as date) as day, max(kw) as peak_kw from meters group by 1, 2";
      try (Stream<Peak> peaks = new SqlExecutor(db).newSession().stream(sql, Peak.class)) {
        peaks.forEach(System.out::println); // ... Peak[meter=m2, day=2024-05-01, peakKw=22.0]
      }
    }
  }
}
