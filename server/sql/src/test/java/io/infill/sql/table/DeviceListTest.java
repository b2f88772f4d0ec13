package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.cache.Caches;
import io.infill.fill.Rows;
import io.infill.sql.Answer;
import io.infill.sql.SessionFixture;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** When a table's list of devices is kept, and what it may take. */
class DeviceListTest extends SessionFixture {
  private static final int BUDGET = 2 << 20;

  @Override
  protected Settings settings() {
    return Settings.defaults().with("query_memory", Integer.toString(BUDGET));
  }

  private Caches.Figures figures(String name) {
    return Caches.of(database).figures().stream()
        .filter(each -> each.name().equals(name))
        .findAny()
        .orElseThrow();
  }

  private void create(String table, int devices, String prefix) {
    session.execute("create table " + table + " (id string tag, v int32 field)");
    session.execute(
        IntStream.range(0, devices)
            .mapToObj(i -> "(1, '" + prefix + i + "', 1)")
            .collect(Collectors.joining(",", "insert into " + table + " values ", "")));
  }

  @Test
  void itOutlivesFlushesAndOtherTables() {
    create("t", 10, "d");
    for (int i = 0; i < 80; i++) {
      assertThat(cell("select count(v) from t")).isEqualTo(10L + i);
      session.execute("insert into t values (%d, 'd1', 1)".formatted(2 + i));
      session.execute("insert into root.g.d%d(time, s) values (1, 1)".formatted(i));
      create("other" + i, 1, "d");
      assertThat(cell("select count(v) from other" + i)).isEqualTo(1L);
      if (i % 20 == 0) {
        database.compact();
      }
    }
    assertThat(figures("table_devices").misses()).as("one for each table").isEqualTo(81);
    assertThat(figures("table_definitions").misses()).isEqualTo(81);
  }

  @Test
  void itFollowsEveryChangeOfItsOwnTable() {
    String[][] steps = {
      {"create table t (id string tag, a string attribute, v int32 field)", "[]"},
      {"insert into t(time, id) values (1, 'x')", "[[1, x, null, null]]"},
      {"insert into t(time, id, v) values (1, 'x', 2)", "[[1, x, null, 2]]"},
      {"insert into t(time, id, a) values (1, 'x', 'A')", "[[1, x, A, 2]]"},
      {"alter table t add column site string tag", "[[1, x, A, 2, null]]"},
      {"insert into t(time, id) values (1, 'w')", "[[1, w, null, null, null], [1, x, A, 2, null]]"},
      {"delete from t where id = 'x'", "[[1, w, null, null, null]]"},
      {"truncate t", "[]"}
    };
    for (String[] step : steps) {
      session.execute(step[0]);
      assertThat(rows("select * from t").toString()).as(step[0]).isEqualTo(step[1]);
    }
  }

  @Test
  void anOpenResultKeepsItsOwnDevices() {
    create("t", 2, "d");
    Rows before = executor.newSession().query("select id, v from t");
    session.execute("delete from t where id = 'd0'");
    assertThat(rows("select id, v from t")).containsExactly(List.of("d1", 1));
    assertThat(Answer.of(before).rows()).containsExactly(List.of("d0", 1), List.of("d1", 1));
  }

  @Test
  void listsStayWithinTheirBytes() {
    for (int i = 0; i < 4; i++) {
      create("t" + i, 3000, "d");
      assertThat(cell("select count(*) from t" + i)).isEqualTo(3000L);
      long bare = figures("table_devices").bytes();
      assertThat(cell("select count(v) from t" + i)).isEqualTo(3000L);
      assertThat(figures("table_devices").bytes()).isBetween(i == 0 ? bare + 1 : 1, BUDGET / 2L);
    }
    assertThat(figures("table_devices").evictions()).isPositive();
  }

  @Test
  void listingCountsAgainstTheBudget() {
    create("t", 300, "d".repeat(10_000));
    assertThat(refusal(Kind.LIMIT, "select count(*) from t"))
        .hasMessageContaining("the list of its devices");
    assertThat(cell("select v from t where id = '" + "d".repeat(10_000) + "7'")).isEqualTo(1);
  }
}
