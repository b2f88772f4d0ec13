package io.infill.sql.marks;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.Companion;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Condition;
import io.infill.fill.SeriesMarks;
import io.infill.sql.Answer;
import io.infill.sql.SessionFixture;
import io.infill.table.TableHandle;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Marks beside other writes, at any size, and at the end of their series' lives. */
class MarkWritesTest extends SessionFixture {
  private final AtomicLong now = new AtomicLong(1_000);

  @Override
  protected Settings settings() {
    Clock clock =
        new Clock() {
          @Override
          public ZoneId getZone() {
            return ZoneOffset.UTC;
          }

          @Override
          public Clock withZone(ZoneId zone) {
            return this;
          }

          @Override
          public Instant instant() {
            return Instant.ofEpochMilli(now.get());
          }
        };
    return Settings.defaults()
        .with("query_memory", "4m")
        .with("compaction", "off")
        .withClock(clock);
  }

  /** Gives root.s.d.v each time below an end as its value. */
  private Series ramp(int end) {
    long[] times = LongStream.range(0, end).toArray();
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.s.d", times).add("v", times);
    database.write(batch);
    return database.series("root.s.d.v");
  }

  private List<Object> column(String query) {
    return rows(query).stream().map(row -> row.get(row.size() - 1)).toList();
  }

  private List<Series> hidden() {
    try (Snapshot snapshot = database.snapshot()) {
      return Reserved.below(snapshot, Companion.ROOT);
    }
  }

