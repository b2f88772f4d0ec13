package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What estimates and their bands are worth, on made-up series with a reading every ten minutes. */
class EstimateTest extends Fixture {
  private static final long STEP = 600_000;
  private static final int DAY = 144;
  private static final int LENGTH = 40 * DAY;

  /** A gap of four hours every 131 steps, so that gaps fall at all times of day. */
  private static final IntPredicate GAPS = within(DAY, LENGTH - DAY).and(i -> i % 131 < 24);

  private static final IntPredicate ONE_GAP = within(LENGTH / 2, LENGTH / 2 + 20);

  private final Random random = new Random(1);

  private record Quality(double error, double coverage) {}

  private static IntPredicate within(int after, int before) {
    return ((IntPredicate) i -> i > after).and(i -> i < before);
  }

  private static double[] made(IntToDoubleFunction value) {
    return IntStream.range(0, LENGTH).mapToDouble(value).toArray();
  }

  private double[] daily() {
    return made(
        i ->
            50
                + 30 * Math.max(0, Math.sin(2 * Math.PI * i / DAY))
                + 5 * Math.sin(10 * Math.PI * i / DAY)
                + 0.5 * random.nextGaussian());
  }

  private double[] walk() {
    double[] values = made(i -> random.nextGaussian());
    Arrays.parallelPrefix(values, Double::sum);
    return values;
  }

  private Series store(String name, double[] truth, IntPredicate hidden) {
    int[] kept = IntStream.range(0, truth.length).filter(hidden.negate()).toArray();
    return write(
        name,
        Arrays.stream(kept).mapToLong(i -> i * STEP).toArray(),
        Arrays.stream(kept).mapToDouble(i -> truth[i]).toArray());
  }

  private List<List<Object>> filled(Series series, IntPredicate hidden, Fill fill) {
    Select value = Select.of(series);
    long[] times = IntStream.range(0, LENGTH).filter(hidden).mapToLong(i -> i * STEP).toArray();
    return rows(Query.select(value, value.low(), value.high()).at(times).fill(fill));
  }

  private Quality quality(Series series, double[] truth, Fill fill) {
    List<List<Object>> rows = filled(series, GAPS, fill);
    double error = 0;
    double covered = 0;
    for (List<Object> row : rows) {
      double real = truth[(int) ((long) row.get(0) / STEP)];
      error += Math.abs((double) row.get(1) - real);
      covered += (double) row.get(2) <= real && real <= (double) row.get(3) ? 1 : 0;
    }
    return new Quality(error / rows.size(), covered / rows.size());
  }

  @Test
  void followsTheDailyRhythmAndBothBandsHold() {
    double[] truth = daily();
    Series series = store("load", truth, GAPS);
    Quality estimate = quality(series, truth, Fill.estimate());
    Quality line = quality(series, truth, Fill.linear());
    assertThat(estimate.error).isLessThan(0.25 * line.error);
    assertThat(estimate.coverage).isBetween(0.85, 0.96);
    assertThat(line.coverage).isBetween(0.85, 0.98);
  }

  @Test
  void learnsAnotherPeriod() {
    double[] truth = made(i -> i % 37 < 10 ? 100 + random.nextGaussian() : random.nextGaussian());
    Series series = store("batch", truth, GAPS);
    assertThat(quality(series, truth, Fill.estimate().period(37 * STEP)).error)
        .isLessThan(0.2 * quality(series, truth, Fill.linear()).error);
  }

  @Test
  void isNoWorseThanTheLineWithNothingToLearn() {
    double[] truth = walk();
    Series series = store("walk", truth, GAPS);
    Quality estimate = quality(series, truth, Fill.estimate());
    assertThat(estimate.error).isLessThan(1.03 * quality(series, truth, Fill.linear()).error);
    assertThat(estimate.coverage).isBetween(0.85, 0.96);
  }

  @Test
  void followsASiblingUnlessAlone() {
    double[] truth = walk();
    Series series = store("inlet", truth, GAPS);
    Quality before = quality(series, truth, Fill.estimate());
    // Sensors that are silent in the gap do not take the places of those that can help.
    for (int i = 0; i < 10; i++) {
      store("mute" + i, walk(), GAPS);
    }
    store("outlet", made(i -> 7 - 3 * truth[i] + 0.1 * random.nextGaussian()), i -> false);
    assertThat(quality(series, truth, Fill.estimate()).error).isLessThan(0.1 * before.error);
    assertThat(quality(series, truth, Fill.estimate().alone())).isEqualTo(before);
    Select value = Select.of(series);
    Query tested = Query.select(value).at(131 * 9 * STEP + 5 * STEP).fill(Fill.estimate());
    assertThat(rows(tested.where(Condition.value(series, Condition.Comparison.LESS, 1e9))))
        .isEqualTo(rows(tested));
    Select mean = Select.of(Aggregate.AVG, series);
    Query windows =
        Query.select(mean).windows(Windows.of(0, LENGTH * STEP, STEP)).fill(Fill.estimate());
    assertThat(rows(windows))
        .isEqualTo(
            rows(Query.select(value).every(0, (LENGTH - 1) * STEP, STEP).fill(Fill.estimate())));
  }

