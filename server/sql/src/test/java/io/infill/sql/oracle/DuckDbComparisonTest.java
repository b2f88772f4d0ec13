package io.infill.sql.oracle;

import static org.junit.jupiter.api.Assertions.assertAll;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.sql.SqlExecutor;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

/**
 * Seeded random queries, which must give DuckDB's answers. {@code -Dinfill.random.queries=n} asks
 * more, and {@code -Dinfill.random.seed=n} others.
 */
class DuckDbComparisonTest {
  private static final int QUERIES = Integer.getInteger("infill.random.queries", 60);
  private static final long SEED = Long.getLong("infill.random.seed", 1);

  @TempDir Path folder;

  @Test
  void smallTables() throws SQLException {
    compare(Settings.defaults(), 120, 40, QUERIES);
  }

  @Test
  void tablesThatDoNotFitInMemory() throws SQLException {
    compare(Settings.defaults().with("query_memory", "1m"), 12_000, 4_000, QUERIES / 10);
  }

  private void compare(Settings settings, int rows, int times, int count) throws SQLException {
    Random random = new Random(SEED);
    RandomQueries queries = new RandomQueries(random);
    try (Database database = Database.open(folder, settings.with("memory", "32m"));
        Twins twins = new Twins(new SqlExecutor(database).newSession(), random)) {
      twins.addTable("t", rows, times);
      twins.addTable("u", rows / 2, times);
      List<Executable> checks = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        String sorted = queries.sorts();
        checks.add(() -> twins.compare(sorted, true));
        for (String sql :
            List.of(
                queries.expressions(),
                queries.groups(),
                queries.joins(),
                queries.asOfJoins(),
                queries.subqueries(),
                queries.sets(),
                queries.windows())) {
          checks.add(() -> twins.compare(sql, false));
        }
      }
      assertAll(checks);
    }
  }
}
