package io.infill.fill;

import static io.infill.fill.Results.row;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Interpolation.Align;
import io.infill.fill.Interpolation.Function;
import io.infill.fill.Interpolation.Unit;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The alignments, open ranges and types of a regular grid; the model test has the rest. */
class InterpolationTest extends Fixture {
  private static final Interpolation TENS = Interpolation.every(10, Unit.MILLISECOND);

  private static Condition from(long start, long beforeEnd) {
    return Condition.time(Comparison.GREATER_OR_EQUAL, start)
        .and(Condition.time(Comparison.LESS, beforeEnd));
  }

  @ParameterizedTest
  @CsvSource({
    "37, MINUTE, 2017-05-10T10:37-07:00",
    "7, HOUR, 2017-05-10T14:00-07:00",
    "4, DAY, 2017-05-13T00:00-07:00",
    "2, WEEK, 2017-05-15T00:00-07:00",
    "5, MONTH, 2017-06-01T00:00-07:00",
    "1, QUARTER, 2017-07-01T00:00-07:00",
    "5, YEAR, 2020-01-01T00:00-08:00"
  })
  void theCalendarCountsFromARoundTime(int count, Unit unit, String first) {
    Query query =
        Query.select(ramp("s", 0))
            .where(from(at("2017-05-10T10:05-07:00"), at("2030-01-01T00:00Z")))
            .interpolate(
                Interpolation.every(count, unit)
                    .zone(ZoneId.of("US/Pacific"))
                    .edges(Fill.constant(1)));
    assertThat(rows(query.limit(1))).containsExactly(row(at(first), 1.0));
  }

  @Test
  void theGridMayCountFromTheEndOrTheFirstPoint() {
    Query query = Query.select(ramp("s", 3, 27)).where(from(0, 35));
    assertThat(rows(query.interpolate(TENS.align(Align.END_TIME))))
        .containsExactly(row(5L, 5.0), row(15L, 15.0), row(25L, 25.0));
    assertThat(rows(query.interpolate(TENS.align(Align.FIRST_VALUE_TIME).extendEdges())))
        .containsExactly(row(3L, 3.0), row(13L, 13.0), row(23L, 23.0), row(33L, 27.0));
  }

  @Test
  void anOpenRangeEndsWhereTheDataDo() {
    Query query = Query.select(ramp("s", 3, 27));
    assertThat(rows(query.interpolate(TENS))).containsExactly(row(10L, 10.0), row(20L, 20.0));
    assertThat(rows(query.interpolate(TENS.function(Function.PREVIOUS))))
        .containsExactly(row(10L, 3.0), row(20L, 3.0), row(30L, 27.0));
    assertThat(rows(query.where(Condition.time(Comparison.GREATER, 50)).interpolate(TENS)))
        .isEmpty();
  }

  @Test
  void autoFollowsEachSeriesAndOnlyALineOrAnEdgeWidensIntegers() {
    WriteBatch batch =
        WriteBatch.create()
            .createSeries(
                "root.g.d.held", DataType.INT32, Map.of(Interpolation.PROPERTY, "PREVIOUS"));
    batch
        .columns("root.g.d", times(5, 15))
        .add("held", new int[] {1, 2})
        .add("line", new int[] {1, 2});
    db.write(batch);
    Query query =
        Query.select(db.series("root.g.d.held"), db.series("root.g.d.line")).where(from(0, 30));
    Interpolation auto = TENS.function(Function.AUTO);
    assertThat(rows(query.interpolate(auto))).containsExactly(row(10L, 1, 1.5), row(20L, 2, null));
    assertThat(rows(query.interpolate(auto.edges(Fill.constant(0.5)))))
        .containsExactly(row(0L, 0.5, 0.5), row(10L, 1.0, 1.5), row(20L, 2.0, 0.5));
  }

  @Test
  void refusesAPeriodFinerThanATickAndASecondFill() {
    Series series = ramp("s", 1);
    Query fine = Query.select(series).interpolate(Interpolation.every(1500, Unit.MICROSECOND));
    assertRefused(() -> rows(fine), Kind.INVALID, "1500 MICROSECOND", "ms");
    assertRefused(
        () -> rows(Query.select(series).interpolate(TENS).fill(Fill.next())),
        Kind.INVALID,
        "not both");
  }
}
