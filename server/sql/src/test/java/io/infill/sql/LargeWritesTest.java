package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Context;
import io.infill.fill.run.Runner;
import io.infill.sql.run.Execution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** INTO and INSERT … SELECT write many times their budget, all or none. */
class LargeWritesTest extends SessionFixture {
  private static final long SIDE = 300;
  private static final String COLUMNS = " (time timestamp time, id string tag, v int64 field)";

  /** Rows of seven devices, out of order. */
  private static final String SQUARE =
      "select cast(b.v * 300 + a.v as timestamp) as time, cast(a.v % 7 as string) as id, a.v * b.v as v"
          + " from n a, n b";

  private static final String GRID =
      " from root.a.d where time >= 0 and time < %d every 1ms fill(linear)";

  @Override
  protected Settings settings() {
    return Settings.defaults().with("query_memory", "2m").with("compaction", "false");
  }

  @BeforeEach
  void load() {
    session.execute("create table n (time timestamp time, v int64 field)");
    session.execute("create table t" + COLUMNS);
    session.execute(
        IntStream.range(0, (int) SIDE)
            .mapToObj(i -> "(" + i + ", " + i + ")")
            .collect(Collectors.joining(", ", "insert into n values ", "")));
    session.execute("insert into root.a.d(time, s) values (0, 0.0), (1000000000000, 1e12)");
    database.flush();
  }

  private Runner runner() {
    return new Execution(Fronts.inner(session)).context().runner();
  }

  @AfterEach
  void nothingStaysHeld() {
    assertThat(runner().memoryInUse()).isZero();
    assertThat(runner().spilled()).isZero();
  }

