package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.infill.engine.InfillException;
import io.infill.engine.Series;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Totals across gaps, against the cells of the estimate and against the readings that were lost.
 */
class EstimatedTotalTest extends Fixture {
  private static final long HOUR = 3_600_000;
  private static final int DAYS = 400;
  private static final int HOURS = 24 * DAYS;

  private final Random random = new Random(5);
  private final double[] truth = new double[HOURS + 1];
  private final BitSet lost = new BitSet();

  /** Writes a load with a daily rhythm, or its counter, with a gap across most midnights. */
  private Series meter(Aggregate aggregate) {
    double drift = 0;
    for (int hour = 0; hour <= HOURS; hour++) {
      drift = 0.4 * drift + random.nextGaussian();
      double load = 20 + 8 * Math.sin(hour * Math.PI / 12) + drift;
      truth[hour] = load + (aggregate == Aggregate.INCREASE && hour > 0 ? truth[hour - 1] : 0);
    }
    for (int midnight = 24; midnight < HOURS; midnight += 24 * (2 + random.nextInt(3))) {
      lost.set(midnight - random.nextInt(10), midnight + 1 + random.nextInt(10));
    }
    int[] kept = IntStream.rangeClosed(0, HOURS).filter(hour -> !lost.get(hour)).toArray();
    return write(
        "v",
        Arrays.stream(kept).mapToLong(hour -> hour * HOUR).toArray(),
        Arrays.stream(kept).mapToDouble(hour -> truth[hour]).toArray());
  }

  private static List<Select> withViews(Select total) {
    return List.of(total, total.filled(), total.low(), total.high());
  }

  private static double total(Aggregate aggregate, double[] cells, int from, int to) {
    return aggregate == Aggregate.INCREASE
        ? cells[to] - cells[from]
        : 3600 * IntStream.range(from, to).mapToDouble(i -> (cells[i] + cells[i + 1]) / 2).sum();
  }

  @ParameterizedTest
  @EnumSource(names = {"INCREASE", "INTEGRAL"})
  void followsTheCellsOfTheEstimateAndItsBandHoldsTheTruth(Aggregate aggregate) {
    Series series = meter(aggregate);
    long[] hours = LongStream.rangeClosed(0, HOURS).map(hour -> hour * HOUR).toArray();
    double[] cells =
        rows(Query.select(series).at(hours).fill(Fill.estimate())).stream()
            .mapToDouble(row -> (Double) row.get(1))
            .toArray();
    Query days =
        Query.select(withViews(Select.of(aggregate, series).estimated()))
            .windows(Windows.of(0, HOURS * HOUR, 24 * HOUR));
    List<List<Object>> rows = rows(days);
    int touched = 0;
    int held = 0;
    for (int day = 0; day < DAYS; day++) {
      List<Object> row = rows.get(day);
      int from = 24 * day;
      assertThat((Double) row.get(1))
          .isCloseTo(total(aggregate, cells, from, from + 24), within(1e-5));
      boolean hasGap = !lost.get(from, from + 25).isEmpty();
      assertThat(row.get(2)).isEqualTo(hasGap);
      if (hasGap) {
        double real = total(aggregate, truth, from, from + 24);
        touched++;
        held += (Double) row.get(3) <= real && real <= (Double) row.get(4) ? 1 : 0;
        assertThat((Double) row.get(1)).isBetween((Double) row.get(3), (Double) row.get(4));
      } else {
        assertThat(row.subList(3, 5)).containsOnlyNulls();
      }
    }
    assertThat((double) held / touched).isBetween(0.85, 0.96);
    List<List<Object>> backward = rows(days.descending());
    assertThat(IntStream.range(0, DAYS).mapToObj(day -> backward.get(DAYS - 1 - day)))
        .containsExactlyElementsOf(rows);
  }

