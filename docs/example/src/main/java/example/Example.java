package example;

import io.infill.engine.Database;
import io.infill.fill.Batch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Rows;
import io.infill.fill.Sample;
import io.infill.sql.SqlExecutor;
import java.nio.file.Path;

public final class Example {
  public static void main(String[] args) {
    try (Database db = Database.open(Path.of(args[0]))) {
      db.write("root.plant.line1.temp", 1_000, 20.0);
      db.write("root.plant.line1.temp", 3_000, 22.0);
      db.flush();

      FillQueryExecutor fills = new FillQueryExecutor(db);
      Sample sample = fills.fill("root.plant.line1.temp", 2_000, Fill.linear());
      System.out.println("linear: " + sample.getDouble()); // linear: 21.0

      String sql = "select temp from root.plant.line1 where time in (1500, 2500) fill(previous)";
      try (Rows rows = new SqlExecutor(db).newSession().query(sql)) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          for (int row = 0; row < batch.size(); row++) {
            System.out.println(batch.time(row) + ": " + batch.column(0).get(row)); // 1500: 20.0 ...
          }
        }
      }
    }
  }
}
