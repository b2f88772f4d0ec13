package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.WriteBatch;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What EXPLAIN shows, and that the fast plans read no more than they should. */
class PlanTest extends SessionFixture {
  private static final int DEVICES = 200;

  @BeforeEach
  void load() {
    session.execute("create table t (time timestamp time, id string tag, v double field)");
    StringJoiner insert = new StringJoiner(", ", "insert into t values ", "");
    WriteBatch points = WriteBatch.create();
    for (int i = 0; i < 20 * DEVICES; i++) {
      insert.add("(" + i + ", 'd" + i % DEVICES + "', " + i + ")");
      points.row("root.fleet.d" + i % DEVICES, i / DEVICES).add("v", 1.0);
    }
    session.execute(insert.toString());
    database.write(points);
    session.execute("flush");
  }

  private String plan(String query) {
    return rows("explain " + query).stream()
        .map(row -> (String) row.get(0))
        .collect(Collectors.joining("\n"));
  }

  private long pagesDecoded(String query) {
    return rows("explain analyze " + query).stream()
        .filter(row -> row.get(0).equals("pages_decoded"))
        .mapToLong(row -> (Long) row.get(1))
        .sum();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select id, date_bin_gapfill(1s, time) b, locf(avg(v)) from t where time between 0 and 5000 group by id, b",
        "select id, sum(s) from (select id, v - lag(v) over (partition by id order by time) s from t) group by id",
        "select a.v, b.v from t a join t b on a.id = b.id and a.time = b.time",
        "select * from t order by id desc, time desc"
      })
  void queriesByDeviceStream(String query) {
    assertThat(plan(query)).doesNotContain("Sort", "Group by");
  }

  @Test
  void anAsOfJoinSeeksItsMatches() {
    String join =
        "select b.v from (select 'd7' as id, cast(999 as timestamp) as at) a asof join t b on a.id = b.id and a.at >= b.time";
    assertThat(cell(join)).isEqualTo(807.0);
    assertThat(plan(join)).contains("as-of join by searches");
    assertThat(pagesDecoded(join)).isLessThanOrEqualTo(2);
  }

  @Test
  void devicesAreNotPlannedOneByOne() {
    assertThat(plan("select v from root.fleet.* where time = 5 fill(linear) align by device"))
        .contains("in 128 devices");
    assertThat(
            plan(
                "select avg(v) from root.fleet.* group by ([0, 20), 5ms) fill(linear) align by device"))
        .contains("128 devices at once");
  }

  @Test
  void conditionsReachTheScan() {
    assertThat(
            plan(
                "select * from (select id, time, v + 1 as w from t) where id in ('d1', 'd2') and time > 5"))
        .contains("Scan t: 2 devices, 1 ranges of time");
  }

  @Test
  void wideConditionsReadEachPageAboutOnce() {
    assertThat(pagesDecoded("select * from root.fleet.** where * > 0"))
        .isLessThanOrEqualTo(2 * DEVICES);
    String instants =
        IntStream.range(0, 50_000)
            .mapToObj(i -> Integer.toString(3 * i))
            .collect(Collectors.joining(", "));
    assertThat(pagesDecoded("select v from t where time in (" + instants + ")"))
        .isLessThanOrEqualTo(2 * DEVICES);
  }
}
