package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What statements read, as EXPLAIN ANALYZE tells it. */
class CostTest extends SessionFixture {
  private static final int FILES = 20;
  private static final int POINTS_PER_FILE = 1_000;

  @Override
  protected Settings settings() {
    return Settings.defaults().with("compaction", "off").with("page_points", "100");
  }

  /** Each file holds 10 seconds of two devices, with a point each 10 ms. */
  @BeforeEach
  void write() {
    for (int file = 0; file < FILES; file++) {
      long[] times =
          LongStream.range(file * 1_000L, file * 1_000L + POINTS_PER_FILE)
              .map(i -> i * 10)
              .toArray();
      WriteBatch batch = WriteBatch.create();
      batch.columns("root.a.d", times).add("s", times);
      batch.columns("root.a.e", times).add("s", times);
      database.write(batch);
      session.execute("flush");
    }
  }

  private Map<String, Long> cost(String query) {
    Answer answer = Answer.of(session.query("explain analyze " + query));
    assertThat(answer.titles()).containsExactly("Counter", "Value");
    return answer.rows().stream()
        .collect(Collectors.toMap(row -> (String) row.get(0), row -> (Long) row.get(1)));
  }

  @Test
  void aLinearFillTouchesOnePage() {
    assertThat(cost("select s from root.a.d where time = 55555 fill(linear)"))
        .containsEntry("rows", 1L)
        .containsEntry("files_total", (long) FILES)
        .containsEntry("files_unpacked", 1L)
        .containsEntry("chunks_read", 1L)
        .containsEntry("pages_decoded", 1L);
  }

  @Test
  void aWideWindowDecodesOnlyThePagesAtItsEdges() {
    assertThat(cost("select avg(s) from root.a.d group by ([505, 150505), 1h)"))
        .containsEntry("pages_decoded", 2L);
    assertThat(cost("select avg(s) from root.a.* group by ([505, 150505), 1h) align by device"))
        .containsEntry("rows", 2L)
        .containsEntry("pages_decoded", 4L);
  }

  @Test
  void aFarNeighbourAndTheLastPointCostOneSeek() {
    String far =
        "select last_value(s) from root.a.d group by ([1975-01-01, 1975-01-02), 1s) fill(previous, -1) limit 3";
    assertThat(cell(far)).isEqualTo(199_990L);
    assertThat(cost(far).get("files_unpacked")).isEqualTo(1);
    assertThat(cost("select last s from root.a.d").get("files_unpacked")).isEqualTo(1);
  }

  @Test
  void withADeclaredStepSilenceReadsNoMoreThanTheLastPoints() {
    TableHandle table = TableHandle.of(database, "fleet");
    for (int file = 0; file < 3; file++) {
      TableBatch batch = table.newBatch();
      for (int device = 0; device < 200; device++) {
        for (int row = 0; row < (file == 2 && device % 10 == 0 ? 50 : 150); row++) {
          batch.row((file * 150L + row) * 1_000).tag("id", "d" + device).field("v", 1.0 * row);
        }
      }
      table.write(batch);
      session.execute("flush");
    }
    Map<String, Long> learned = cost("show silent fleet");
    table.declareStep("1s");

    Map<String, Long> declared = cost("show silent fleet at 450000");

    // Each device has six pages, in three files.
    assertThat(declared).containsEntry("rows", 20L).containsEntry("pages_decoded", 200L);
    assertThat(declared.get("files_unpacked")).isLessThanOrEqualTo(1);
    assertThat(learned.get("pages_decoded")).isGreaterThan(400);
    assertThat(cost("select coverage(v) from fleet where id = 'd1'").get("pages_decoded"))
        .isLessThanOrEqualTo(2);
  }

  @Test
  void gapsSkipPagesByTheirLongestGap() {
    assertThat(cost("show gaps root.a.d.s longer than 10ms"))
        .containsEntry("rows", 0L)
        .containsEntry("pages_decoded", 0L);
  }

  @Test
  void aLimitStopsTheReading() {
    assertThat(cost("select s from root.a.* limit 3 align by device").get("files_unpacked"))
        .isLessThanOrEqualTo(2);
  }

  @Test
  void mergeLeavesFewerFiles() {
    session.execute("merge");
    assertThat(cost("select s from root.a.d limit 1")).containsEntry("files_total", 1L);
  }
}