  @Test
  void aMonthsBandIsFarNarrowerThanThoseOfItsCellsTogether() {
    Series series = meter(Aggregate.INTEGRAL);
    long[] hours = LongStream.range(2400, 3120).map(hour -> hour * HOUR).toArray();
    Select cell = Select.of(series);
    double summed =
        rows(Query.select(List.of(cell.low(), cell.high())).at(hours).fill(Fill.estimate()))
            .stream()
            .filter(row -> row.get(1) != null)
            .mapToDouble(row -> 3600 * ((Double) row.get(2) - (Double) row.get(1)))
            .sum();
    List<Object> month =
        rows(Query.select(withViews(Select.of(Aggregate.INTEGRAL, series).estimated()))
                .windows(Windows.of(2400 * HOUR, 3120 * HOUR, 720 * HOUR)))
            .get(0);
    assertThat((Double) month.get(4) - (Double) month.get(3)).isBetween(summed / 20, summed / 3);
  }

  @Test
  void aCountersGapsInsideTheRangeAddNoWidth() {
    Series series = meter(Aggregate.INCREASE);
    double rise = truth[HOURS] - truth[0];
    List<Object> all =
        rows(Query.select(withViews(Select.of(Aggregate.INCREASE, series).estimated()))
                .windows(Windows.of(0, HOURS * HOUR, HOURS * HOUR)))
            .get(0);
    assertThat((Double) all.get(1)).isCloseTo(rise, within(1e-6));
    assertThat(all.subList(2, 5)).containsExactly(true, all.get(1), all.get(1));
  }

  @ParameterizedTest
  @EnumSource(names = {"INCREASE", "INTEGRAL"})
  void goesOnAfterTheLastPointOnlyAsFarAsAhead(Aggregate aggregate) {
    Series series = meter(aggregate);
    Fill ahead = Fill.estimate().ahead(36 * HOUR);
    long[] hours = LongStream.rangeClosed(HOURS, HOURS + 36).map(hour -> hour * HOUR).toArray();
    double[] cells =
        rows(Query.select(series).at(hours).fill(ahead)).stream()
            .mapToDouble(row -> (Double) row.get(1))
            .toArray();
    Query days =
        Query.select(withViews(Select.of(aggregate, series).estimated()))
            .windows(Windows.of(HOURS * HOUR, (HOURS + 72) * HOUR, 24 * HOUR));
    assertThat(rows(days)).allSatisfy(row -> assertThat(row.get(1)).isNull());
    List<List<Object>> rows = rows(days.fill(ahead));
    assertThat((Double) rows.get(0).get(1)).isCloseTo(total(aggregate, cells, 0, 24), within(1e-5));
    assertThat((Double) rows.get(1).get(1))
        .isCloseTo(total(aggregate, cells, 24, 36), within(1e-5));
    assertThat(rows.get(2).get(1)).isNull();
    double usualDay = 24 * 20 * (aggregate == Aggregate.INCREASE ? 1 : 3600);
    assertThat((Double) rows.get(0).get(3)).isBetween(0.9 * usualDay, usualDay);
    assertThat((Double) rows.get(0).get(4)).isBetween(usualDay, 1.1 * usualDay);
    assertThat(rows(days.fill(ahead).descending()).get(2)).isEqualTo(rows.get(0));
  }

  @Test
  void aLateRowClosesTheGap() {
    Series series = ramp("v", 0, 10, 20, 40, 50);
    Query query =
        Query.select(withViews(Select.of(Aggregate.INCREASE, series).estimated()))
            .windows(Windows.of(0, 25, 25));
    assertThat(rows(query).get(0)).containsExactly(0L, 25.0, true, null, null);
    write("v", times(30), 22);
    assertThat(rows(query).get(0)).containsExactly(0L, 21.0, false, null, null);
  }

  @Test
  void otherAggregatesAreRefused() {
    Series series = ramp("v", 0);
    assertRefused(
        () -> Select.of(Aggregate.AVG, series).estimated(), InfillException.Kind.INVALID, "avg");
  }
}
