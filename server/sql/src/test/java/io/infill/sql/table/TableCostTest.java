package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.sql.SessionFixture;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What queries on tables read, and how they end. */
class TableCostTest extends SessionFixture {
  private static final String ENDLESS =
      "select date_bin_gapfill(1ms, time) w, site from t where time between 0 and 9999999 group by w, site";

  @Override
  protected Settings settings() {
    return Settings.defaults().with("compaction", "off").with("page_points", "100");
  }

  /** Each of eight devices has a file of its own, with ten pages for each series. */
  @BeforeEach
  void write() {
    session.execute(
        "create table t (time timestamp time, site string tag, unit int32 tag, v double)");
    for (int unit = 0; unit < 8; unit++) {
      String row = "(%1$d, 's" + unit % 2 + "', " + unit + ", %1$d)";
      session.execute(
          IntStream.range(0, 1_000)
              .mapToObj(row::formatted)
              .collect(Collectors.joining(",", "insert into t values ", "")));
      session.execute("flush");
    }
  }

  private Map<Object, Object> cost(String query) {
    return rows("explain analyze " + query).stream()
        .collect(Collectors.toMap(row -> row.get(0), row -> row.get(1)));
  }

  @Test
  void aConditionOnTagsRulesOutDevicesBeforeAFileIsRead() {
    assertThat(cost("select v from t")).containsEntry("chunks_read", 8L);
    assertThat(cost("select v from t where site = 's1' and unit = 3"))
        .containsEntry("files_total", 8L)
        .containsEntry("chunks_read", 1L)
        .containsEntry("rows", 1_000L);
    assertThat(cost("select v from t where not (unit + 1 > 2 or site like '%0')"))
        .containsEntry("chunks_read", 1L);
    assertThat(cost("select avg(v) from t where site = 'none' and v > 0 or unit > 7"))
        .containsEntry("files_unpacked", 0L)
        .containsEntry("bytes_read", 0L);
    assertThat(
            cost("select v from t where (unit = 0 and time < 100) or (unit = 1 and time >= 900)"))
        .containsEntry("pages_decoded", 4L);
  }

  @Test
  void binsAndSlicesUseStatistics() {
    assertThat(cost("select site, count(*), avg(v), last(v) from t group by site"))
        .containsEntry("pages_decoded", 0L);
    assertThat(
            cost(
                "select date_bin_gapfill(500ms, time), locf(max(v)), count(*) from t"
                    + " where time between 0 and 1999 group by 1"))
        .containsEntry("rows", 4L)
        .containsEntry("pages_decoded", 0L);
    assertThat(cost("select ts_last_value(v) from t timeseries s as '500 ms' over (order by time)"))
        .containsEntry("rows", 2L)
        .containsEntry("pages_decoded", 0L);
  }

  @Test
  void aLimitStopsTheReading() {
    assertThat(cost("select v from t limit 3")).containsEntry("chunks_read", 1L);
  }

  @Test
  void aQueryCanBeCancelledAndTimesOut() {
    try (Rows rows = session.query(ENDLESS)) {
      assertThat(rows.next()).isNotNull();
      session.cancel();
      failure(Kind.CANCELLED, rows::next);
      failure(Kind.CANCELLED, rows::next);
    }
    session.setTimeout(Duration.ofMillis(20));
    refusal(Kind.TIMEOUT, ENDLESS + " order by w desc limit 1");
    refusal(Kind.TIMEOUT, ENDLESS + " offset 999999999");
  }

  @Test
  void aResultKeepsItsSnapshotAndMarksFilledCells() {
    String query =
        "select date_bin_gapfill(1s, time), site, locf(min(v)) from t where time between 0 and 1999 group by 1, 2";
    try (Rows rows = session.query(query)) {
      session.execute("drop table t");
      session.execute("compact");
      Batch batch = rows.next();
      assertThat(IntStream.range(0, batch.size()).mapToObj(batch.column(2)::isFilled))
          .containsExactly(false, true, false, true);
    }
  }

  @Test
  void deepOrHugeExpressionsAreRefused() {
    assertThat(cell("select " + "(".repeat(120) + "1" + ")".repeat(120))).isEqualTo(1L);
    assertThat(cell("select 0" + " + 1".repeat(490))).isEqualTo(490L);
    assertThat(cell("select count(*) from t where v = 1" + " or unit = 9".repeat(3_000)))
        .isEqualTo(8L);
    refusal(Kind.LIMIT, "select " + "(".repeat(200) + "1" + ")".repeat(200));
    refusal(Kind.LIMIT, "select 0" + " + 1".repeat(10_000));
    assertThat(cell("select " + "not ".repeat(10_001) + "true")).isEqualTo(false);
    refusal(Kind.LIMIT, "select " + "case when end then ".repeat(5_000) + "1");
    refusal(Kind.LIMIT, "select " + "(".repeat(60) + "1" + " between 0 and 1)".repeat(60));
    refusal(Kind.UNSUPPORTED, "select " + "1 in (".repeat(5_000) + "1" + ")".repeat(5_000));
  }
}
