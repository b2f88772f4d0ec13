package io.infill.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Batch;
import io.infill.fill.Rows;
import io.infill.rpc.idl.CreateManyRequest;
import io.infill.rpc.idl.RecordsRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TabletRequest;
import io.infill.rpc.idl.TextRecordRequest;
import io.infill.sql.SqlExecutor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the setting compatibility=iotdb changes, and that the default changes none of it. */
class CompatibilityTest {
  private static final long NANOSECONDS = 1_700_000_000_000_000_000L;

  @TempDir Path folder;

  private TestServer start(boolean iotdb) {
    TestServer server = TestServer.start(folder, "compatibility", iotdb ? "iotdb" : "infill");
    server.database().write("root.a.d.v", 0, 1);
    server.database().write("root.a.d.w", 0, 1);
    return server;
  }

  /** Returns the number of points of v and of w, besides their first. */
  private static List<Long> written(TestServer server) {
    try (Rows rows =
        new SqlExecutor(server.database())
            .newSession()
            .query("select count(v), count(w) from root.a.d")) {
      Batch counts = rows.next();
      return List.of(counts.column(0).getLong(0) - 1, counts.column(1).getLong(0) - 1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void goodValuesOfRecords(boolean iotdb) throws IOException {
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      List<String> both = List.of("v", "w");
      Status status =
          wire.call(
              "insertRecords",
              new RecordsRequest(
                  wire.session,
                  List.of("root.a.d", "root.a.d", "nowhere", "root.a.d"),
                  List.of(both, both, List.of("v"), List.of("`w`")),
                  List.of(
                      Values.packed(1.0, 1.0),
                      Values.packed("bad", 2.0),
                      Values.packed(3.0),
                      Values.packed(4.0)),
                  List.of(1L, 2L, 3L, 4L)));
      assertThat(status.code).isNotEqualTo(200);
      assertThat(written(server)).isEqualTo(iotdb ? List.of(1L, 3L) : List.of(0L, 0L));
      if (iotdb) {
        assertThat(status.subStatus).map(part -> part.code).containsExactly(507, 509);
      }
      TextRecordRequest texts =
          new TextRecordRequest(wire.session, "root.a.d", both, List.of("5", "bad"), 5);
      assertThat(wire.call("insertStringRecord", texts).code).isEqualTo(507);
      assertThat(written(server).get(0)).isEqualTo(iotdb ? 2 : 0);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void goodRowsAndColumnsOfATablet(boolean iotdb) throws IOException {
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      ByteBuffer times = ByteBuffer.allocate(24).putLong(1).putLong(2).putLong(NANOSECONDS).flip();
      TabletRequest tablet =
          new TabletRequest(
              wire.session,
              "root.a.d",
              List.of("v", "w"),
              ByteBuffer.allocate(27),
              times,
              List.of(0, 4),
              3);
      assertThat(wire.call("insertTablet", tablet).code).isNotEqualTo(200);
      assertThat(written(server)).containsExactly(0L, iotdb ? 2L : 0L);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void goodSeriesOfMany(boolean iotdb) throws IOException {
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      List<Integer> zeros = List.of(0, 0);
      CreateManyRequest many =
          new CreateManyRequest(
              wire.session, List.of("root.a.d.v", "root.a.d.x"), zeros, zeros, zeros);
      assertThat(wire.call("createMultiTimeseries", many).code).isEqualTo(503);
      assertThat(server.database().findSeries("root.a.d.x").isPresent()).isEqualTo(iotdb);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void timesInAFinerUnitAreRefusedOrWarnedOfOnce(boolean iotdb) throws IOException {
    PrintStream before = System.err;
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
      wire.execute("create table t (v double field)");
      for (String target : List.of("root.a.d", "t")) {
        String insert = "insert into " + target + "(time, v) values (%d, 1)";
        assertThat(wire.execute(insert.formatted(10_000_000_000_000L)).status.code).isEqualTo(200);
        assertThat(wire.execute(insert.formatted(-NANOSECONDS)).status.code)
            .isEqualTo(iotdb ? 701 : 200);
      }
    } finally {
      System.setErr(before);
    }
    assertThat(
            log.toString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.contains("finer unit")))
        .hasSize(iotdb ? 0 : 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void titlesOfATableQuery(boolean iotdb) throws IOException {
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      wire.execute("create table t (k string tag, v double field)");
      assertThat(wire.execute("select K, max(v) from t group by k").columns)
          .isEqualTo(iotdb ? List.of("K", "_col1") : List.of("k", "max(t.v)"));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTabletsColumnOfNulls(boolean iotdb) throws IOException {
    try (TestServer server = start(iotdb);
        Wire wire = Wire.root(server)) {
      wire.execute("alter timeseries root.a.d.v upsert alias=heat");
      ByteBuffer values = ByteBuffer.allocate(25).put(20, new byte[] {0, 1, 1, 1, 1});
      TabletRequest tablet =
          new TabletRequest(
              wire.session,
              "root.a.d",
              List.of("w", "heat", "x"),
              values,
              ByteBuffer.allocate(8),
              List.of(4, 4, 1),
              1);
      assertThat(wire.call("insertTablet", tablet).code).isEqualTo(200);
      assertThat(server.database().findSeries("root.a.d.x").map(Series::type))
          .isEqualTo(iotdb ? Optional.of(DataType.INT32) : Optional.empty());
      assertThat(server.database().findSeries("root.a.d.heat")).isEmpty();
    }
  }
}