  /** Marks the odd values, and does something in the middle of each attempt. */
  private long markOdd(Series series, IntConsumer meanwhile) {
    AtomicInteger attempts = new AtomicInteger();
    Condition odd =
        Condition.test(
            List.of(series),
            (batch, row) -> {
              if (batch.time(row) == 0) {
                meanwhile.accept(attempts.incrementAndGet());
              }
              return batch.column(0).getLong(row) % 2 == 1;
            });
    return new SeriesMarks(database).markBad(List.of(series), odd, null);
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 300_000})
  void whatIsWrittenOrDeletedDuringAMarkIsNotUndone(int points) {
    Series series = ramp(points);
    long marked =
        markOdd(
            series,
            attempt -> {
              if (attempt == 1) {
                session.update("insert into root.s.d(time, v) values (3, 30)");
              } else if (attempt == 2) {
                session.update("delete from root.s.d.v where time = 5");
              }
            });
    assertThat(marked).isEqualTo(points / 2 - 2);
    assertThat(column("select v from root.s.d where time < 8"))
        .containsExactly(0L, 2L, 30L, 4L, 6L);
    session.update("unmark root.s.d.v");
    assertThat(column("select v from root.s.d where time < 8"))
        .containsExactly(0L, 1L, 2L, 30L, 4L, 6L, 7L);
    assertThat(cell("select count(v) from root.s.d")).isEqualTo(points - 1L);
  }

  @Test
  void aWriteElsewhereCostsNoSecondAttempt() {
    AtomicInteger attempts = new AtomicInteger();
    markOdd(
        ramp(10),
        attempt -> {
          attempts.set(attempt);
          session.update("insert into root.s.d(time, v) values (4, 41), (11, 11)");
        });
    assertThat(attempts).hasValue(1);
    assertThat(column("select v from root.s.d")).containsExactly(0L, 2L, 41L, 6L, 8L, 11L);
  }

  @Test
  void aSeriesThatIsDroppedMeanwhileStaysAway() {
    Series series = ramp(10);
    failure(
        Kind.NO_SUCH_SERIES,
        () -> markOdd(series, attempt -> session.update("drop database root.s")));
    assertThat(hidden()).isEmpty();
    assertThat(rows("show databases")).isEmpty();
  }

  @Test
  void noCorrectionIsLostToARace() {
    ramp(2_000);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> marker =
        CompletableFuture.runAsync(
            () -> {
              var own = executor.newSession();
              while (!done.get()) {
                own.update("mark root.s.d.v bad where v >= 0");
                own.update("unmark root.s.d.v");
              }
            });
    try {
      for (int time = 0; time < 2_000; time++) {
        session.update("insert into root.s.d(time, v) values (%d, -1)".formatted(time));
      }
    } finally {
      done.set(true);
    }
    marker.join();
    assertThat(rows("select count(v), max_value(v) from root.s.d"))
        .containsExactly(List.of(2_000L, -1L));
  }

  @Test
  void everyOtherPointOfALongSeriesFitsASmallBudget() {
    int points = 1_000_000;
    ramp(points);
    session.update("mark root.s.d.v bad where v % 2 = 1");
    String totals = "select count(v), sum(v) from root.s.d";
    assertThat(rows(totals)).containsExactly(List.of(points / 2L, 249_999_500_000.0));
    try (Snapshot snapshot = database.snapshot()) {
      assertThat(Reserved.lastDeletion(snapshot)).isBetween(1_000L, 13_000L);
    }
    database.compact();
    assertThat(cell("select count(*) from (show bad root.s.d.v)")).isEqualTo(points / 2L);
    session.update("unmark root.s.d.v");
    assertThat(rows(totals)).containsExactly(List.of((long) points, 499_999_500_000.0));
    assertThat(column("select points from (show marks root.s.d.v)"))
        .containsExactly(points / 2L, points / 2L);
  }

  @Test
  void aFailureHalfwayMarksNothing() {
    ramp(300_000);
    session.update("insert into root.s.d(time, unit) values (299999, 'x')");
    refusal(
        Kind.TYPE_MISMATCH, "mark root.s.d.v bad where unit is null or cast(unit as int32) > 0");
    assertThat(cell("select count(v) from root.s.d")).isEqualTo(300_000L);
    assertThat(hidden()).isEmpty();
  }

  private void markBoth() {
    ramp(10);
    session.update("create table m (time timestamp time, id string tag, v int64 field)");
    session.update("insert into m values (1, 'a', 1), (2, 'a', 2), (7, 'a', 7)");
    for (String subject : List.of("root.s.d.v", "m")) {
      session.update("mark " + subject + " bad where v in (1, 7)");
      session.update("mark " + subject + " off at 2");
    }
  }

  @Test
  void marksShowInNoListingAndNoCount() {
    markBoth();
    assertThat(rows("show timeseries root.**")).hasSize(1);
    assertThat(rows("show devices")).hasSize(1);
    assertThat(rows("show databases")).hasSize(1);
    assertThat(rows("show child paths root")).hasSize(1);
    assertThat(rows("select count(*) from root.**")).containsExactly(List.of(8L));
    assertThat(rows("describe m")).hasSize(3);
    assertThat(database.stats().series()).isEqualTo(3);
  }

  @Test
  void droppingLeavesNoHiddenSeries() {
    for (List<String> drops :
        List.of(
            List.of("delete timeseries root.s.d.v", "truncate table m"),
            List.of("drop database root.s", "delete from m where time < 100"),
            List.of("drop database root.s", "drop database public"))) {
      markBoth();
      assertThat(hidden()).isNotEmpty();
      drops.forEach(session::update);
      assertThat(hidden()).as(drops.toString()).isEmpty();
      session.update("drop table if exists m");
    }
  }

  @Test
  void whatIsSetAsideExpiresWithItsSeries() {
    markBoth();
    session.update("set ttl to root.s 1000");
    session.update("alter table m set properties ttl=1000");
    now.set(1_005);
    for (String subject : List.of("root.s.d.v", "m")) {
      assertThat(column("show bad " + subject)).containsExactly("7");
      refusal(Kind.EXPIRED, "mark " + subject + " off at 3");
    }
    database.compact();
    session.update("unset ttl to root.s");
    session.update("alter table m set properties ttl='INF'");
    session.update("unmark root.s.d.v");
    session.update("unmark m");
    assertThat(column("select v from root.s.d")).containsExactly(5L, 6L, 7L, 8L, 9L);
    assertThat(column("select v from m")).containsExactly(7L);
    assertThat(column("select kind from (show marks m)")).containsExactly("bad", "off", "unmark");
  }

  @Test
  void aPointMayExpireWhileItIsMarked() {
    Series series = ramp(10);
    session.update("set ttl to root.s 1000");
    assertThat(markOdd(series, attempt -> now.set(1_004))).isEqualTo(5);
    assertThat(column("show bad root.s.d.v")).containsExactly("5", "7", "9");
  }

  @Test
  void aReaderMayOnlyList() {
    markBoth();
    session.setReadOnly(true);
    for (String subject : List.of("root.s.d.v", "m")) {
      refusal(Kind.DENIED, "mark " + subject + " bad where v = 2");
      refusal(Kind.DENIED, "mark " + subject + " off at 5");
      refusal(Kind.DENIED, "unmark " + subject);
      assertThat(rows("show bad " + subject)).hasSize(2);
    }
  }

  @Test
  void javaMarksTheFieldsAndTheDevicesOfATable() {
    session.update(
        "create table m (time timestamp time, id string tag, v int64 field) with (step=1ms)");
    session.update("insert into m values (1, 'a', 1), (2, 'a', 50), (3, 'a', 3), (3, 'b', 3)");
    TableHandle table = TableHandle.of(database, "m");
    List<Series> v = List.of(table.series("v", Map.of("id", "a")));
    SeriesMarks marks = new SeriesMarks(database);
    marks.markBad(v, Condition.value(v.get(0), Condition.Comparison.GREATER, 10), "it's ü");
    marks.markOff(table.allSeries(Map.of("id", "a")), 4, null);
    assertThat(rows("show bad m")).containsExactly(List.of("a", "v", 2L, "50"));
    assertThat(rows("show silent m")).containsExactly(List.of("b", 3L));
    assertThat(Answer.of(marks.history(v)).rows()).isEqualTo(rows("show marks m"));
    assertThat(column("select reason from (show marks m)")).containsExactly("it's ü", null);
    assertThat(marks.unmark(table.allSeries(Map.of("id", "a")), Condition.always())).isOne();
    assertThat(rows("show silent m")).hasSize(2);
  }

  @Test
  void theTimesAndTheReasonMayBeParameters() {
    markBoth();
    for (String subject : List.of("root.s.d.v", "m")) {
      session.prepare("mark " + subject + " bad reason ? where v = ?").update("why", 2);
      session.prepare("mark " + subject + " off at ? reason ?").update(20, "it's off");
      assertThat(rows("select start_time, reason from (show marks %s offset 2)".formatted(subject)))
          .containsExactly(List.of(2L, "why"), List.of(20L, "it's off"));
    }
  }
}