  @Test
  void copesWithUnevenTimes() {
    long[] times =
        LongStream.range(0, LENGTH).map(i -> i * STEP + random.nextLong(STEP * 2 / 3)).toArray();
    double[] truth = daily();
    int[] kept = IntStream.range(0, LENGTH).filter(GAPS.negate()).toArray();
    Series series =
        write(
            "uneven",
            Arrays.stream(kept).mapToLong(i -> times[i]).toArray(),
            Arrays.stream(kept).mapToDouble(i -> truth[i]).toArray());
    assertThat(quality(series, truth, Fill.estimate()).error)
        .isLessThan(0.5 * quality(series, truth, Fill.linear()).error);
  }

  @Test
  void aCounterNeverFallsAndStaysBetweenItsEnds() {
    double[] truth = daily();
    Arrays.parallelPrefix(truth, Double::sum);
    Series series = store("meter", truth, GAPS);
    assertThat(quality(series, truth, Fill.estimate()).error)
        .isLessThan(0.5 * quality(series, truth, Fill.linear()).error);
    Query query = Query.select(series).every(0, 9 * DAY * STEP, STEP / 7).fill(Fill.estimate());
    assertThat(rows(query).stream().map(row -> (Double) row.get(1)).toList()).isSorted();
  }

  @Test
  void aStateTakesOnlyItsValues() {
    double[] truth = made(i -> i % DAY > 48 && i % DAY < 108 ? 1 : 0);
    Series series = store("occupied", truth, GAPS);
    assertThat(quality(series, truth, Fill.estimate()).error)
        .isLessThan(0.3 * quality(series, truth, Fill.linear()).error);
  }

  @Test
  void aConstantIsCertainButAStepThatNoTrialSawIsNot() {
    assertThat(filled(store("flat", made(i -> 4), ONE_GAP), ONE_GAP, Fill.estimate()))
        .allSatisfy(row -> assertThat(row.subList(1, 4)).containsOnly(4.0));
    Series step = store("step", made(i -> i < LENGTH / 2 + 3 ? 9 : 4), ONE_GAP);
    for (Fill fill : List.of(Fill.estimate(), Fill.linear())) {
      assertThat(filled(step, ONE_GAP, fill))
          .allSatisfy(row -> assertThat(row.subList(2, 4)).containsExactly(4.0, 9.0));
    }
  }

  @ParameterizedTest
  @ValueSource(
      doubles = {
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.MAX_VALUE,
        -Double.MAX_VALUE,
        1e200,
        Double.MIN_VALUE
      })
  void wildValuesNeverBecomeAWildEstimate(double wild) {
    double[] truth = daily();
    for (int i = 0; i < LENGTH; i += 23) {
      truth[i] = Math.abs(i - LENGTH / 2) > 30 ? wild : truth[i];
    }
    store("sibling", made(i -> i % 5 == 0 ? wild : truth[i]), i -> false);
    for (List<Object> row : filled(store("spiky", truth, ONE_GAP), ONE_GAP, Fill.estimate())) {
      assertThat((double) row.get(1)).isBetween(30.0, 90.0);
      if (row.get(2) != null) {
        assertThat((double) row.get(2)).isFinite().isLessThanOrEqualTo((double) row.get(1));
        assertThat((double) row.get(3)).isFinite().isGreaterThanOrEqualTo((double) row.get(1));
      }
    }
  }

  @Test
  void givesTheLineAndNoBandWithoutAUsableHistory() {
    double[] endsInNan = daily();
    endsInNan[LENGTH / 2] = Double.NaN;
    IntPredicate huge = within(2 * DAY, LENGTH - 2 * DAY);
    IntPredicate nearlyAll = i -> ONE_GAP.test(i) || Math.abs(i - LENGTH / 2) > 40;
    for (Series series :
        List.of(
            store("nan", endsInNan, ONE_GAP),
            store("huge", daily(), huge),
            store("short", daily(), nearlyAll))) {
      assertThat(filled(series, ONE_GAP, Fill.estimate()))
          .isEqualTo(filled(series, ONE_GAP, Fill.linear()))
          .allSatisfy(row -> assertThat(row.subList(2, 4)).containsOnlyNulls());
    }
    Series ends = write("ends", times(Long.MIN_VALUE, Long.MAX_VALUE), 0, 2);
    assertThat(executor.fill(ends, 0, Fill.estimate()).getDouble()).isEqualTo(1);
  }

