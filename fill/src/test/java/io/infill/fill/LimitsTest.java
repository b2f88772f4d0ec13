package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.Condition.Comparison;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Refusals, cancelling, and what a result holds on to. */
class LimitsTest extends Fixture {
  @Test
  void tooManyWindowsOrInstantsAreRefusedWithTheCountAndTheLimit() {
    Series series = ramp("s", 1);
    Query windows =
        Query.select(Select.of(Aggregate.AVG, series)).windows(Windows.of(0, 100_000_001, 1));
    assertRefused(() -> executor.run(windows), Kind.LIMIT, "100000001 windows", "100000000");
    executor.run(windows.offset(1)).close();
    Query all = Query.select(series).every(Long.MIN_VALUE, Long.MAX_VALUE, 1).fill(Fill.previous());
    assertRefused(() -> executor.run(all), Kind.LIMIT, "18446744073709551616 instants");
    assertThat(rows(all.descending().limit(1))).containsExactly(row(Long.MAX_VALUE, 1.0));

    reopenWith("max_windows", "2");
    assertRefused(
        () -> executor.run(Query.select(db.series("root.g.d.s")).at(1, 2, 3)),
        Kind.LIMIT,
        "3 instants");
  }

  @Test
  void aVeryWideQueryResumesEachScanWhereItLetGo() {
    Series series = ramp("s", LongStream.range(0, 1_200).toArray());
    db.flush();
    Query wide = Query.select(Collections.nCopies(1_025, Select.of(series)));
    for (Query ordered : List.of(wide, wide.descending())) {
      assertThat(rows(ordered).stream().map(row -> row.get(1)).distinct()).hasSize(1_200);
    }
  }

  @Test
  void senselessQueriesAreRefusedByName() {
    db.write(WriteBatch.create().createSeries("root.g.d.t", DataType.TEXT));
    Series text = db.series("root.g.d.t");
    Select count = Select.of(Aggregate.COUNT, text);
    assertRefused(() -> Windows.of(0, 10, 0), Kind.INVALID, "width", "zero");
    assertRefused(
        () -> Windows.of(0, 10, 1).step(Step.ofDays(-1)), Kind.INVALID, "step", "negative");
    assertRefused(() -> Windows.of(10, 0, 1), Kind.INVALID, "reversed");
    assertRefused(() -> Query.select(text).every(0, 10, 0), Kind.INVALID, "step", "zero");
    assertRefused(
        () -> Select.of(Aggregate.AVG, text), Kind.TYPE_MISMATCH, "avg(root.g.d.t)", "TEXT");
    assertRefused(() -> Query.select(count, Select.of(text)), Kind.INVALID, "together");
    assertRefused(() -> Query.select(count).at(1), Kind.INVALID, "count(root.g.d.t)");
    assertRefused(() -> Query.select(text).windows(Windows.of(0, 1, 1)), Kind.INVALID, "aggregate");
    assertRefused(() -> Query.select(text).limit(-1), Kind.INVALID, "limit");
    assertRefused(() -> Fill.previous(-2), Kind.INVALID, "range", "-2");
    assertRefused(() -> Fill.previous().maxGap(1), Kind.INVALID, "MAXGAP");
    assertRefused(() -> Fill.number("warm"), Kind.INVALID, "warm");
    assertRefused(
        () -> Fill.byType(Map.of(DataType.TEXT, Fill.linear())), Kind.INVALID, "LINEAR", "TEXT");
    assertRefused(
        () -> Condition.value(text, Comparison.LESS, 1), Kind.TYPE_MISMATCH, "root.g.d.t");
    assertRefused(
        () -> executor.fill("root.g.d.t", 1, Fill.none()).getString(), Kind.INVALID, "null");
    assertRefused(
        () -> executor.fill("root.g.d.u", 1, Fill.none()), Kind.NO_SUCH_SERIES, "root.g.d.u");
  }

  @Test
  void anotherThreadCancelsAQueryInTheMiddleOfABatch() {
    Series series = ramp("s", LongStream.range(0, 50_000).toArray());
    db.flush();
    AtomicReference<Rows> running = new AtomicReference<>();
    AtomicInteger tested = new AtomicInteger();
    Condition.Test cancelling =
        (batch, row) -> {
          if (tested.getAndIncrement() == 0) {
            CompletableFuture.runAsync(running.get()::cancel).join();
          }
          return false;
        };
    try (Rows rows =
        executor.run(Query.select(series).where(Condition.test(List.of(series), cancelling)))) {
      running.set(rows);
      assertRefused(rows::next, Kind.CANCELLED, "cancelled");
      assertRefused(rows::next, Kind.CANCELLED, "cancelled");
    }
    assertThat(tested.get()).isLessThanOrEqualTo(1024);
    assertRefused(
        () -> rows(Query.select(series).cancelWhen(() -> true)), Kind.CANCELLED, "cancelled");
  }

  @Test
  void aQuerysTimeoutTakesThePlaceOfTheSetting() {
    ramp("s", 1);
    reopenWith("query_timeout", "1ms");
    Query query = Query.select(db.series("root.g.d.s"));
    assertRefused(() -> drain(query.every(1, 100_000_000, 1)), Kind.TIMEOUT, "1 ms");
    assertThat(rows(query.timeout(Duration.ofSeconds(Long.MAX_VALUE)))).hasSize(1);
    assertRefused(() -> rows(query.timeout(Duration.ZERO)), Kind.TIMEOUT, "0 ms");
  }

  private void drain(Query query) {
    try (Rows rows = executor.run(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        assertThat(batch.size()).isPositive();
      }
    }
  }

  @Test
  void aResultOutlivesItsCallersSnapshotAndACompaction() {
    Series series = ramp("s", 1, 2);
    db.flush();
    Rows rows;
    try (Snapshot snapshot = db.snapshot()) {
      ramp("s", 3);
      rows = executor.run(Query.select(series), snapshot);
    }
    db.write(WriteBatch.create().delete(List.of(series), 0, 10));
    db.compact();
    assertThat(Results.list(rows)).containsExactly(row(1L, 1.0), row(2L, 2.0));
    assertRefused(rows::next, Kind.CLOSED, "closed");
  }
}
