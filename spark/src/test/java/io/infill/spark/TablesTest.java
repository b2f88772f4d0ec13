package io.infill.spark;

import static io.infill.spark.Answers.ofTable;
import static io.infill.spark.LocalSpark.load;
import static io.infill.spark.LocalSpark.partitions;
import static io.infill.spark.LocalSpark.save;
import static io.infill.spark.LocalSpark.values;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
  private static final String PUMPS = "table=works.pumps timeType=long ";

  @TempDir Path set;
  @TempDir Path other;

  private void writePumps() {
    save(
        values(
            "time, Site, id, model, flow, state",
            """
            (0L, 'north', 1, 'A', 0D, 'run'), (4L, 'north', 1, NULL, 4D, NULL),
            (2L, 'north', 2, 'B', NULL, NULL), (1L, NULL, 3, NULL, 7D, 'idle'),
            (3L, repeat('é`', 60), NULL, 'C', 9D, 'run')"""),
        "append",
        "table=works.pumps tags=site,id attributes=model parts=2",
        set);
  }

  @Test
  void aWrittenTableIsATableToSqlToo() throws IOException {
    writePumps();
    List<String> bySql = new ArrayList<>();
    for (Path folder : WriteTest.folders(set)) {
      try (Database db = Database.open(folder)) {
        bySql.addAll(Answers.ofSql(db, "SELECT * FROM works.pumps"));
      }
    }
    assertThat(ofTable(load(PUMPS, set)))
        .containsExactly(
            "0 north 1 A 0.0 run",
            "1 null 3 null 7.0 idle",
            "2 north 2 B null null",
            "3 " + "é`".repeat(60) + " null C 9.0 run",
            "4 north 1 A 4.0 null")
        .containsExactlyInAnyOrderElementsOf(bySql);
    try (Database db = Database.open(WriteTest.folders(set).get(0))) {
      SqlSession sql = new SqlExecutor(db).newSession();
      sql.update("INSERT INTO works.pumps (time, site, model) VALUES (9, 'west', 'D')");
      assertThat(load(PUMPS, set).count()).isEqualTo(6);
      sql.update("DROP DATABASE works");
    }
  }

  @Test
  void anAppendWidensATableAndWins() {
    writePumps();
    save(
        values(
            "id, site, time, flow, model, hall, starts",
            "(1, 'north', 4L, 8D, 'A2', NULL, 5), (1, 'north', 6L, 1D, NULL, 'h', NULL)"),
        "append",
        "table=works.pumps tags=hall",
        set);
    save(values("time, v", "(1L, true)"), "append", "table=lamp tags=", set);
    assertThat(ofTable(load(PUMPS, set).where("id = 1")))
        .containsExactly(
            "0 north 1 A2 0.0 run null null",
            "4 north 1 A2 8.0 null null 5",
            "6 north 1 null 1.0 null h null");
    assertThat(ofTable(load("table=lamp timeType=long", set).select("v", "_folder")))
        .containsExactly("true file:" + set);
    assertThatThrownBy(
            () -> save(values("time, id", "(1L, 'x')"), "append", "table=works.pumps", set))
        .hasMessageContaining("does not fit");
    assertThatThrownBy(() -> load("table=pumps", set)).hasMessageContaining("does not exist");
  }

  @Test
  void eachFieldIsFilledAndMarked() {
    writePumps();
    String grid = PUMPS + "start=0 end=4 every=2ms ";
    assertThat(ofTable(load(grid + "fill=linear", set).where("id = 1")))
        .containsExactly("0 north 1 A 0.0 run false false", "2 north 1 A 2.0 null true false");
    assertThat(ofTable(load(grid + "fill=previous", set).where("id = 3").select("time", "state")))
        .containsExactly("0 null", "2 idle");

    Dataset<Row> averages = load(PUMPS + "window=2ms aggregate=avg fill=linear", set);
    assertThat(ofTable(averages.where("site = 'north'").select("id", "time", "flow")))
        .containsExactly("1 0 0.0", "1 2 2.0", "1 4 4.0", "2 2 null");
    assertThat(averages.count()).isEqualTo(6);
    assertThatThrownBy(averages::collectAsList).hasStackTraceContaining("avg does not suit state");
  }

  @Test
  void aFieldThatWasNeverWrittenIsCountedAndFilled() {
    try (Database db = Database.open(other)) {
      SqlSession sql = new SqlExecutor(db).newSession();
      sql.update("CREATE TABLE t (id STRING TAG, a DOUBLE FIELD, b DOUBLE FIELD)");
      sql.update("INSERT INTO t (time, id, a) VALUES (1, 'x', 1)");
    }
    assertThat(ofTable(load("table=t window=1s aggregate=count", other).select("a", "b")))
        .containsExactly("1 0");
    assertThat(ofTable(load("table=t every=1ms fill=7", other).select("a", "b", "b_filled")))
        .containsExactly("1.0 7.0 true");
  }

  @Test
  void anEstimateHasABandAndUsesFieldsThatAreNotSelected() {
    Random random = new Random(1);
    double[] walk = random.doubles(2000, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    List<Row> rows = new ArrayList<>();
    for (int time = 0; time < walk.length; time++) {
      Double value = time < 1000 || time > 1020 ? walk[time] + 0.01 * random.nextGaussian() : null;
      rows.add(RowFactory.create((long) time, "x", value, walk[time]));
    }
    StructType schema = StructType.fromDDL("time bigint, id string, s double, twin double");
    save(LocalSpark.session().createDataFrame(rows, schema), "append", "table=t tags=id", set);
    Row row =
        load("table=t every=1ms fill=estimate timeType=long", set)
            .where("time = 1010")
            .select("s_high", "s", "s_low")
            .first();
    assertThat(row.getDouble(1))
        .isBetween(walk[1010] - 0.05, walk[1010] + 0.05)
        .isStrictlyBetween(row.getDouble(2), row.getDouble(0));
    assertThat(row.getDouble(0) - row.getDouble(2)).isLessThan(0.2);
  }

  @Test
  void filtersOnTagsAreTakenOverAndMeanWhatSparksDo() {
    writePumps();
    Dataset<Row> rows = load(PUMPS + "rowsPerPartition=1", set);
    Dataset<Row> copy = LocalSpark.session().createDataFrame(rows.collectAsList(), rows.schema());
    for (String filter :
        List.of(
            "site = 'north' and time > 0",
            "site <> 'north'",
            "not (site <=> 'north') and (id is null or id >= 3)",
            "not (site like 'n%' and id in (2, 3))",
            "not (site > 'o' or id < 2) or time = 1")) {
      Dataset<Row> pushed = rows.where(filter);
      assertThat(ofTable(pushed)).as(filter).isNotEmpty().isEqualTo(ofTable(copy.where(filter)));
      assertThat(pushed.queryExecution().executedPlan().toString()).doesNotContain("Filter ");
    }
    assertThat(partitions(rows.where("id = 2"))).isEqualTo(1).isLessThan(partitions(rows));
    assertThat(ofTable(rows.where("model = 'B' and time > 1").select("id"))).containsExactly("2");
    assertThat(rows.select("flow").queryExecution().executedPlan().toString())
        .contains("ColumnarToRow")
        .doesNotContain("Exchange", "state#");
  }
}