  @Test
  void roundsIntegersToTheNearestAndFillsOnlyNumbers() {
    WriteBatch batch = WriteBatch.create();
    batch.row("root.g.d", 0).add("n", 1L << 60).add("on", true);
    batch.row("root.g.d", 3).add("n", (1L << 60) + 1).add("on", true);
    db.write(batch);
    Select on = Select.of(db.series("root.g.d.on"));
    assertThat(
            rows(
                Query.select(Select.of(db.series("root.g.d.n")), on, on.low())
                    .at(1, 2, 4)
                    .fill(Fill.estimate())))
        .containsExactly(
            row(1L, 1L << 60, null, null),
            row(2L, (1L << 60) + 1, null, null),
            row(4L, null, null, null));
  }

  @Test
  void onlyEstimatesAndLinesHaveABand() {
    Series series = store("load", daily(), ONE_GAP);
    for (Fill fill :
        List.of(
            Fill.none(),
            Fill.previous(),
            Fill.constant(1),
            Fill.circular(),
            Fill.estimate().maxGap(19 * STEP))) {
      assertThat(filled(series, ONE_GAP, fill))
          .allSatisfy(row -> assertThat(row.subList(2, 4)).containsOnlyNulls());
    }
    assertThat(
            executor.fill(series, (LENGTH / 2 + 1) * STEP, Fill.estimate().maxGap(20 * STEP)).low())
        .isPresent();
    assertThat(executor.fill(series, 5 * STEP, Fill.estimate()).low()).isEmpty();
  }

  @Test
  void windowsOnACalendarDoNotDependOnTheRange() {
    Select mean =
        Select.of(
            Aggregate.AVG,
            store(
                "load",
                made(i -> i / DAY % 7 < 5 ? 9 + random.nextDouble() : 2),
                i -> i / DAY == 19));
    long day = DAY * STEP;
    for (boolean leftOpen : new boolean[] {false, true}) {
      List<List<Object>> found = new ArrayList<>();
      for (int[] range : new int[][] {{0, 40}, {19, 20}}) {
        long shift = leftOpen ? -1 : 0;
        Windows days = Windows.of(range[0] * day + shift, range[1] * day + shift, Step.ofDays(1));
        found.add(
            rows(Query.select(mean, mean.low(), mean.filled())
                    .windows(leftOpen ? days.leftOpen() : days)
                    .fill(Fill.estimate()))
                .get(19 - range[0]));
      }
      assertThat(found.get(0)).isEqualTo(found.get(1)).doesNotContainNull().endsWith(true);
      assertThat((double) found.get(0).get(1)).isBetween(0.5, 3.5);
    }
  }

  @Test
  void readsABoundedPartOfADenseSeries() {
    reopenWith("page_points", "256");
    long[] times = LongStream.range(0, 1_000_000).filter(i -> i < 500_000 || i > 500_005).toArray();
    Series series =
        write("dense", times, Arrays.stream(times).mapToDouble(time -> time % 17).toArray());
    db.flush();
    Query query =
        Query.select(Select.of(series).low())
            .at(500_003)
            .fill(Fill.estimate().period(17_000))
            .counted();
    try (Rows rows = executor.run(query)) {
      assertThat(rows.next().column(0).isNull(0)).isFalse();
      assertThat(rows.cost().pagesDecoded())
          .as("of 3,900 pages, each search counted")
          .isLessThan(1500);
    }
  }

  @Test
  void refusesOptionsThatDoNotBelong() {
    Select value = Select.of(ramp("v", 1, 2));
    assertRefused(() -> Fill.linear().period(5), Kind.INVALID, "PERIOD", "ESTIMATE");
    assertRefused(() -> Fill.previous().alone(), Kind.INVALID, "ALONE");
    assertRefused(() -> Fill.estimate().period(0), Kind.INVALID, "period");
    assertRefused(() -> Fill.estimate().turn(24), Kind.INVALID, "TURN", "CIRCULAR");
    assertRefused(() -> Fill.circular().turn(Double.NaN), Kind.INVALID, "turn", "positive");
    assertRefused(
        () -> Fill.byType(Map.of(DataType.TEXT, Fill.estimate())), Kind.INVALID, "numeric");
    assertRefused(() -> value.wrap(5), Kind.INVALID, "increase");
    assertRefused(() -> Select.durationIn(value.series(), "on"), Kind.TYPE_MISMATCH, "DOUBLE");
  }
}
