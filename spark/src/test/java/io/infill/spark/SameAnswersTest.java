package io.infill.spark;

import static io.infill.spark.LocalSpark.lines;
import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.partitions;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Condition;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.fill.Step;
import io.infill.fill.Windows;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Spark's rows are the embedded engine's, however they are partitioned or filtered. */
class SameAnswersTest {
  private static final Windows WINDOWS = Windows.of(503, 8000, 70);

  @TempDir static Path folder;
  private static Database db;

  @BeforeAll
  static void write() {
    db = Histories.random(folder, 7);
  }

  @AfterAll
  static void close() {
    db.close();
  }

  private static Arguments instants(String options, Fill fill) {
    Function<Series, Query> query =
        series -> Query.select(series).every(-1500, 9499, 35).fill(fill);
    return arguments("start=-1500 end=9500 every=35ms " + options, query);
  }

  private static Arguments windows(String options, Aggregate aggregate, Windows all, Fill fill) {
    Function<Series, Query> query =
        series -> Query.select(Select.of(aggregate, series)).windows(all).fill(fill);
    return arguments("start=503 end=8000 aggregate=" + aggregate.title() + " " + options, query);
  }

  private static Arguments windows(
      String options, Aggregate aggregate, UnaryOperator<Select> arguments) {
    Function<Series, Query> query =
        series -> Query.select(arguments.apply(Select.of(aggregate, series))).windows(WINDOWS);
    return arguments("start=503 end=8000 aggregate=" + aggregate.title() + " " + options, query);
  }

  static Stream<Arguments> requests() {
    Function<Series, Query> stored = Query::select;
    Function<Series, Query> some = each -> Query.select(each).where(Condition.timeBetween(9, 7999));
    Function<Series, Query> ownInstants =
        series ->
            Query.select(series)
                .every(
                    Math.floorDiv(end(series, Aggregate.MIN_TIME) + 39, 40) * 40,
                    end(series, Aggregate.MAX_TIME),
                    40)
                .fill(Fill.linear());
    Function<Series, Query> ownWindows =
        series ->
            Query.select(Select.of(Aggregate.SUM, series))
                .windows(
                    Windows.of(
                        Math.floorDiv(end(series, Aggregate.MIN_TIME), 40) * 40,
                        end(series, Aggregate.MAX_TIME) + 1,
                        40))
                .fill(Fill.previous());
    return Stream.of(
        arguments("", stored),
        arguments("start=9 end=8000", some),
        arguments("every=40ms fill=linear", ownInstants),
        arguments("window=40ms aggregate=sum fill=previous", ownWindows),
        instants("", Fill.none()),
        instants("fill=previous before=200ms", Fill.previous(200)),
        instants("fill=previousUntilLast", Fill.previousUntilLast()),
        instants("fill=next after=1s", Fill.next(1000)),
        instants("fill=nearest before=90ms after=90ms", Fill.nearest(90)),
        instants("fill=LINEAR before=700ms maxgap=950ms", Fill.linear(700, -1).maxGap(950)),
        instants("fill=circular turn=100 before=700ms", Fill.circular(700, -1).turn(100)),
        instants("fill=estimate period=200ms band=false", Fill.estimate().period(200)),
        windows("window=70ms wrap=125", Aggregate.INCREASE, select -> select.wrap(125)),
        windows(
            "window=70ms hold=true maxHold=20ms",
            Aggregate.INTEGRAL,
            select -> select.stepwise().maxGap(20)),
        windows("window=70ms turn=125", Aggregate.CIRCULAR_AVG, select -> select.turn(125)),
        instants("fill=-2.5", Fill.constant(-2.5)),
        windows("window=70ms fill=linear", Aggregate.AVG, WINDOWS, Fill.linear()),
        windows("window=70ms fill=next after=-1", Aggregate.MIN_VALUE, WINDOWS, Fill.next(-1)),
        windows(
            "window=70ms fill=previousUntilLast",
            Aggregate.LAST_VALUE,
            WINDOWS,
            Fill.previousUntilLast()),
        windows("window=70ms fill=previous", Aggregate.COUNT, WINDOWS, Fill.previous()),
        windows("window=70ms", Aggregate.TIME_WEIGHTED_AVG, WINDOWS, Fill.none()),
        windows(
            "window=200ms every=70ms fill=linear before=1s after=1s",
            Aggregate.AVG,
            Windows.of(503, 8000, 200).step(Step.ofTicks(70)),
            Fill.linear(1000, 1000)));
  }