  private List<Path> dataFiles() {
    try (Stream<Path> files = Files.list(folder.resolve("data"))) {
      return files.filter(file -> file.toString().endsWith(".infill")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void reopen(Settings settings, boolean inMemory) {
    database.close();
    database =
        inMemory ? Database.inMemory(settings) : Database.open(folder.resolve("data"), settings);
    executor = new SqlExecutor(database);
    session = executor.newSession();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void bothWriteAllAndOverwriteWhatWasThere(boolean inMemory) {
    if (inMemory) {
      reopen(settings(), true);
      load();
    }
    session.execute("insert into t values (0, '0', -1), (-1, '0', -1)");
    session.execute("insert into root.b.d(time, old) values (5, -1.0), (-1, -1.0)");
    session.execute("insert into t " + SQUARE);
    assertThat(session.warnings()).isEmpty();
    assertThat(rows("select s, s * 2 into root.b.d(old, fresh)" + GRID.formatted(200_000)))
        .extracting(row -> row.get(2))
        .containsExactly(200_000L, 200_000L);
    assertThat(database.stats().unsequenceFiles()).as("they went past the log").isPositive();
    for (int round = 0; round < 2; round++) {
      assertThat(cell("select count(*) from t")).isEqualTo(SIDE * SIDE + 1);
      assertThat(rows("select * from t except " + SQUARE)).containsExactly(List.of(-1L, "0", -1L));
      assertThat(rows("select count(old), count(fresh) from root.b.d"))
          .containsExactly(List.of(200_001L, 200_000L));
      assertThat(rows("select old, fresh from root.b.d where time = 5"))
          .containsExactly(List.of(5L, 5.0, 10.0));
      session.execute("merge");
    }
  }

  @Test
  void aTableMayFeedItself() {
    session.execute("insert into t " + SQUARE);
    session.execute("insert into t select time + 1d, id, v + 1 from t");
    assertThat(cell("select count(*) from t")).isEqualTo(2 * SIDE * SIDE);
  }

  @Test
  void smallOnesMakeNoFile() {
    List<Path> before = dataFiles();
    session.execute("insert into t select time, 'x', v from n");
    rows("select s into root.b.d(s)" + GRID.formatted(1000));
    assertThat(dataFiles()).isEqualTo(before);
  }

  @Test
  void longTagsAttributesAndDefaultsSpanItsPieces() {
    session.execute(
        "create table u (id string tag, last int64 attribute, v int64 field, seen timestamp field default now())");
    String tag = "x".repeat(200);
    session.execute(
        "insert into u(time, id, last, v) select time, concat(id, '%s'), cast(time as int64), v from (%s) order by time"
            .formatted(tag, SQUARE));
    assertThat(rows("select count(*), count(distinct id), count(distinct seen) from u"))
        .containsExactly(List.of(SIDE * SIDE, 7L, 1L));
    assertThat(cell("select max(last) from u where id = '5" + tag + "'"))
        .isEqualTo(SIDE * SIDE - 1);
  }

  @Test
  void oneLongTextMayFillEveryRow() {
    String text = "x".repeat(100_000);
    session.execute("create table u (s text field)");
    session.execute("insert into u values (-1, '" + text + "')");
    session.execute("insert into root.a.e(time, s) values (0, '" + text + "')");
    session.execute("insert into u select n.time, u.s from n, u");
    rows(
        "select s into root.b.e(s) from root.a.e where time >= 0 and time < 300 every 1ms fill(previous)");
    assertThat(cell("select count(s) from u")).isEqualTo(SIDE + 1);
    assertThat(cell("select count(s) from root.b.e")).isEqualTo(SIDE);
  }

  @Test
  void rowsThatOverwriteEachOtherAreCounted() {
    session.execute("insert into t select b.time, 'x', a.v from n a, n b order by a.v");
    assertThat(session.warnings())
        .singleElement()
        .asString()
        .contains("89700 rows", "89700 values");
    assertThat(rows("select count(*), min(v) from t")).containsExactly(List.of(SIDE, SIDE - 1));
  }

  @Test
  void aFailureAtTheEndLeavesNothing() {
    session.execute("create table u (id string tag, v int32 field)");
    List<Path> before = dataFiles();
    long series = database.stats().series();
    refusal(
        Kind.TYPE_MISMATCH,
        "insert into u select * from (%s union all select cast(100000 as timestamp), 'z', 1099511627776) order by time"
            .formatted(SQUARE));
    assertThat(refusal(Kind.INVALID, "insert into u(id, v) select id, v from (" + SQUARE + ")"))
        .hasMessageContaining("need a time each");
    assertThat(dataFiles()).isEqualTo(before);
    assertThat(database.stats().series()).isEqualTo(series);
    assertThat(cell("select count(*) from u")).isEqualTo(0L);
  }

  @Test
  void itsFilesCountAgainstQuerySpill() {
    reopen(settings().with("query_spill", "1m"), false);
    List<Path> before = dataFiles();
    assertThat(refusal(Kind.LIMIT, "select sin(s) into root.b.d(s)" + GRID.formatted(1_000_000)))
        .hasMessageContaining("query_spill");
    assertThat(dataFiles()).isEqualTo(before);
    assertThat(database.findSeries("root.b.d.s")).isEmpty();
  }

  private CompletableFuture<Void> started(String sql) {
    CompletableFuture<Void> running =
        CompletableFuture.runAsync(() -> executor.newSession().execute(sql).ifPresent(Answer::of));
    while (!running.isDone()
        && runner().running().stream().mapToLong(Context::spilled).sum() == 0) {
      Thread.onSpinWait();
    }
    return running;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "insert into t select a.time, cast(b.v as string), c.v from n a, n b, n c, n d",
        "select s into root.b.d(s) from root.a.d where time >= 0 and time < 90000000 every 1ms fill(linear)"
      })
  void killLeavesNothing(String sql) {
    List<Path> before = dataFiles();
    long series = database.stats().series();
    CompletableFuture<Void> running = started(sql);
    assertThat(rows("show queries").toString()).contains(sql);
    session.execute("kill all queries");
    assertThat(running.handle((done, failure) -> failure.getCause()).join())
        .isInstanceOfSatisfying(
            InfillException.class, e -> assertThat(e.kind()).isEqualTo(Kind.CANCELLED));
    assertThat(dataFiles()).isEqualTo(before);
    assertThat(database.stats().series()).isEqualTo(series);
  }

  @Test
  void itStartsAgainIfItsTableChanges() {
    CompletableFuture<Void> running = started("insert into t(time, id, v) " + SQUARE);
    session.execute("alter table t add column w int64 field");
    running.join();
    assertThat(rows("select count(v), count(w) from t")).containsExactly(List.of(SIDE * SIDE, 0L));
  }
}
