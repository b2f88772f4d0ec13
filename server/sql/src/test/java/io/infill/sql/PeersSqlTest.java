package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Every way to ask for peers must give the cells of the typed query. */
class PeersSqlTest {
  private static final long HOUR = 3_600_000;
  private static final int HOURS = 600;
  private static final String GAP = between(300, 312);
  private static final String END = between(590, 600);
  private static final String CELLS = "select v, fill_low(v), fill_high(v), fill_method(v) from ";
  private static final String OF_A = CELLS + "t where id = 'a' and ";

  private static SqlSession session;

  private static String between(int from, int to) {
    return "time >= " + from * HOUR + " and time < " + to * HOUR;
  }

  /** Four devices follow one walk. Device a lacks v for half a day, and for its last ten hours. */
  @BeforeAll
  static void write() {
    session = new SqlExecutor(Database.inMemory(Settings.defaults())).newSession();
    session.execute(
        "create table t(site string tag, period string tag, id string tag, v double field, w int32 field)");
    Random random = new Random(1);
    double[] walk = random.doubles(HOURS, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    for (String device : List.of("n.x.a", "n.x.b", "n.y.c", "s.x.d")) {
      List<String> rows = new ArrayList<>();
      for (int hour = 0; hour < HOURS; hour++) {
        boolean lost = device.endsWith("a") && ((hour >= 300 && hour < 312) || hour >= 590);
        rows.add(
            hour * HOUR + ", " + (lost ? null : walk[hour] + random.nextInt(10) / 50.0) + ", 1)");
      }
      String tags = "('" + device.replace(".", "', '") + "', ";
      session.execute(
          "insert into root." + device + "(time, v, w) values (" + String.join(", (", rows));
      session.execute(
          "insert into t(site, period, id, time, v, w) values "
              + tags
              + String.join(", " + tags, rows));
    }
  }

  @AfterAll
  static void close() {
    session.database().close();
  }

  /** Returns the last four columns. */
  private static List<List<Object>> cells(Rows rows) {
    return Answer.of(rows).rows().stream()
        .map(row -> row.subList(row.size() - 4, row.size()))
        .toList();
  }

  private static void assertAllGive(Fill fill, int from, int to, String... statements) {
    Select v = Select.of(session.database().series("root.n.x.a.v"));
    Query query =
        Query.select(v, v.low(), v.high(), v.method())
            .every(from * HOUR, (to - 1) * HOUR, HOUR)
            .fill(fill);
    List<List<Object>> expected = cells(new FillQueryExecutor(session.database()).run(query));
    assertThat(expected).allMatch(row -> !row.contains(null) && row.contains("estimate"));
    for (String statement : statements) {
      assertThat(cells(session.query(statement))).as(statement).isEqualTo(expected);
    }
  }

  @Test
  void atInstantsOnStoredRowsAndInWindows() {
    String ofMeans =
        CELLS
            .replace("v,", "avg(v),")
            .replace("(v) from", "(avg(v)) from")
            .replace("low(v)", "low(avg(v))")
            .replace("high(v)", "high(avg(v))");
    for (int[] range : new int[][] {{300, 312}, {590, 600}}) {
      String when = between(range[0], range[1]);
      String onPaths = " fill(estimate, peers root.*.*.*, ahead 1d)";
      assertAllGive(
          Fill.estimate().peers("root.*.*.*").ahead(24 * HOUR),
          range[0],
          range[1],
          CELLS + "root.n.x.a where " + when + " every 1h" + onPaths,
          CELLS.replace("select", "select w,") + "root.n.x.a where " + when + onPaths,
          CELLS.replace("select", "select w + 1,") + "root.n.x.a where " + when + onPaths,
          ofMeans
              + "root.n.x.a group by ([%d, %d), 1h)".formatted(range[0] * HOUR, range[1] * HOUR)
              + onPaths,
          OF_A + when + " every 1h fill(estimate, peers, ahead 1d)",
          OF_A + when + " fill(estimate, ahead 1d, peers)",
          OF_A.replace("select", "select time,") + when + " fill method estimate peers ahead 1d",
          ofMeans.replace("select", "select date_bin_gapfill(1h, time) as h,")
              + "t where id = 'a' and "
              + when
              + " group by h fill method estimate peers ahead 1d");
    }
  }

  @Test
  void tagsKeepToTheDevicesThatShareThem() {
    assertAllGive(
        Fill.estimate().peers("root.n.*.*"),
        300,
        312,
        OF_A + GAP + " every 1h fill(estimate, peers by site)");
    assertAllGive(
        Fill.estimate().peers().ahead(24 * HOUR),
        590,
        600,
        OF_A + END + " every 1h fill(estimate, peers by site, period, ahead 1d)",
        OF_A + END + " every 1h fill(estimate, ahead 1d, peers by \"period\", SITE, alone)",
        OF_A.replace("select", "select time,")
            + END
            + " fill method estimate peers by site, period ahead 1d");
  }

  @Test
  void explainAnalyzeNamesThePeers() {
    assertThat(peers(CELLS + "root.n.x.a where " + GAP + " every 1h fill(estimate, peers)"))
        .containsExactly(List.of("peer root.n.x.b for root.n.x.a.v", 1L));
    assertThat(peers(OF_A + GAP + " every 1h fill(estimate, peers by period)"))
        .containsExactlyInAnyOrder(
            List.of("peer table t (n, x, b) for v of table t (n, x, a)", 1L),
            List.of("peer table t (s, x, d) for v of table t (n, x, a)", 1L));
    assertThat(peers(OF_A + GAP + " every 1h fill(estimate)")).isEmpty();
  }

  @Test
  void aSmallBudgetGivesTheSameCellsOrARefusal() {
    assertThat(within("4m", 300)).hasSize(50).isEqualTo(within("256m", 300));
    assertThatThrownBy(() -> within("1m", 300))
        .isInstanceOfSatisfying(
            InfillException.class, e -> assertThat(e.kind()).isEqualTo(InfillException.Kind.LIMIT))
        .hasMessageContaining("query_memory");
  }

  /** Fills a gap of a device among others that share its walk. */
  private static List<List<Object>> within(String budget, int devices) {
    try (Database db = Database.inMemory(Settings.defaults().with("query_memory", budget))) {
      double[] walk = new Random(1).doubles(1200, -1, 1).toArray();
      Arrays.parallelPrefix(walk, Double::sum);
      WriteBatch batch = WriteBatch.create();
      for (int device = 0; device < devices; device++) {
        int lost = device == 0 ? 50 : 0;
        int[] hours =
            IntStream.range(0, walk.length)
                .filter(hour -> hour < 600 || hour >= 600 + lost)
                .toArray();
        Random noise = new Random(device);
        batch
            .columns(
                "root.f.d" + device, Arrays.stream(hours).mapToLong(hour -> hour * HOUR).toArray())
            .add(
                "v",
                Arrays.stream(hours)
                    .mapToDouble(hour -> walk[hour] + noise.nextDouble())
                    .toArray());
      }
      db.write(batch);
      String when = between(600, 650);
      return cells(
          new SqlExecutor(db)
              .newSession()
              .query(CELLS + "root.f.d0 where " + when + " every 1h fill(estimate, peers)"));
    }
  }

  private static List<List<Object>> peers(String query) {
    return Answer.of(session.query("explain analyze " + query)).rows().stream()
        .filter(row -> row.get(0).toString().startsWith("peer"))
        .toList();
  }
}