  private static long end(Series series, Aggregate which) {
    try (Rows rows = new FillQueryExecutor(db).run(Query.select(Select.of(which, series)))) {
      return rows.next().column(0).getLong(0);
    }
  }

  private static List<String> embedded(
      Function<Series, Query> query, boolean withFilled, LongPredicate kept) {
    List<String> lines = new ArrayList<>();
    for (String path : Histories.PATHS) {
      try (Rows rows = new FillQueryExecutor(db).run(query.apply(db.series(path)))) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          Cells cells = batch.column(0);
          for (int row = 0; row < batch.size(); row++) {
            if (kept.test(batch.time(row))) {
              String filled = withFilled ? " " + cells.isFilled(row) : "";
              lines.add(path + " " + batch.time(row) + " " + cells.get(row) + filled);
            }
          }
        }
      }
    }
    return lines.stream().sorted().toList();
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return lines(rows.drop("folder")).stream().sorted().toList();
  }

  @ParameterizedTest(name = "[{0}]")
  @MethodSource("requests")
  void anyPartitioning(String options, Function<Series, Query> query) {
    boolean grid = options.contains("every") || options.contains("window");
    List<String> expected = embedded(query, grid, time -> true);
    assertThat(expected).hasSizeGreaterThan(200);
    String cut = options + " timeType=long rowsPerPartition=";
    Dataset<Row> whole = load(options + " timeType=long", folder);
    Dataset<Row> few = load(cut + expected.size() / 2, folder);
    Dataset<Row> many = load(cut + expected.size() / 11, folder);
    assertThat(partitions(whole)).isEqualTo(1);
    assertThat(partitions(few)).isGreaterThan(1);
    assertThat(partitions(many)).isGreaterThan(2 * Histories.PATHS.size());
    for (Dataset<Row> rows : List.of(whole, few, many)) {
      assertThat(sorted(rows)).isEqualTo(expected);
    }
    assertThat(sorted(many.where("time > 1234 and time <= 2100 or time between 5555 and 6001")))
        .isEqualTo(embedded(query, grid, t -> (t > 1234 && t <= 2100) || (t >= 5555 && t <= 6001)));
  }

  @Test
  void anEstimateHasABandAndUsesSiblingsInOtherFiles(@TempDir Path other) {
    Random random = new Random(1);
    double[] walk = random.doubles(2000, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    try (Database written = Histories.open(other)) {
      for (String name : List.of("s", "twin")) {
        for (int time = 0; time < walk.length; time++) {
          if (name.equals("twin") || time < 1000 || time > 1020) {
            written.write("root.a.d." + name, time, walk[time] + 0.01 * random.nextGaussian());
          }
        }
        written.flush();
      }
      WriteBatch modes = WriteBatch.create();
      modes.row("root.a.e", 0).add("mode", "run");
      modes.row("root.a.e", 700).add("mode", "idle");
      written.write(modes);
    }
    Row row =
        load("series=root.a.d.s every=1ms fill=estimate timeType=long", other)
            .where("time = 1010")
            .select("fill_high", "value", "fill_low")
            .first();
    assertThat(row.getDouble(1))
        .isBetween(walk[1010] - 0.05, walk[1010] + 0.05)
        .isStrictlyBetween(row.getDouble(2), row.getDouble(0));
    assertThat(row.getDouble(0) - row.getDouble(2)).isLessThan(0.2);
    assertThat(
            sorted(
                load(
                    "series=root.a.e.* window=1s aggregate=duration_in state='run' timeType=long",
                    other)))
        .containsExactly("root.a.e.mode 0 0.7 false");
  }

  @Test
  void aTaskSeesThePeersThatFiltersAndPartitionsLeaveOut(@TempDir Path other) {
    Random random = new Random(1);
    double[] load = random.doubles(600, 0, 100).toArray();
    double expected;
    try (Database written = Histories.open(other)) {
      List<String> rows = new ArrayList<>();
      for (String id : List.of("a", "b", "dead")) {
        WriteBatch batch = WriteBatch.create();
        for (int time = 0; time < (id.equals("dead") ? 580 : load.length); time++) {
          double value = load[time] + 0.1 * random.nextGaussian();
          batch.row("root.a." + id, time).add("s", value);
          rows.add("(" + time + ", 'x', '" + id + "', " + value + ")");
        }
        written.write(batch);
        written.flush();
      }
      SqlSession session = new SqlExecutor(written).newSession();
      session.execute(
          "create table t(time timestamp time, site string tag, id string tag, s double field)");
      session.execute("insert into t values " + String.join(", ", rows));
      Fill fill = Fill.estimate().peers().ahead(15);
      expected = new FillQueryExecutor(written).fill("root.a.dead.s", 590, fill).getDouble();
    }
    assertThat(expected).isBetween(load[590] - 1, load[590] + 1);
    String options =
        " every=1ms end=600 fill=estimate ahead=15ms timeType=long rowsPerPartition=100";
    for (String peers : List.of("true", "root.*.*")) {
      Dataset<Row> series = load("series=root.a.dead.s peers=" + peers + options, other);
      assertThat(series.where("time = 590").select("value").first().getDouble(0))
          .isEqualTo(expected);
    }
    for (String peers : List.of("true", "site")) {
      Dataset<Row> dead = load("table=t peers=" + peers + options, other).where("id = 'dead'");
      assertThat(dead.where("time = 590").select("s").first().getDouble(0)).isEqualTo(expected);
      assertThat(dead.where("s is null").count()).isEqualTo(5);
    }
  }

  @Test
  void aPartitionWhollyInsideAGapIsFilled(@TempDir Path other) {
    Histories.simple(other, "ms", 0, 1000);
    for (String rows : List.of("every=100ms", "window=100ms aggregate=avg")) {
      Dataset<Row> filled = load(rows + " fill=linear timeType=long rowsPerPartition=1", other);
      assertThat(sorted(filled.where("time between 350 and 550")))
          .containsExactly("root.a.d.s 400 400.0 true", "root.a.d.s 500 500.0 true");
      assertThat(filled.count()).isEqualTo(11);
    }
  }

  @Test
  void filtersAreTakenOverAndMeanWhatSparksDo() {
    Dataset<Row> rows = load("every=100ms fill=linear rowsPerPartition=100", folder);
    Dataset<Row> copy = LocalSpark.session().createDataFrame(rows.collectAsList(), rows.schema());
    for (String filter :
        List.of(
            "path = 'root.a.d.s' and time >= timestamp_micros(1000001)",
            "path like 'root.a.d.%' and time < timestamp_micros(-399999)",
            "path like '%.s' and time <> timestamp_millis(700) and timestamp_millis(2000) > time",
            "path not in ('root.a.d.s', 'x') and time <= timestamp_micros(-100001)",
            "path like '%.e.%' or time in (timestamp_millis(300), timestamp_micros(400001))",
            "not (folder like 'file:%' and time > timestamp_millis(100))")) {
      Dataset<Row> pushed = rows.where(filter);
      assertThat(sorted(pushed)).as(filter).isNotEmpty().isEqualTo(sorted(copy.where(filter)));
      assertThat(pushed.queryExecution().executedPlan().toString()).doesNotContain("Filter ");
    }
    String left = "time not in (timestamp_millis(300), null) or value > 60 or path > 'root.a.e'";
    assertThat(sorted(rows.where(left))).isNotEmpty().isEqualTo(sorted(copy.where(left)));
    assertThat(partitions(rows.where("path = 'root.a.d.t'"))).isLessThan(partitions(rows));
    assertThat(partitions(rows.where("path = 'none'"))).isZero();
  }

  @Test
  void thePlanIsColumnarPrunedAndHasNoShuffle() {
    Dataset<Row> rows = load("every=1s fill=previous", folder).select("time", "filled");
    assertThat(rows.queryExecution().executedPlan().toString())
        .contains("ColumnarToRow")
        .doesNotContain("Exchange", "value#", "path#");
  }
}
