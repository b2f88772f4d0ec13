package io.infill.rpc.clients;

import static io.infill.rpc.clients.Client.query;
import static io.infill.rpc.clients.Client.rows;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The three stock Session clients against a real server. */
@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
@ParameterizedClass
@EnumSource(names = {"V0_13_4", "V1_3_3", "V2_0_7"})
class SessionTest {
  @Parameter Client client;
  private TestServer server;
  private Handle session;

  @BeforeEach
  void open(@TempDir Path folder) {
    server = TestServer.start(folder);
    session = client.session(server.port());
  }

  @AfterEach
  void close() {
    session.close();
    server.close();
  }

  @SafeVarargs
  private static <T> List<T> list(T... items) {
    return new ArrayList<>(Arrays.asList(items));
  }

  private boolean exists(String path) {
    return session.is("checkTimeseriesExists", path);
  }

  @Test
  void createsAndDeletesSchema() {
    Object type = client.dataType("INT32");
    Object rle = client.encoding("RLE");
    Object lz4 = client.compressor("LZ4");
    session.call("setStorageGroup", "root.a.b");
    session.call(
        "createTimeseries",
        "root.a.b.d.x",
        type,
        rle,
        lz4,
        null,
        Map.of("unit", "kW"),
        null,
        "power");
    session.call("insertRecord", "root.a.b.d", 1L, list("x"), list("7"));
    assertThat(query(session, "select power from root.a.b.d")).containsExactly("1 7");
    session.call(
        "createAlignedTimeseries",
        "root.a.b.al",
        list("x", "y"),
        list(type, type),
        list(rle, rle),
        list(lz4, lz4),
        null);
    session.call(
        "createMultiTimeseries",
        list("root.a.b.m.x", "root.a.b.m.y"),
        list(type, type),
        list(rle, rle),
        list(lz4, lz4),
        null,
        null,
        null,
        null);
    assertThat(query(session, "show timeseries root.a.b.**")).hasSize(5);
    assertThat(query(session, "show timeseries root.a.b.d.x").get(0))
        .contains("root.a.b ", "INT32", "RLE", "LZ4", "kW");
    assertThatThrownBy(() -> session.call("createTimeseries", "root.a.b.d.x", type, rle, lz4))
        .hasMessageContaining(client.isOld() ? "300" : "503")
        .hasMessageContaining("root.a.b.d.x");

    session.call("deleteTimeseries", "root.a.b.m.*");
    assertThat(exists("root.a.b.m.x")).isFalse();
    assertThat(exists("root.a.b.al.y")).isTrue();
    session.call("deleteStorageGroup", "root.a.b");
    assertThat(exists("root.a.b.al.y")).isFalse();
  }

  @Test
  void insertsEveryFormOfRecord() {
    String d = "root.sg.d";
    List<String> names = list("n", "t");
    List<Object> types = client.dataTypes(list("INT64", "TEXT"));
    List<String> expected = new ArrayList<>();
    long time = 0;
    for (String aligned : list("insert", "insertAligned")) {
      session.call(aligned + "Record", d, ++time, names, types, list(time, "é"));
      session.call(aligned + "Record", d, ++time, names, list("" + time, "é"));
      session.call(
          aligned + "Records", list(d), list(++time), list(names), list(types), one(time, "é"));
      session.call(aligned + "Records", list(d), list(++time), list(names), one("" + time, "é"));
      session.call(
          aligned + "RecordsOfOneDevice",
          d,
          list(++time),
          list(names),
          list(types),
          one(time, "é"));
      session.call(
          aligned + "StringRecordsOfOneDevice", d, list(++time), list(names), one("" + time, "é"));
    }
    LongStream.rangeClosed(1, time).forEach(t -> expected.add(t + " " + t + " é"));
    assertThat(query(session, "show devices").get(0)).contains("false");
    session.call("insertAlignedRecord", "root.sg.a", 1L, names, types, list(1L, ""));
    assertThat(query(session, "show devices root.sg.a").get(0)).contains("true");
    session.call("insertRecord", d, 20L, list("n", "t"), types, list(null, "x"));
    expected.add("20 null x");
    assertThat(query(session, "select n, t from " + d)).isEqualTo(expected);
  }

  private static List<List<Object>> one(Object... values) {
    return list(list(values));
  }

