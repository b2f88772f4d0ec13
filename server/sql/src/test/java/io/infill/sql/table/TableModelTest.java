package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Settings;
import io.infill.sql.SessionFixture;
import io.infill.sql.table.TableModel.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random histories and queries against brute force. For a soak, raise infill.tables.seeds. */
class TableModelTest extends SessionFixture {
  private static final List<String> SITES = Arrays.asList("a", "", "null", "b.`'\"*", null);
  private static final String AGGREGATES = "count(*), count(v), avg(v), max(n), first(v), last(n)";

  /** A condition, with when it is true and when it is false. */
  private record Test(String sql, Predicate<Row> holds, Predicate<Row> fails) {
    static Test of(String sql, Predicate<Row> known, Predicate<Row> holds) {
      return new Test(sql, known.and(holds), known.and(holds.negate()));
    }

    Test and(Test other) {
      return new Test(
          "(" + sql + " and " + other.sql + ")", holds.and(other.holds), fails.or(other.fails));
    }

    Test or(Test other) {
      return new Test(
          "(" + sql + " or " + other.sql + ")", holds.or(other.holds), fails.and(other.fails));
    }

    Test not() {
      return new Test("not (" + sql + ")", /* holds= */ fails, /* fails= */ holds);
    }
  }

  private final TableModel model = new TableModel();
  private SplittableRandom random;
  private int units;
  private int rowsChecked;

  static LongStream seeds() {
    return LongStream.range(0, Integer.getInteger("infill.tables.seeds", 3));
  }

