package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Snapshot;
import io.infill.fill.Rows;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlSessionTest extends SessionFixture {
  private static final String MANY_WINDOWS =
      "select count(s) from root.a.* group by ([0, 90000000), 1ms)";

  @BeforeEach
  void write() {
    session.execute("insert into root.a.d(time, s) values (0, 0), (10, 10)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "insert into root.a.d(time, s) values (1, 1)",
        "delete from root.a.d.s",
        "drop timeseries root.a.d.s",
        "drop database root.a",
        "create database root.b",
        "create timeseries root.a.d.t TEXT",
        "alter timeseries root.a.d.s add tags a=b",
        "set ttl to root.a 1",
        "unset ttl to root.a",
        "flush",
        "merge",
        "snapshot to 'copy'"
      })
  void aReadOnlySessionChangesNothing(String sql) {
    session.setReadOnly(true);
    refusal(Kind.DENIED, sql);
    assertThat(cell("select count(s) from root.a.d")).isEqualTo(2L);
  }

  @Test
  void onlyALocalSessionMakesASnapshot() {
    Path copy = folder.resolve("it's a copy");
    String sql = "snapshot to '" + copy.toString().replace("'", "''") + "'";
    session.setRemote(true);
    refusal(Kind.DENIED, sql);
    assertThat(copy).doesNotExist();

    session.setRemote(false).execute(sql);
    session.execute("delete from root.a.d.s");
    try (Database opened = Database.open(copy)) {
      Rows rows = new SqlExecutor(opened).newSession().query("select count(s) from root.a.d");
      assertThat(Answer.of(rows).rows()).containsExactly(List.of(2L));
    }
    refusal(Kind.INVALID, "snapshot to 'a\0b'");
  }

  @Test
  void queryDoesNotRunAChange() {
    failure(Kind.INVALID, () -> session.query("delete from root.a.d.s"));
    assertThat(cell("select count(s) from root.a.d")).isEqualTo(2L);
  }

  @Test
  void aSyntaxErrorPointsIntoTheScript() {
    ScriptStatement statement = new ScriptStatement("select s\n  form root.a.d", 7, 20);
    InfillException failure = failure(Kind.SYNTAX, () -> session.execute(statement));
    assertThat(failure).hasMessageStartingWith("Syntax error at line 8, column 3: expected");
    assertThat(SyntaxError.of(failure).map(at -> List.of(at.line(), at.column())))
        .hasValue(List.of(8, 3));
    assertThat(refusal(Kind.SYNTAX, "insert into root.a.d(time, s)\nvalues (1, 1),\n ('😀' 2)"))
        .hasMessageContaining("line 3, column 7");
    refusal(Kind.SYNTAX, "");
  }

  @Test
  void statementsOfOneShapeKeepTheirOwnNamesConstantsAndZone() {
    session.execute("insert into root.b.e(time, t) values (0, 100), (7200000, 300)");
    SqlSession east = executor.newSession().setZone(ZoneOffset.ofHours(1));
    String later = "select t from root.b.e where time = 1970-01-01T02:00:00 fill(linear)";
    assertThat(cell("select s from root.a.d where time = 1970-01-01T00:00:00.004 fill(previous)"))
        .isEqualTo(0.0);
    assertThat(cell(later)).isEqualTo(300.0);
    assertThat(Answer.of(east.query(later)).rows()).containsExactly(List.of(3_600_000L, 200.0));
    session.execute("delete from root.b.e.t where time > 0");
    assertThat(cell(later)).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " align by device"})
  void cancelStopsTheLatestQueryAlone(String layout) {
    try (Rows earlier = session.query(MANY_WINDOWS + layout);
        Rows latest = session.query(MANY_WINDOWS + layout)) {
      session.cancel();
      failure(Kind.CANCELLED, latest::next);
      assertThat(earlier.next()).isNotNull();
      earlier.cancel();
      failure(Kind.CANCELLED, earlier::next);
    }
    assertThat(cell("select count(s) from root.a.d")).isEqualTo(2L);
  }

  @Test
  void cancelReachesAStatementThatIsStillRunning() throws Exception {
    CompletableFuture<InfillException> running =
        CompletableFuture.supplyAsync(
            () -> refusal(Kind.CANCELLED, "explain analyze " + MANY_WINDOWS));
    while (!running.isDone()) {
      session.cancel();
      Thread.sleep(1);
    }
    assertThat(running.get()).hasMessageContaining("cancelled");
  }

  @Test
  void aTimeoutEndsAQuery() {
    session.setTimeout(Duration.ofMillis(1));
    refusal(Kind.TIMEOUT, "explain analyze " + MANY_WINDOWS);
    refusal(Kind.TIMEOUT, "explain analyze " + MANY_WINDOWS + " align by device");
    session.setTimeout(null);
    assertThat(rows(MANY_WINDOWS + " limit 2")).hasSize(2);
  }

  @Test
  void allDevicesAreReadFromOneSnapshot() {
    session.execute("insert into root.a.e(time, s) values (1, 1)");
    Rows rows = session.query("select s from root.a.* where s > 0 align by device");
    session.execute("drop timeseries root.a.e.s");
    assertThat(Answer.of(rows).rows())
        .containsExactly(List.of(10L, "root.a.d", 10.0), List.of(1L, "root.a.e", 1.0));
  }

  @Test
  void sessionsThatCreateOneSeriesAtOnceAllWrite() throws Exception {
    int series = 100;
    CyclicBarrier together = new CyclicBarrier(2);
    List<Callable<Void>> writers = new ArrayList<>();
    for (int time = 0; time < 2; time++) {
      String values = "(time, s) aligned values (" + time + ", 1)";
      writers.add(
          () -> {
            SqlSession own = executor.newSession();
            for (int i = 0; i < series; i++) {
              together.await(1, TimeUnit.MINUTES);
              own.execute("insert into root.race.d" + i + values);
            }
            return null;
          });
    }
    ExecutorService pool = Executors.newFixedThreadPool(2);
    try {
      for (Future<Void> writer : pool.invokeAll(writers)) {
        writer.get();
      }
    } finally {
      pool.shutdown();
    }
    assertThat(rows("select count(s) from root.race.*").get(0)).hasSize(series).containsOnly(2L);
  }

  @Test
  void droppedSeriesLeaveNoAliasBehind() {
    session.execute("create aligned timeseries root.b.d(s(x) TEXT, t(y) TEXT)");
    session.execute("alter timeseries root.b.d.s upsert alias=z");
    session.execute("drop timeseries root.b.d.y");
    try (Snapshot snapshot = database.snapshot()) {
      assertThat(snapshot.metadata("").values()).containsExactly("root.b.d.s");
    }
    session.execute("drop database root.b");
    try (Snapshot snapshot = database.snapshot()) {
      assertThat(snapshot.metadata("")).isEmpty();
    }
  }

  @Test
  void tellsClientsAboutItself() {
    assertThat((String) rows("show version").get(0).get(0)).matches("\\d+\\.\\d+\\.\\d+.*");
    assertThat(rows("show functions")).extracting(row -> row.get(0)).contains("AVG", "INTEGRAL");
    assertThat(SqlExecutor.keywords())
        .contains("SELECT", "PREVIOUSUNTILLAST", "INT32", "LAST_VALUE")
        .doesNotContain("ROOT_PATH", "COMMA")
        .doesNotHaveDuplicates()
        .isSorted();
  }

  @Test
  void everyKeywordNamesALevelAndAllButNineAColumn() {
    List<String> reserved =
        List.of("FROM", "NOT", "NULL", "TRUE", "FALSE", "NAN", "INFINITY", "TIME", "TIMESTAMP");
    for (String word : SqlExecutor.keywords()) {
      String name = reserved.contains(word) ? "`" + word + "`" : word;
      String device = "root.words." + word;
      session.execute("insert into " + device + "(time, " + name + ") values (1, 2)");
      assertThat(cell("select " + name + " from " + device + " where (" + name + " > 1)"))
          .as(word)
          .isEqualTo(2.0);
    }
  }
}