  @Test
  void keepsTheNewerTypes() {
    assumeFalse(client.isOld());
    List<String> names = list("s", "b", "t", "d");
    Handle blob = client.create("org.apache.tsfile.utils.Binary", (Object) new byte[] {-1, 2});
    session.call(
        "insertRecord",
        "root.sg.d",
        1L,
        names,
        client.dataTypes(list("STRING", "BLOB", "TIMESTAMP", "DATE")),
        list("é", blob.target(), 77L, LocalDate.of(2024, 2, 29)));
    String select = "select s, b, t, d from root.sg.d";
    try (Handle result = session.call("executeQueryStatement", select)) {
      assertThat(result.call("getColumnTypes").target())
          .isEqualTo(list("INT64", "STRING", "BLOB", "TIMESTAMP", "DATE"));
      Handle row = result.call("iterator");
      assertThat(row.is("next")).isTrue();
      assertThat(row.call("getString", 2).target()).isEqualTo("é");
      assertThat(row.call("getString", 3).target()).isEqualTo("0xff02");
      assertThat(row.call("getLong", 4).target()).isEqualTo(77L);
      assertThat(row.call("getString", 5).target()).isEqualTo("2024-02-29");
    }
    try (Handle old = Client.V0_13_4.session(server.port())) {
      assertThat(query(old, "select s, t, d from root.sg.d")).containsExactly("1 é 77 20240229");
    }
  }

  @Test
  void answersEveryFormOfFill() {
    session.call("executeNonQueryStatement", FillForms.DATA);
    for (FillForms form : FillForms.ALL) {
      assertThat(query(session, form.query())).as(form.query()).isEqualTo(form.rows());
    }
    session.call("executeNonQueryStatement", "insert into root.sg.fill(time, w) values (3000, 1)");
    assertThat(query(session, "select v, w from root.sg.fill fill(linear) limit 2"))
        .containsExactly("1000 1.0 null", "3000 3.0 1.0");
  }

  @Test
  void pagesTwoResultsAtOnceAndFreesThem() {
    for (long t = 0; t < 100; t++) {
      server.database().write("root.sg.d." + (t % 3 == 0 ? "a" : "b"), t, (double) t);
    }
    List<String> expected =
        LongStream.range(0, 100)
            .mapToObj(t -> (t % 3 == 0 ? "# #.0 null #.0" : "# null #.0 null").replace("#", "" + t))
            .toList();
    for (int fetchSize : new int[] {1, 7, 50, 100}) {
      session.call("setFetchSize", fetchSize);
      try (Handle first = session.call("executeQueryStatement", "select a, b, a from root.sg.d")) {
        assertThat(query(session, "select a, b, a from root.sg.d")).isEqualTo(expected);
        assertThat(rows(first)).isEqualTo(expected);
      }
    }
    session.call("setFetchSize", 10);
    Handle unread = session.call("executeQueryStatement", "select * from root.sg.d");
    assertThat(server.rpc().openCursors()).isEqualTo(1);
    unread.close();
    assertThat(server.rpc().openCursors()).isZero();
    assertThat(query(session, "select a from root.sg.d where time > 500")).isEmpty();
  }

  @Test
  void answersRawLastAndDeleteCalls() {
    session.call("executeNonQueryStatement", FillForms.DATA);
    List<String> paths = list("root.sg.fill.v");
    assertThat(rows(session.call("executeRawDataQuery", paths, 1000L, 6000L)))
        .containsExactly("1000 1.0", "5000 5.0");
    Handle last = session.call("executeLastDataQuery", paths);
    assertThat(last.call("getColumnNames").target())
        .isEqualTo(
            client.isOld()
                ? list("Time", "timeseries", "value", "dataType")
                : list("Time", "Timeseries", "Value", "DataType"));
    assertThat(rows(last)).containsExactly("6000 root.sg.fill.v 8.0 DOUBLE");
    assertThat(rows(session.call("executeLastDataQuery", paths, 6001L))).isEmpty();

    if (client == Client.V2_0_7) {
      assertThat(rows(session.call("executeFastLastDataQueryForOnePrefixPath", list("root", "sg"))))
          .containsExactly("6000 root.sg.fill.v 8.0 DOUBLE");
    }
    assertThat(session.call("fetchAllConnections").target().toString()).contains("userName:root");

    session.call("deleteData", "root.sg.fill.v", 1000L);
    session.call("deleteData", paths, 5500L, 6000L);
    assertThat(query(session, "select v from root.sg.fill")).containsExactly("5000 5.0");
  }