  @Override
  protected Settings settings() {
    return Settings.defaults().with("page_points", "4");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void queriesAgreeWithTheModel(long seed) {
    random = new SplittableRandom(seed);
    // With many units, a site has more devices than are merged side by side.
    units = seed % 3 == 2 ? 60 : 2;
    session.execute(
        "create table t (time timestamp time, site string tag, unit int64 tag, v double, n int64)");
    for (int round = 0; round < 8; round++) {
      change();
      for (int i = 0; i < 4; i++) {
        Test where = test(2, true, true);
        checkRows(where);
        checkGroups(where);
        checkGapfill(test(1, true, false));
        checkSlices(where);
        checkFillMethod(where);
      }
    }
    assertThat(rowsChecked).isGreaterThan(1_000);
  }

  private void change() {
    List<String> values = new ArrayList<>();
    for (int i = random.nextInt(20, 70); i > 0; i--) {
      Double v = random.nextInt(3) == 0 ? null : Double.valueOf(random.nextInt(-40, 40) / 4.0);
      Long n = random.nextInt(3) == 0 ? null : Long.valueOf(random.nextInt(-50, 50));
      Row row = new Row(time(), site(), random.nextInt(units), v, n);
      model.insert(row);
      values.add(
          "(%d, %s, %d, %s, %s)".formatted(row.time(), quoted(row.site()), row.unit(), v, n));
    }
    session.execute("insert into t values " + String.join(", ", values));
    session.execute(List.of("commit", "flush", "flush", "compact").get(random.nextInt(4)));
    long from = time();
    Test doomed = between(from, from + random.nextInt(30)).and(test(1, false, true));
    session.execute("delete from t where " + doomed.sql);
    model.delete(doomed.holds);
  }

  private void checkRows(Test where) {
    List<Row> rows = model.where(where.holds);
    String query = "select time, site, unit, v, n from t where " + where.sql;
    check(query, cells(rows));
    int limit = random.nextInt(40);
    Comparator<Row> latest = Comparator.comparing(Row::time).reversed();
    check(
        query + " order by time desc, site, unit limit " + limit + " offset 2",
        cells(rows.stream().sorted(latest).skip(2).limit(limit).toList()));
    Comparator<Row> byValue =
        Comparator.comparing(Row::unit)
            .reversed()
            .thenComparing(Row::n, Comparator.nullsLast(Comparator.naturalOrder()));
    check(
        query + " order by unit desc, 5, site, time",
        cells(rows.stream().sorted(byValue).toList()));
  }

  private void checkGroups(Test where) {
    List<Row> rows = model.where(where.holds);
    check(
        "select " + aggregates() + " from t where " + where.sql,
        List.of(TableModel.aggregates(rows)));
    List<List<Object>> expected = new ArrayList<>();
    Map<Long, List<Row>> byField =
        rows.stream().collect(Collectors.groupingBy(row -> row.n() == null ? 9 : row.n() % 3));
    byField.keySet().stream()
        .sorted()
        .forEach(key -> expected.add(TableModel.aggregates(byField.get(key))));
    check("select " + aggregates() + " from t where " + where.sql + " group by n % 3", expected);
  }

  private void checkGapfill(Test other) {
    long from = time();
    long to = from + random.nextInt(120);
    long width = random.nextInt(1, 25);
    long origin = time();
    int least = random.nextInt(1, 3);
    boolean bySite = random.nextBoolean();
    Test where = between(from, to).and(other);
    List<Row> rows = model.where(where.holds);
    List<List<Object>> expected = new ArrayList<>();
    for (List<Row> group : bySite ? TableModel.bySite(rows).values() : List.of(rows)) {
      List<List<Object>> bins = TableModel.bins(group, from, to, width, origin, least);
      if (!bySite || bins.stream().anyMatch(bin -> bin.get(1) != null)) {
        bins.forEach(bin -> bin.set(2, bin.get(2) == null ? Long.valueOf(-1) : bin.get(2)));
        TableModel.fill(bins, 3, true, Long.MAX_VALUE);
        TableModel.fill(bins, 4, true, Long.MAX_VALUE);
        TableModel.fill(bins, 5, false, Long.MAX_VALUE);
        expected.addAll(bins);
      }
    }
    check(
        ("select date_bin_gapfill(%dms, time, %d) as w, count(*), value(count(v), -1), interpolate(avg(v)),"
                + " fill_linear(max(n)), locf(first(v)), last(%s) from t where %s group by w%s having count(*) >= %d")
            .formatted(width, origin, n(), where.sql, bySite ? ", site" : "", least),
        expected);
  }

  private void checkSlices(Test where) {
    long width = random.nextInt(3, 30);
    boolean ignoreNulls = random.nextBoolean();
    check(
        ("select s, ts_first_value(%1$s), ts_last_value(%1$s), ts_first_value(%1$s, 'linear'),"
                + " ts_last_value(%1$s, 'linear') from t where %2$s"
                + " timeseries s as '%3$d ms' over (partition by site, unit order by time)")
            .formatted(ignoreNulls ? "v ignore nulls" : "v", where.sql, width),
        TableModel.eachDevice(
            model.where(where.holds), device -> TableModel.slices(device, width, ignoreNulls)));
  }

  private void checkFillMethod(Test where) {
    boolean linear = random.nextBoolean();
    long bound = linear ? Long.MAX_VALUE : random.nextInt(40);
    check(
        "select time, site, unit, v, n from t where %s fill method %s fill_group 2, 3"
            .formatted(where.sql, linear ? "linear" : "previous time_bound " + bound + "ms"),
        TableModel.eachDevice(
            model.where(where.holds),
            device -> {
              List<List<Object>> rows = cells(device);
              TableModel.fill(rows, 3, linear, bound);
              TableModel.fill(rows, 4, linear, bound);
              return rows;
            }));
  }

  private void check(String query, List<List<Object>> expected) {
    assertThat(rounded(rows(query))).as(query).isEqualTo(rounded(expected));
    rowsChecked += expected.size();
  }

  private static List<List<Object>> rounded(List<List<Object>> rows) {
    return rows.stream()
        .map(
            row ->
                row.stream()
                    .map(
                        cell ->
                            cell instanceof Double real
                                ? Math.rint(real * 1e6 + 0.1234) + 0.0
                                : cell)
                    .toList())
        .toList();
  }

  private static List<List<Object>> cells(List<Row> rows) {
    return rows.stream()
        .map(row -> Arrays.<Object>asList(row.time(), row.site(), row.unit(), row.v(), row.n()))
        .toList();
  }

  /** An expression in place of a column makes a query read rows, and not statistics. */
  private String n() {
    return random.nextBoolean() ? "n" : "n + 0";
  }

  private String aggregates() {
    return AGGREGATES.replace("max(n)", "max(" + n() + ")");
  }

  private Test test(int depth, boolean onFields, boolean onTime) {
    if (depth > 0 && random.nextInt(4) > 0) {
      Test one = test(depth - 1, onFields, onTime);
      Test other = test(depth - 1, onFields, onTime);
      return List.of(one.and(other), one.or(other), one.or(other.not()), one.and(other).not())
          .get(random.nextInt(4));
    }
    String site = site();
    long number = random.nextInt(-5, 5);
    List<Test> tests = new ArrayList<>();
    tests.add(
        Test.of(
            "site = " + quoted(site),
            row -> site != null && row.site() != null,
            row -> Objects.equals(row.site(), site)));
    tests.add(Test.of("site is not null", row -> true, row -> row.site() != null));
    tests.add(Test.of("unit % 2 in (1, 7)", row -> true, row -> row.unit() % 2 == 1));
    if (onTime) {
      tests.add(between(time(), 200));
    }
    if (onFields) {
      tests.add(Test.of("v >= " + number, row -> row.v() != null, row -> row.v() >= number));
      tests.add(Test.of("n is null", row -> true, row -> row.n() == null));
      tests.add(
          Test.of(
              "n + unit > v",
              row -> row.v() != null && row.n() != null,
              row -> row.n() + row.unit() > row.v()));
    }
    return tests.get(random.nextInt(tests.size()));
  }

  private static Test between(long from, long to) {
    return Test.of(
        "time between " + from + " and " + to,
        row -> true,
        row -> row.time() >= from && row.time() <= to);
  }

  private long time() {
    return random.nextInt(-60, 100);
  }

  private String site() {
    return SITES.get(random.nextInt(SITES.size()));
  }

  private static String quoted(String text) {
    return text == null ? "null" : "'" + text.replace("'", "''") + "'";
  }
}
