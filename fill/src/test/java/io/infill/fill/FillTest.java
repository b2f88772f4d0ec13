package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Condition.Comparison;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Types, constants, arithmetic and settings, by example. */
class FillTest extends Fixture {
  private Query everyType() {
    WriteBatch batch = WriteBatch.create();
    batch
        .row("root.g.d", 10)
        .add("b", true)
        .add("i", 10)
        .add("l", 0L)
        .add("f", 1.5f)
        .add("x", 1.5)
        .add("t", "on");
    batch
        .row("root.g.d", 40)
        .add("b", false)
        .add("i", 0)
        .add("l", 10L)
        .add("f", 4.5f)
        .add("x", 4.5)
        .add("t", "off");
    db.write(batch);
    return Query.select(
        "bilfxt"
            .chars()
            .mapToObj(name -> db.series("root.g.d." + (char) name))
            .toArray(Series[]::new));
  }

  @Test
  void aConstantFillsTheTypesThatItSuits() {
    Query query = everyType().at(20);
    Map<Fill, List<Object>> expected =
        Map.of(
            Fill.number("2.50"), row(20L, null, null, null, 2.5f, 2.5, "2.50"),
            Fill.number("5000000000"),
                row(20L, null, null, 5_000_000_000L, 5e9f, 5e9, "5000000000"),
            Fill.number("1e300"), row(20L, null, null, null, null, 1e300, "1e300"),
            Fill.number("-0.0"), row(20L, null, null, null, -0f, -0.0, "-0.0"),
            Fill.number("NaN"), row(20L, null, null, null, Float.NaN, Double.NaN, "NaN"),
            Fill.constant(false), row(20L, false, null, null, null, null, "false"),
            Fill.constant("7"), row(20L, null, null, null, null, null, "7"));
    expected.forEach((fill, row) -> assertThat(rows(query.fill(fill))).containsExactly(row));
  }

  @Test
  void aTypeThatIsLeftOutGetsPreviousOnlyAtInstants() {
    Fill typed =
        Fill.byType(Map.of(DataType.INT32, Fill.linear(10, 20), DataType.FLOAT, Fill.previous(5)));
    assertThat(rows(everyType().at(20).fill(typed)))
        .containsExactly(row(20L, true, 7, 0L, null, 1.5, "on"));
    Select ints = Select.of(Aggregate.LAST_VALUE, db.series("root.g.d.i"));
    Select longs = Select.of(Aggregate.LAST_VALUE, db.series("root.g.d.l"));
    Query windows =
        Query.select(
            ints, longs, longs.fill(Fill.next(30)), longs.asDouble().fill(Fill.linear(-1, -1)));
    assertThat(rows(windows.windows(Windows.of(25, 30, 5)).fill(typed)))
        .containsExactly(row(25L, null, null, 10L, 5.0));
  }

  @Test
  void aLineStaysFiniteAndRoundAnswersStayExact() {
    assertThat(executor.fill(ramp("round", 0, 49), 1, Fill.linear()).getDouble()).isEqualTo(1);
    Series wide =
        write("wide", times(Long.MIN_VALUE, Long.MAX_VALUE), -Double.MAX_VALUE, Double.MAX_VALUE);
    assertThat(executor.fill(wide, 0, Fill.linear()).getDouble()).isZero();
    assertThat(executor.fill(wide, Long.MAX_VALUE - 1, Fill.linear()).getDouble()).isFinite();
    assertThat(executor.fill(write("flat", times(0, 10), 21.3, 21.3), 9, Fill.linear()).getDouble())
        .isEqualTo(21.3);
    assertThat(
            executor.fill(write("odd", times(0, 10), 1, Double.NaN), 9, Fill.linear()).getDouble())
        .isNaN();
  }

  @Test
  void theDefaultIntervalBoundsInstantsButNotRangesThatAreGiven() {
    ramp("s", 0, 100);
    reopenWith("default_fill_interval", "10ms");
    Series series = db.series("root.g.d.s");
    assertThat(executor.fill(series, 10, Fill.previous()).previousTime()).hasValue(0);
    assertThat(executor.fill(series, 11, Fill.previous()).isNull()).isTrue();
    assertThat(executor.fill(series, 10, Fill.previousUntilLast()).isFilled()).isTrue();
    assertThat(executor.fill(series, 50, Fill.linear(-1, -1)).getDouble()).isEqualTo(50);
    assertThat(rows(Query.select(series).at(10, 11, 90).fill(Fill.nearest())))
        .containsExactly(row(10L, 0.0), row(11L, null), row(90L, 100.0));
  }

