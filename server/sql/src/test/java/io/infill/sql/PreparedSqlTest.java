package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.cache.Caches;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.sql.client.MarkedStatement;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Parameters are values, plans are kept, and a kept plan never changes an answer. */
class PreparedSqlTest extends SessionFixture {
  @BeforeEach
  void load() {
    session.execute(
        "create table m (time timestamp time, site string tag, id string tag, v double field, f float field, note string field)");
    for (int device = 0; device < 3; device++) {
      for (int time = 0; time < 100; time += 10 + device) {
        session.execute(
            "insert into m values (%d, 's', 'd%d', %d, 0.1, 'n%d')"
                .formatted(time, device, time * (device + 1), time));
        session.execute(
            "insert into root.p.d%d(time, v) values (%d, %d.0)"
                .formatted(device, time, time * (device + 1)));
      }
    }
  }

  private static List<List<Object>> rows(PreparedSql statement, Object... values) {
    return Answer.of(statement.query(values)).rows();
  }

  private Caches.Figures plans() {
    return Caches.of(database).figures().stream()
        .filter(each -> each.name().equals("plans"))
        .findFirst()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select v from root.p.d1 where time = ? fill(linear)",
        "select v from root.p.* where time in (?, ?) fill(previous, ?) align by device",
        "select v + ? from root.p.d1 where time >= ? and v < ? fill(next, 20ms) limit ?",
        "select v from root.p.d2 where time >= ? and time < 150 every ? fill(linear)",
        "select avg(v * ?) from root.p.d0 where ? < v group by ([0, 100), ?)",
        "select v from root.p.* where v > ? - 20 align by device",
        "select last v from root.p.* where time < ?",
        "select time, id, v from m where site = 's' and id = 'd1' and time = ? fill(linear)",
        "select v, v > ? from m where time > ? and not v = -? order by v limit ?",
        "select v from m where ? between v and 50",
        "select v from m where ? between 50 and v",
        "select id, increase(v) from m where time >= ? and time < ? + 30ms group by id",
        "select id, date_bin_gapfill(?, time) as b, locf(avg(v)) from m where time >= 0 and time < ? group by id, b",
        "select count(*) from m where v > (select avg(v) from m where time < ?) and id in (select id from m where v > ?)",
        "select v in (?, 20), v in (?, 20), lag(v, ?) over (order by id, time) from m",
        "select a.v from (select * from m where v > ?) a join (select v from root.p.d0 where time > ?) b on a.v = b.v + ?"
      })
  void givesWhatTheTextWithItsValuesGives(String sql) {
    PreparedSql statement = session.prepare(sql);
    Random random = new Random(1);
    Object[] values = new Object[statement.parameterCount()];
    Arrays.fill(values, 30L);
    for (int round = 0; round < 40; round++) {
      // One value changes at a time, so that a plan which wrongly kept it would be used again.
      values[random.nextInt(values.length)] = 1L + random.nextInt(100);
      String text = sql.replace("?", "%d").formatted(values);
      assertThat(Answer.of(statement.query(values)))
          .as(text)
          .isEqualTo(Answer.of(session.query(text)));
    }
  }

  @Test
  void valuesHaveTypesAndAreNeverSql() {
    session.execute(
        "create table k (time timestamp time, b boolean field, s string field, x blob field, d date field, f float field, n int32 field)");
    PreparedSql insert = session.prepare("insert into k values (?, ?, ?, ?, ?, ?, -?)");
    String text = "'); drop table k; -- ? $1 \\";
    insert.update(
        Instant.ofEpochMilli(7),
        true,
        text,
        new byte[] {1, -1},
        LocalDate.of(2024, 2, 29),
        0.1f,
        -3);
    insert.update(8, null, null, null, null, Double.NaN, 4);
    assertThat(
            rows(
                session.prepare("select * from k where s = ? and f = ? and d = ? and x = ?"),
                text,
                0.1f,
                LocalDate.of(2024, 2, 29),
                new byte[] {1, -1}))
        .containsExactly(List.of(7L, true, text, "0x01ff", "2024-02-29", 0.1f, 3));
    assertThat(
            rows(
                session.prepare("select n from k where time > ? - ?"),
                Instant.ofEpochSecond(1),
                Duration.ofMillis(993)))
        .containsExactly(List.of(-4));
    assertThat(rows(session.prepare("select n from k where s = ?"), (Object) null)).isEmpty();
    session.prepare("insert into root.q.d(time, s) values (?, ?)").update(1, text);
    assertThat(rows(session.prepare("select s from root.q.d where s like ?"), "%drop%"))
        .containsExactly(List.of(1L, text));

    assertThat(
            failure(
                Kind.TYPE_MISMATCH,
                () -> insert.update(9, true, new Object(), null, null, null, 1)))
        .hasMessageContaining("Parameter 3");
    assertThat(failure(Kind.INVALID, () -> insert.update(9)))
        .hasMessageContaining("7 parameters, but 1");
    failure(Kind.TYPE_MISMATCH, () -> session.prepare("select n from k where n = ?").query("3"));
    failure(Kind.UNSUPPORTED, () -> session.prepare("select ? from root.q.d").query("s"));
    failure(Kind.SYNTAX, () -> session.prepare("select n from ?").query("k"));
  }

  @Test
  void aDollarIsAParameterOnlyWherePreparedWithoutAQuestionMark() {
    session.execute("create table n (time timestamp time, $1 int32 field)");
    session.execute("insert into n values (1, 5)");
    assertThat(rows("select $1 from n")).containsExactly(List.of(5));
    assertThat(rows(session.prepare("select $1 + ? from n"), 2)).containsExactly(List.of(7L));
    assertThat(rows(session.prepare("select $2, $1, n.$1, '$1', $2 from n"), 2, "x"))
        .containsExactly(List.of("x", 2L, 5, "$1", "x"));
    assertThat(
            Answer.of(
                    new MarkedStatement(session, "select $1 from n")
                        .execute(List.of())
                        .orElseThrow())
                .rows())
        .containsExactly(List.of(5));
  }

  @Test
  void describesWithoutRunning() {
    assertThat(
            session
                .prepare(
                    "select id, avg(v), 1 / (select 0) as x from m where time > ? and id = ? group by id limit ?")
                .describe()
                .orElseThrow()
                .columns())
        .containsExactly(
            new Column("id", DataType.STRING),
            new Column("avg(m.v)", DataType.DOUBLE),
            new Column("x", DataType.INT64));
    assertThat(session.prepare("select v from root.p.d1 where time = $1 fill(linear)").describe())
        .contains(
            new PreparedSql.Description(true, List.of(new Column("root.p.d1.v", DataType.DOUBLE))));
    assertThat(session.prepare("select ? as a").describe(LocalDate.EPOCH).orElseThrow().columns())
        .containsExactly(new Column("a", DataType.DATE));
    assertThat(session.prepare("drop table m").describe()).isEmpty();
    for (String call : List.of("lag(v, ?) over (order by time)", "duration_in(v, ?)")) {
      assertThat(
              session.prepare("select " + call + " as x from m").describe().orElseThrow().columns())
          .containsExactly(new Column("x", DataType.DOUBLE));
    }
    assertThat(
            session
                .prepare("select v into root.copy(v) from root.p.d1")
                .describe()
                .orElseThrow()
                .columns())
        .hasSize(3);
    assertThat(rows("show timeseries root.copy.*")).isEmpty();
    assertThat(cell("select count(*) from m")).isEqualTo(29L);
    failure(Kind.INVALID, () -> session.prepare("select nothing from m where v > ?").describe());
  }

  @Test
  void onePlanServesAllValuesAndLaterData() {
    PreparedSql count =
        session.prepare("select count(*) from m where time >= ? and id != ? and time < now()");
    for (int time = 1_000; time < 1_020; time++) {
      session.execute(
          "insert into m(time, site, id, v) values (" + time + ", 's', 'new" + time + "', 1)");
      assertThat(rows(count, 1_000, "new" + time)).containsExactly(List.of(time - 1_000L));
    }
    assertThat(plans().hits()).isEqualTo(19);
  }

  @Test
  void plansNoticeTheSchemaTheClockAndTheSession() {
    PreparedSql all = session.prepare("select * from m where time = ? and id = 'd0'");
    PreparedSql point = session.prepare("select * from root.p.d1 where time = ? fill(previous)");
    PreparedSql listed =
        session.prepare("select count(*) from information_schema.tables where table_name != ?");
    PreparedSql day = session.prepare("select count(*) from m where time < ?");
    PreparedSql latest =
        session.prepare(
            "select count(*) from m where time in (0, cast(? as timestamp)) and v >= (select max(v) from m)");
    for (int i = 0; i < 2; i++) {
      assertThat(rows(all, 0).get(0)).hasSize(6);
      assertThat(rows(point, 12)).containsExactly(List.of(12L, 22.0));
      assertThat(rows(listed, "")).containsExactly(List.of(4L));
      assertThat(rows(day, "1970-01-01T01:00:00")).containsExactly(List.of(29L));
      assertThat(rows(latest, 500)).containsExactly(List.of(0L));
    }
    session.execute("alter table m add column w int32 field");
    session.execute("insert into m(time, site, id, v) values (500, 's', 'd0', 1000)");
    session.execute("create table other (v double field)");
    session.execute("delete timeseries root.p.d1.v");
    session.execute("insert into root.p.d1(time, on) values (1, true)");
    assertThat(rows(all, 0).get(0)).hasSize(7);
    assertThat(rows(point, 12)).containsExactly(List.of(12L, true));
    assertThat(rows(listed, "")).containsExactly(List.of(5L));
    assertThat(rows(latest, 500)).containsExactly(List.of(1L));
    session.setZone(ZoneOffset.ofHours(1));
    assertThat(rows(day, "1970-01-01T01:00:00")).containsExactly(List.of(0L));
    session.execute("drop table m");
    failure(Kind.NO_SUCH_SERIES, () -> all.query(0));
  }

  @ParameterizedTest
  @CsvSource({"m, m(v), and site = 's' and id = 'd0'", "root.p.d0, root.p.d0.v, ''"})
  void aPointFillSeesLaterMarks(String from, String marked, String tags) {
    PreparedSql at =
        session.prepare("select v from " + from + " where time = ? " + tags + " fill(previous)");
    assertThat(rows(at, 15).get(0)).endsWith(10.0);
    session.execute("mark " + marked + " bad where time = 10");
    assertThat(rows(at, 15).get(0)).endsWith(0.0);
    session.execute("mark " + marked + " off at 12");
    assertThat(rows(at, 15).get(0)).last().isNull();
    assertThat(rows(at, 11).get(0)).endsWith(0.0);
  }

  @Test
  void aPointFillOfATableSeesLateRowsAndMissingDevices() {
    PreparedSql at =
        session.prepare(
            "select id, v, note from m where site = ? and id = ? and time = ? fill(linear)");
    for (int i = 0; i < 2; i++) {
      assertThat(rows(at, "s", "d0", 5)).containsExactly(Arrays.asList("d0", 5.0, null));
      assertThat(rows(at, "s", "d1", 500L)).containsExactly(Arrays.asList("d1", null, null));
      assertThat(rows(at, "s", "nobody", 5)).isEmpty();
    }
    session.execute("insert into m(time, site, id, v) values (6, 's', 'd0', 60)");
    session.execute("delete from m where id = 'd1'");
    assertThat(rows(at, "s", "d0", Instant.ofEpochMilli(5)))
        .containsExactly(Arrays.asList("d0", 50.0, null));
    assertThat(rows(at, "s", "d1", 500L)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select v from root.p.d1 where time = $1 fill(linear)",
        "select v from m where time = $1 and site = 's' and id = $2 fill(linear)"
      })
  void aPointFillAllocatesUnderAKilobyte(String sql) {
    PreparedSql at = session.prepare(sql);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    int calls = 2_000;
    long before = 0;
    for (long call = -10; call < calls; call++) {
      before = call == 0 ? threads.getCurrentThreadAllocatedBytes() : before;
      long time = Math.floorMod(call, 99);
      try (Rows rows = at.parameterCount() == 1 ? at.query(time) : at.query(time, "d1")) {
        if (Math.abs(rows.next().column(0).getDouble(0) - 2 * time) > 1e-9) {
          throw new AssertionError("Wrong at " + time);
        }
      }
    }
    long each = (threads.getCurrentThreadAllocatedBytes() - before) / calls;
    assertThat(each).isLessThan(1_000);
  }
}
