package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Series;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Pins how much a query reads of 100 pages that each hold 1,024 consecutive times. */
class ReadCostTest extends Fixture {
  private static final long END = 100 * 1024;
  private static final long YEAR = 365L * 86_400_000;

  private Series series;
  private ReadCost cost;

  @BeforeEach
  void writePages() {
    series = ramp("s", LongStream.range(0, END).toArray());
    db.flush();
  }

  private List<List<Object>> counted(Query query) {
    Rows rows = executor.run(query.counted());
    List<List<Object>> all = Results.list(rows);
    cost = rows.cost();
    return all;
  }

  private Query of(Aggregate aggregate) {
    return Query.select(Select.of(aggregate, series));
  }

  @Test
  void wideWindowDecodesNoInteriorPage() {
    assertThat(counted(of(Aggregate.COUNT).windows(Windows.of(10, END - 10, END))))
        .containsExactly(row(10L, END - 20));
    assertThat(cost.pagesDecoded()).isEqualTo(2);

    counted(of(Aggregate.AVG).windows(Windows.of(10, END, 30_000)).fill(Fill.linear()));
    assertThat(cost.pagesDecoded()).isEqualTo(4);
  }

  @Test
  void aggregatesOfEverythingDecodeNothing() {
    Query query =
        Query.select(Select.of(Aggregate.MAX_VALUE, series), Select.of(Aggregate.SUM, series));
    assertThat(counted(query)).containsExactly(row(END - 1.0, END * (END - 1.0) / 2));
    assertThat(cost)
        .extracting(ReadCost::filesTotal, ReadCost::pagesDecoded)
        .containsExactly(1L, 0L);
  }

  @Test
  void aggregatesOfOneSeriesShareItsPages() {
    List<Select> all =
        List.of(
            Select.of(Aggregate.COUNT, series),
            Select.of(Aggregate.AVG, series),
            Select.of(Aggregate.MIN_VALUE, series).filled());
    counted(Query.select(all).windows(Windows.of(0, END, 60)).fill(Fill.linear()));
    assertThat(cost.pagesDecoded()).isEqualTo(100);
  }

  @Test
  void overlappingWindowsReadEachPageOnce() {
    Windows sliding = Windows.of(0, END, 5_000).step(Step.ofTicks(10));
    assertThat(counted(of(Aggregate.MAX_VALUE).windows(sliding)).get(7))
        .isEqualTo(row(70L, 5069.0));
    assertThat(cost.pagesDecoded()).isEqualTo(100);
  }

  @Test
  void overlapTooGreatForPanesStillUsesStatistics() {
    Windows sliding = Windows.of(0, END, 90_000).step(Step.ofTicks(1));
    assertThat(counted(of(Aggregate.MIN_VALUE).windows(sliding).offset(5).limit(2)))
        .containsExactly(row(5L, 5.0), row(6L, 6.0));
    assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(4);
  }

  @Test
  void neighbourFromAYearAgoCostsOneSeek() {
    Query query = of(Aggregate.LAST_VALUE).windows(Windows.of(YEAR, YEAR + 20, 10));
    assertThat(counted(query.fill(Fill.previous(Fill.UNBOUNDED))))
        .containsExactly(row(YEAR, END - 1.0), row(YEAR + 10, END - 1.0));
    assertThat(cost.filesUnpacked()).isEqualTo(1);
    assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(2);

    counted(query.fill(Fill.previous()));
    assertThat(cost.filesUnpacked()).isZero();
  }

  @Test
  void neighbourAYearAheadCostsOneSeek() {
    Query query = of(Aggregate.FIRST_VALUE).windows(Windows.of(-YEAR, 10 - YEAR, 10));
    assertThat(counted(query.fill(Fill.next(Fill.UNBOUNDED)))).containsExactly(row(-YEAR, 0.0));
    assertThat(cost.pagesDecoded()).isEqualTo(1);
  }

  @Test
  void gapsSkipPagesByTheirLongestGap() {
    ramp("s", END + 50, END + 51, END + 70);
    db.flush();
    assertThat(counted(Query.gaps(List.of(series), 10)))
        .containsExactly(
            row(series.path(), END - 1, END + 50), row(series.path(), END + 51, END + 70));
    assertThat(cost.pagesDecoded()).isEqualTo(1);
  }

  @Test
  void threeOfBillionsOfWindowsReadAlmostNothing() {
    Query query = of(Aggregate.AVG).windows(Windows.of(0, YEAR, 1)).fill(Fill.previous()).limit(3);
    assertThat(counted(query)).containsExactly(row(0L, 0.0), row(1L, 1.0), row(2L, 2.0));
    assertThat(cost.pagesDecoded()).isEqualTo(1);
    assertThat(counted(query.descending()).get(2)).isEqualTo(row(YEAR - 3, END - 1.0));
    assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(2);
  }

  @Test
  void sparseInstantsDecodeNoPageBetweenThem() {
    Query query = Query.select(series).every(5, END, 5 * 1024).fill(Fill.linear());
    for (Query ordered : List.of(query, query.descending())) {
      assertThat(counted(ordered)).hasSize(20);
      assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(21);
    }
  }

  @Test
  void clustersOfInstantsDecodeNoPageBetweenThem() {
    long[] instants =
        LongStream.concat(LongStream.range(100, 600), LongStream.range(END - 600, END - 100))
            .toArray();
    assertThat(counted(Query.select(series).at(instants).fill(Fill.previous()))).hasSize(1000);
    // Each search counts as a page, and a few of them lead into the second cluster.
    assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(20);
  }

  @Test
  void denseInstantsDecodeEachPageOnce() {
    counted(Query.select(series).every(0, END - 1, 2).fill(Fill.previous()));
    assertThat(cost.pagesDecoded()).isBetween(100L, 101L);
  }

  @Test
  void lastPointAndFirstRowsAreCheap() {
    Query last =
        Query.select(
            Select.of(Aggregate.MAX_TIME, series), Select.of(Aggregate.LAST_VALUE, series));
    assertThat(counted(last)).containsExactly(row(END - 1, END - 1.0));
    assertThat(cost.pagesDecoded()).isLessThanOrEqualTo(1);
    assertThat(counted(Query.select(series).descending().limit(1)))
        .containsExactly(row(END - 1, END - 1.0));
    assertThat(cost.pagesDecoded()).isEqualTo(1);
  }
}
