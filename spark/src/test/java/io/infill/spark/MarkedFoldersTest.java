package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MarkedFoldersTest {
  private static final String GRID = "timeType=long every=1ms start=0 end=6 fill=previous";

  @Test
  void badPointsAreGoneAndTimeOffIsNotFilled(@TempDir Path folder) {
    try (Database db = Database.open(folder)) {
      SqlSession session = new SqlExecutor(db).newSession();
      session.update("insert into root.s.d(time, v) values (0, 1), (1, 99), (5, 2)");
      session.update("create table m (time timestamp time, id string tag, v double field)");
      session.update("insert into m values (0, 'a', 1), (1, 'a', 99), (5, 'a', 2)");
      db.flush();
      for (String subject : new String[] {"root.s.d.v", "m"}) {
        session.update("mark " + subject + " bad where v = 99");
        session.update("mark " + subject + " off at 3");
      }
      check(folder); // The marks are in the log.
      db.compact();
      check(folder);
    }
  }

  private static void check(Path folder) {
    assertThat(lines(load("timeType=long", folder).select("time", "value").sort("time")))
        .containsExactly("0 1.0", "5 2.0");
    String[] filled = {"1.0", "1.0", "1.0", "null", "null", "2.0"};
    assertThat(lines(load(GRID, folder).where("time < 6").sort("time").select("value")))
        .containsExactly(filled);
    assertThat(lines(load(GRID + " table=m", folder).where("time < 6").sort("time").select("v")))
        .containsExactly(filled);
  }
}