  @Test
  void answersAggregationAndDeviceCalls() {
    assumeFalse(client.isOld());
    session.call("executeNonQueryStatement", FillForms.DATA);
    List<String> paths = list("root.sg.fill.v", "root.sg.fill.v");
    List<Object> functions = list(function("COUNT"), function("MAX_VALUE"));
    assertThat(rows(session.call("executeAggregationQuery", paths, functions)).get(0))
        .endsWith(" 3 8.0");
    assertThat(rows(session.call("executeAggregationQuery", paths, functions, 0L, 6000L)).get(0))
        .endsWith(" 2 5.0");
    assertThat(rows(session.call("executeAggregationQuery", paths, functions, 0L, 8000L, 4000L)))
        .containsExactly("0 1 1.0", "4000 2 8.0");
    assertThatThrownBy(
            () ->
                session.call("executeAggregationQuery", list(paths.get(0)), list(function("MODE"))))
        .hasMessageContaining("300");
    assertThat(
            rows(
                session.call(
                    "executeLastDataQueryForOneDevice",
                    "root.sg",
                    "root.sg.fill",
                    list("v"),
                    true)))
        .containsExactly("6000 root.sg.fill.v 8.0 DOUBLE");
  }

  private Object function(String name) {
    return client.constant("org.apache.iotdb.common.rpc.thrift.TAggregationType", name);
  }

  @Test
  void readsTimesInTheSessionsZone() {
    session.call("setTimeZone", "+08:00");
    session.call(
        "executeNonQueryStatement",
        "insert into root.sg.d(time, v) values (1970-01-01T08:00:01, 1)");
    assertThat(session.call("getTimeZone").target()).isEqualTo("+08:00");
    assertThat(session.call("getTimestampPrecision").target()).isEqualTo("ms");
    assertThat(query(session, "select v from root.sg.d")).containsExactly("1000 1.0");
  }

  @Test
  void reportsErrorsAndGoesOn() {
    assertThatThrownBy(() -> query(session, "selct 1"))
        .hasMessageContaining(client.isOld() ? "401: " : "700: ");
    session.call("executeNonQueryStatement", FillForms.DATA);
    session.call("executeNonQueryStatement", "insert into root.sg.fill(time, w) values (1000, 2)");
    assertThatThrownBy(() -> query(session, "select v as x, w as x from root.sg.fill"))
        .hasMessageContaining("Two different columns");
    assertThatThrownBy(() -> session.call("insertRecord", "root.sg.fill", 1L, list("v"), list("x")))
        .hasMessageContaining("root.sg.fill.v");
    assertThatThrownBy(() -> session.call("dropSchemaTemplate", "t"))
        .hasMessageContaining("does not support dropSchemaTemplate");
    assertThatThrownBy(() -> session.call("showAllTemplates"))
        .hasMessageContaining("does not support querySchemaTemplate");
    assertThatThrownBy(() -> client.unopenedSession(server.port(), "root", "wrong").call("open"))
        .isInstanceOf(Handle.Thrown.class);
    assertThat(query(session, "select v from root.sg.fill")).hasSize(3);
  }

  @Test
  void speaksTheCompactProtocol() {
    boolean byBuilder = client == Client.V2_0_7;
    try (Handle compact = client.unopenedSession(server.port(), "root", "root")) {
      if (byBuilder) {
        compact.call("setEnableThriftRpcCompaction", true);
      }
      compact.call("open", true);
      compact.call("executeNonQueryStatement", FillForms.DATA);
      assertThat(query(compact, FillForms.ALL.get(0).query())).containsExactly("2000 1.0");
    }
  }

  @Test
  void worksInAPool() {
    try (Handle pool =
        client.create(
            "org.apache.iotdb.session.pool.SessionPool",
            Client.HOST,
            server.port(),
            "root",
            "root",
            3)) {
      LongStream.range(0, 50)
          .parallel()
          .forEach(t -> pool.call("insertRecord", "root.sg.d", t, list("v"), list("1.5")));
      assertThat(query(pool, "select v from root.sg.d")).hasSize(50);
    }
  }
}
