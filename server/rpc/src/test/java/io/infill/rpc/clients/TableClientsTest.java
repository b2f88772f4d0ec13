package io.infill.rpc.clients;

import static io.infill.rpc.clients.Client.query;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** The stock table clients of IoTDB 2 against a real server. */
@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
class TableClientsTest {
  private static final Client CLIENT = Client.V2_0_7;
  private static final String GAPFILL =
      "select date_bin_gapfill(1s, time) as bin, site, interpolate(avg(temp)) as t from sensors"
          + " where time >= 0 and time < 3000 group by bin, site";

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path folder) {
    server = TestServer.start(folder);
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Handle builder(String name) {
    return CLIENT
        .create("org.apache.iotdb.session." + name)
        .call("nodeUrls", new ArrayList<>(List.of(Client.HOST + ":" + server.port())))
        .call("zoneId", ZoneId.of("UTC"))
        .call("fetchSize", 4);
  }

  private static Handle tablet(List<Object[]> rows) {
    List<String> names = List.of("Site", "model", "temp");
    List<Object> roles =
        Stream.of("TAG", "ATTRIBUTE", "FIELD")
            .map(role -> CLIENT.constant("org.apache.tsfile.enums.ColumnCategory", role))
            .toList();
    Handle tablet =
        CLIENT.create(
            "org.apache.tsfile.write.record.Tablet",
            "Sensors",
            names,
            CLIENT.dataTypes(List.of("STRING", "STRING", "DOUBLE")),
            roles,
            rows.size());
    CLIENT.fill(tablet, names, rows);
    return tablet;
  }

  /** Rows of tables have no time of their own, for which the client shows 0. */
  private static List<String> cells(Handle session, String statement) {
    return query(session, statement).stream().map(row -> row.substring(2)).toList();
  }

  @Test
  void aTableSessionInsertsTabletsAndFills() {
    try (Handle session = builder("TableSessionBuilder").call("build")) {
      session.call("executeNonQueryStatement", "create database plant");
      session.call("executeNonQueryStatement", "use plant");
      List<Object[]> rows = new ArrayList<>();
      rows.add(new Object[] {0L, "a.`b", "m1", 1.0});
      rows.add(new Object[] {2000L, "a.`b", "m1", 3.0});
      rows.add(new Object[] {1000L, "c", "m2", null});
      rows.add(new Object[] {2000L, "c", "m2", 7.0});
      session.call("insert", tablet(rows));
      rows.clear();
      for (long time = 10_000; time < 10_300; time++) {
        rows.add(new Object[] {time, time % 2 == 0 ? null : "d", null, time / 8.0});
      }
      session.call("insert", tablet(rows));

      assertThat(cells(session, "select count(*), count(site) from sensors"))
          .containsExactly("304 154");
      assertThat(cells(session, GAPFILL))
          .containsExactly(
              "0 a.`b 1.0",
              "1000 a.`b 2.0",
              "2000 a.`b 3.0",
              "0 c null",
              "1000 c null",
              "2000 c 7.0");
      String early = "select time, site, model, temp from sensors where time < 3000 ";
      assertThat(cells(session, early + "fill method constant 9.5 order by site, time"))
          .containsExactly("0 a.`b m1 1.0", "2000 a.`b m1 3.0", "1000 c m2 9.5", "2000 c m2 7.0");
      assertThat(cells(session, early + "fill method previous fill_group 2 order by site, time"))
          .contains("1000 c m2 null");
      assertThat(cells(session, "select temp, site, temp from sensors where time = 0"))
          .containsExactly("1.0 a.`b 1.0");
      assertThatThrownBy(() -> query(session, "select * from absent"))
          .hasMessageContaining("absent");
    }
  }

  @Test
  void aPoolRestoresItsDatabase() {
    try (Handle pool =
        builder("pool.TableSessionPoolBuilder")
            .call("database", "one")
            .call("maxSize", 1)
            .call("build")) {
      try (Handle session = pool.call("getSession")) {
        session.call("executeNonQueryStatement", "create database one");
        session.call("executeNonQueryStatement", "create database two");
        session.call("insert", tablet(List.<Object[]>of(new Object[] {1L, "a", "m", 1.0})));
        session.call("executeNonQueryStatement", "use two");
        assertThat(query(session, "show tables")).isEmpty();
      }
      try (Handle session = pool.call("getSession")) {
        assertThat(cells(session, "select temp from sensors")).containsExactly("1.0");
      }
    }
  }

  @Test
  void jdbcCreatesFillsAndListsTables() throws SQLException {
    try (Connection first = Client.V2_0_5.jdbc(server.port(), "?sql_dialect=table");
        Statement statement = first.createStatement()) {
      statement.execute("create database plant");
      statement.execute("use plant");
      statement.execute(
          "create table sensors (time timestamp time, site string tag, temp double field)");
      statement.execute("insert into sensors(time, site, temp) values (0, 'a', 1), (2000, 'a', 3)");
    }
    try (Connection connection = Client.V2_0_5.jdbc(server.port(), "plant?sql_dialect=table");
        Statement statement = connection.createStatement();
        PreparedStatement bySite =
            connection.prepareStatement("select temp from sensors where site = ?")) {
      assertThat(JdbcTest.rows(statement.executeQuery(GAPFILL)))
          .containsExactly("0 a 1.0", "1000 a 2.0", "2000 a 3.0");
      assertThat(
              JdbcTest.rows(
                  statement.executeQuery("select time, site as x, temp as x from sensors")))
          .containsExactly("0 a 1.0", "2000 a 3.0");
      bySite.setString(1, "a");
      assertThat(JdbcTest.column(bySite.executeQuery(), "temp")).containsExactly("1.0", "3.0");
      DatabaseMetaData meta = connection.getMetaData();
      assertThat(JdbcTest.column(meta.getSchemas(), "TABLE_SCHEM")).contains("plant");
      assertThat(JdbcTest.column(meta.getTables(null, "plant", "%", null), "TABLE_NAME"))
          .containsExactly("sensors");
      assertThat(JdbcTest.column(meta.getColumns(null, "plant", "sensors", "%"), "COLUMN_NAME"))
          .containsExactly("time", "site", "temp");
      assertThat(JdbcTest.column(meta.getPrimaryKeys(null, "plant", "sensors"), "COLUMN_NAME"))
          .containsExactly("time", "site");
    }
  }
}
