package io.infill.sql.table.flow;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.ops.Policy;
import io.infill.sql.SessionFixture;
import io.infill.sql.run.Execution;
import io.infill.sql.table.store.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How much memory a step may use never changes its rows. */
class SpillTest extends SessionFixture {
  private Work work(long memory) {
    return new Work(
        new Execution(session, new FillQueryExecutor(database)), database.snapshot(), memory);
  }

  private static List<Object[]> all(RowStream rows) {
    List<Object[]> all = new ArrayList<>();
    for (Object[] row = rows.next(); row != null; row = rows.next()) {
      all.add(row);
    }
    return all;
  }

  @ParameterizedTest
  @ValueSource(longs = {2_000, 100_000, Long.MAX_VALUE})
  void aSortIsStableAndKeepsEveryKindOfValue(long memory) {
    SplittableRandom random = new SplittableRandom(memory);
    List<Object> cells =
        Arrays.asList(
            null,
            true,
            false,
            Long.MIN_VALUE,
            -0.0,
            Double.NaN,
            new byte[0],
            new byte[] {1, -1},
            new Filled(2.5));
    List<Object[]> rows = new ArrayList<>();
    for (long i = 0; i < 5_000; i++) {
      rows.add(new Object[] {random.nextLong(50), i, cells.get(random.nextInt(cells.size()))});
    }
    Comparator<Object[]> order = (a, b) -> Values.compare(a[0], b[0]);
    for (int limit : new int[] {7, 600, 5_000}) {
      try (Work work = work(memory)) {
        List<Object[]> sorted = all(Sorter.sort(work, RowStream.of(rows), order, limit));
        assertThat(Arrays.deepToString(sorted.subList(0, limit).toArray()))
            .isEqualTo(Arrays.deepToString(rows.stream().sorted(order).limit(limit).toArray()));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {0, Long.MAX_VALUE})
  void aLineCrossesAGapOfAnyLength(long memory) {
    List<Object[]> rows = new ArrayList<>();
    for (long time = 0; time <= 20_000; time++) {
      rows.add(new Object[] {time, time % 10_000 == 0 ? time : null, time % 7 == 0 ? time : null});
    }
    List<Patch> patches =
        List.of(
            new NullPatch(1, DataType.INT64, Policy.of(Policy.Method.LINEAR), 0, false),
            new NullPatch(2, DataType.INT64, Policy.of(Policy.Method.PREVIOUS), 0, true));
    try (Work work = work(memory)) {
      List<Object[]> filled =
          all(Patch.apply(work, RowStream.of(rows), UnaryOperator.identity(), patches));
      assertThat(filled).hasSameSizeAs(rows);
      assertThat(filled)
          .allMatch(row -> row[0].equals(Filled.plain(row[1])))
          .allMatch(row -> Long.valueOf((Long) row[0] / 7 * 7).equals(Filled.plain(row[2])));
    }
  }
}