  @Test
  void sumsDoNotDependOnPages() {
    double[] values =
        new Random(3)
            .doubles(5_000)
            .map(each -> Math.pow(-1e9, Math.rint(each)) + each / 7)
            .toArray();
    BigDecimal exact = BigDecimal.ZERO;
    for (double value : values) {
      exact = exact.add(new BigDecimal(value));
    }
    for (String pagePoints : List.of("7", "1024")) {
      reopenWith("page_points", pagePoints);
      Series series = write("s" + pagePoints, LongStream.range(0, values.length).toArray(), values);
      Query sum = Query.select(Select.of(Aggregate.SUM, series));
      assertThat(rows(sum)).containsExactly(row(exact.doubleValue()));
      db.flush();
      assertThat(rows(sum)).containsExactly(row(exact.doubleValue()));
    }
  }

  @Test
  void anIntegralEndsAtTheBoundThatWasWritten() {
    Series series = write("s", times(0, 10_000, 20_000), 0, 10, 10);
    Select integral = Select.of(Aggregate.INTEGRAL, series);
    Query query =
        Query.select(integral, integral.stepwise(), Select.of(Aggregate.TIME_WEIGHTED_AVG, series));
    assertThat(rows(query)).containsExactly(row(150.0, 100.0, 7.5));
    Condition open =
        Condition.time(Comparison.GREATER, 2_000).and(Condition.time(Comparison.LESS, 6_000));
    assertThat(rows(query.where(open))).containsExactly(row(16.0, 0.0, 4.0));
    assertThat(rows(query.where(Condition.timeBetween(2_000, 6_000))))
        .containsExactly(row(16.0, 0.0, 4.0));
    assertThat(rows(query.where(Condition.timeBetween(25_000, 26_000))))
        .containsExactly(row(null, 10.0, null));
  }

  @Test
  void aRangeReachesIntoTheHolesBetweenTimeConditions() {
    Query query =
        Query.select(ramp("a", 1, 50), ramp("b", 2, 100))
            .where(Condition.timeBetween(10, 90).not());
    assertThat(rows(query.fill(Fill.previous())).get(2)).isEqualTo(row(100L, 1.0, 100.0));
    assertThat(rows(query.fill(Fill.previous(-1)))).hasSize(3).endsWith(row(100L, 50.0, 100.0));
  }

  @Test
  void conditionsCompareNumbersExactlyAndMatchText() {
    WriteBatch batch = WriteBatch.create();
    batch.row("root.g.d", 1).add("l", (1L << 53) + 1).add("f", 21.93f).add("t", "a_%😀");
    batch.row("root.g.d", 2).add("l", 1L << 53).add("f", 2f).add("t", "abab");
    db.write(batch);
    Series big = db.series("root.g.d.l");
    Series single = db.series("root.g.d.f");
    Series text = db.series("root.g.d.t");
    List<Condition> onlyFirst =
        List.of(
            Condition.value(big, Comparison.GREATER, 0x1p53),
            Condition.in(big, List.of(0x1p53, 0.5)).not(),
            Condition.value(single, Comparison.EQUAL, 21.93),
            Condition.in(single, List.of(2)).not(),
            Condition.like(text, "a\\_\\%_"),
            Condition.like(text, "%a%b").not());
    for (Condition condition : onlyFirst) {
      assertThat(rows(Query.select(single).where(condition))).containsExactly(row(1L, 21.93f));
    }
  }

  @Test
  void aRepeatedFillAllocatesNextToNothing() {
    Series series = ramp("s", LongStream.range(0, 5_000).map(time -> time * 10).toArray());
    db.flush();
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Sample sample = executor.fill(series, 5, Fill.linear());
    long before = threads.getCurrentThreadAllocatedBytes();
    for (long time = 0; time < 50_000; time++) {
      executor.fill(series, time, Fill.linear(), sample);
    }
    assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 50_000).isLessThan(4);

    // Without a sample to reuse, only the answer is new.
    before = threads.getCurrentThreadAllocatedBytes();
    for (long time = 0; time < 50_000; time++) {
      sample = executor.fill(series, time, Fill.linear());
    }
    assertThat((threads.getCurrentThreadAllocatedBytes() - before) / 50_000).isLessThan(200);
    assertThat(sample.time()).isEqualTo(49_999);
  }

  @Test
  void aResultCanBeBuiltRowByRow() {
    List<Column> columns =
        List.of(new Column("name", DataType.TEXT), new Column("n", DataType.INT32));
    Batch.Builder builder = Batch.builder(columns, true);
    assertThat(Results.list(Rows.of(columns, builder.build()))).isEmpty();
    for (int i = 0; i < 9; i++) {
      builder.addAt(i, i % 2 == 0 ? null : "odd", i);
    }
    assertThat(Results.list(Rows.of(columns, builder.build())))
        .hasSize(9)
        .endsWith(row(7L, "odd", 7), row(8L, null, 8));
  }
}
