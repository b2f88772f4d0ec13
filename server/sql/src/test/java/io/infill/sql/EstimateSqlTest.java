package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.Windows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every way to write an estimate must give the cells of the typed query. */
class EstimateSqlTest {
  private static final long HOUR = 3_600_000;
  private static final long FROM = 1700 * HOUR;
  private static final long TO = 1712 * HOUR;
  private static final String RANGE = "time >= " + FROM + " and time < " + TO;
  private static final String WINDOWS = " from root.g.d group by ([" + FROM + ", " + TO + "), 2h) ";
  private static final String BINS =
      " from t where id = 'd' and " + RANGE + " group by date_bin_gapfill(2h, time)";

  @TempDir static Path folder;
  private static SqlSession session;

  /**
   * A daily rhythm on a walk that the sensor w also shows; v has a gap across the range's start.
   */
  @BeforeAll
  static void write() {
    session = new SqlExecutor(Database.open(folder)).newSession();
    session.execute(
        "create table t(time timestamp time, id string tag, v double field, w double field)");
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    double walk = 0;
    for (int hour = 0; hour < 5000; hour++) {
      walk += random.nextInt(5) - 2;
      boolean lost = hour > 1695 && hour < 1708;
      rows.add(
          hour * HOUR
              + ", "
              + (lost ? null : walk + hour % 24 * 3 + random.nextInt(4))
              + ", "
              + walk
              + ")");
    }
    session.execute("insert into root.g.d(time, v, w) values (" + String.join(", (", rows));
    for (String id : List.of("d", "e")) {
      String start = "('" + id + "', ";
      session.execute(
          "insert into t(id, time, v, w) values " + start + String.join(", " + start, rows));
    }
  }

  @AfterAll
  static void close() {
    session.database().close();
  }

  /** Returns the last three columns. */
  private static List<List<Object>> cells(Rows rows) {
    return Answer.of(rows).rows().stream()
        .map(row -> row.subList(row.size() - 3, row.size()))
        .toList();
  }

  private static void assertAllGive(
      Function<Series, Select> column, UnaryOperator<Query> rows, Fill fill, String... statements) {
    Select value = column.apply(session.database().series("root.g.d.v"));
    Query query = rows.apply(Query.select(value, value.low(), value.high())).fill(fill);
    List<List<Object>> expected = cells(new FillQueryExecutor(session.database()).run(query));
    assertThat(expected.get(1)).doesNotContainNull().doesNotHaveDuplicates();
    for (String statement : statements) {
      assertThat(cells(session.query(statement))).as(statement).isEqualTo(expected);
    }
  }

  private static String banded(String value) {
    return "%1$s, fill_low(%1$s), fill_high(%1$s)".formatted(value);
  }

  private static Query instants(Query query) {
    return query.every(FROM, TO - 1, HOUR);
  }

  private static Query windows(Query query) {
    return query.windows(Windows.of(FROM, TO, 2 * HOUR));
  }

  private static Select mean(Series series) {
    return Select.of(Aggregate.AVG, series);
  }

  @Test
  void valuesUseTheirSiblings() {
    String paths = banded("v") + " from root.g.d where " + RANGE;
    assertAllGive(
        Select::of,
        EstimateSqlTest::instants,
        Fill.estimate(),
        "select " + paths + " every 1h fill(estimate)",
        "select " + paths + " and time in times(w) fill(estimate, maxgap 1d, period 24h)",
        "select w, " + paths + " fill(estimate) align by device",
        "select w + 1, " + paths + " fill(estimate)",
        "select " + banded("v") + " from t where id = 'e' and " + RANGE + " fill method estimate",
        "select time, "
            + banded("v")
            + " from t where "
            + RANGE
            + " fill method estimate order by id desc, time limit 12");
  }

  @Test
  void computedValuesAreEstimatedAlone() {
    assertAllGive(
        Select::of,
        EstimateSqlTest::instants,
        Fill.estimate().alone(),
        "select "
            + banded("v")
            + " from root.g.d where "
            + RANGE
            + " every 1h fill(estimate, alone)",
        "select w, " + banded("v * 1") + " from root.g.d where " + RANGE + " fill(estimate)",
        "select "
            + banded("v")
            + " from t where id = 'd' and "
            + RANGE
            + " fill method estimate alone",
        "select "
            + banded("v + 0")
            + " from t where id = 'd' and "
            + RANGE
            + " fill method estimate",
        "select time, id, "
            + banded("v")
            + " from (select * from t) where "
            + RANGE
            + " fill method estimate fill_group 2 limit 12");
  }

  @Test
  void windowsUseTheirSiblings() {
    assertAllGive(
        EstimateSqlTest::mean,
        EstimateSqlTest::windows,
        Fill.estimate(),
        "select " + banded("avg(v)") + WINDOWS + "fill(estimate)",
        "select avg(w) + 1, " + banded("avg(v)") + WINDOWS + "fill(estimate)",
        "select avg(v), fill_low(avg(v)) * 1, fill_high(avg(v)) + 0" + WINDOWS + "fill(estimate)",
        "select estimate(avg(v)), fill_low(avg(v)), fill_high(avg(v))" + BINS,
        "select " + banded("estimate(avg(v), 24h, 2d)") + BINS,
        "select " + banded("avg(v)") + BINS + " fill method estimate");
  }

  @Test
  void computedAndPooledWindowsAreEstimatedAlone() {
    assertAllGive(
        EstimateSqlTest::mean,
        EstimateSqlTest::windows,
        Fill.estimate().alone(),
        "select " + banded("avg(v * 1)") + WINDOWS + "fill(estimate)",
        "select " + banded("estimate(avg(v) * 1)") + BINS,
        "select " + banded("estimate(avg(v))") + BINS.replace("id = 'd' and", ""));
  }

  @Test
  void totalsCrossGapsByTheEstimateWithTheOptionsOfTheClause() {
    String total = banded("time_weighted_avg(v, 'estimate')");
    Function<Series, Select> column =
        series -> Select.of(Aggregate.TIME_WEIGHTED_AVG, series).estimated();
    for (String clause : List.of("", " fill(estimate, alone)")) {
      assertAllGive(
          column,
          EstimateSqlTest::windows,
          clause.isEmpty() ? Fill.none() : Fill.estimate().alone(),
          "select " + total + WINDOWS + clause,
          "select avg(w) + 1, " + total + WINDOWS + clause,
          "select avg(w * 2), " + total + WINDOWS + clause,
          "select " + total + BINS + clause,
          "select " + total + BINS.replace("id = 'd' and", "") + clause);
    }
  }

  @Test
  void linesHaveABandToo() {
    long from = FROM - 6 * HOUR;
    String wider = "time >= " + from + " and time < " + TO;
    UnaryOperator<Query> rows = query -> query.every(from, TO - 1, HOUR).offset(1);
    assertAllGive(
        Select::of,
        rows,
        Fill.linear(),
        "select w, " + banded("v") + " from root.g.d where " + wider + " fill(linear) offset 1",
        "select w, " + banded("v * 1") + " from root.g.d where " + wider + " fill(linear) offset 1",
        "select time, "
            + banded("v")
            + " from t where id = 'd' and "
            + wider
            + " fill method linear offset 1");
    assertAllGive(
        EstimateSqlTest::mean,
        query -> query.windows(Windows.of(from, TO, 2 * HOUR)),
        Fill.linear(),
        "select interpolate(avg(v)), fill_low(avg(v)), fill_high(avg(v))"
            + BINS.replace(RANGE, wider));
  }
}
