package io.infill.rpc.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.rpc.TestServer;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The two stock JDBC drivers against a real server. */
@EnabledIfSystemProperty(named = Client.FOLDER, matches = ".+")
@ParameterizedClass
@EnumSource(names = {"V0_13_4", "V2_0_5"})
class JdbcTest {
  private static final String LONG_QUERY =
      "select v from root.sg.fill where time >= 0 and time < 1000 every 1ms fill(next)";

  @Parameter Client client;
  private TestServer server;
  private Connection connection;
  private Statement statement;

  @BeforeEach
  void open(@TempDir Path folder) throws SQLException {
    server = TestServer.start(folder);
    connection = client.jdbc(server.port(), "");
    statement = connection.createStatement();
    statement.execute("set storage group to root.sg");
    statement.execute("create timeseries root.sg.fill.v with datatype=DOUBLE, encoding=GORILLA");
    statement.executeUpdate(FillForms.DATA);
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
    server.close();
  }

  /** Reads a result whose first column is a time. */
  static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner(" ").add("" + result.getLong(1));
      for (int c = 2; c <= result.getMetaData().getColumnCount(); c++) {
        row.add(result.getString(c));
      }
      rows.add(row.toString());
    }
    result.close();
    return rows;
  }

  static List<String> column(ResultSet result, String name) throws SQLException {
    List<String> values = new ArrayList<>();
    while (result.next()) {
      values.add(result.getString(name));
    }
    result.close();
    return values;
  }

  @Test
  void answersEveryFormOfFill() throws SQLException {
    for (FillForms form : FillForms.ALL) {
      assertThat(rows(statement.executeQuery(form.query())))
          .as(form.query())
          .isEqualTo(form.rows());
    }
  }

  @Test
  void tellsQueriesFromOtherStatements() throws SQLException {
    assertThat(statement.execute("flush")).isFalse();
    assertThat(statement.execute("select count(v) from root.sg.fill")).isTrue();
    assertThat(column(statement.getResultSet(), "count(root.sg.fill.v)")).containsExactly("3");
    assertThat(rows(statement.executeQuery("select last v from root.sg.fill")))
        .containsExactly("6000 root.sg.fill.v 8.0 DOUBLE");
    try (PreparedStatement prepared =
        connection.prepareStatement("select v from root.sg.fill where time = ? fill(linear)")) {
      prepared.setLong(1, 2500);
      assertThat(rows(prepared.executeQuery())).containsExactly("2500 2.5");
    }
  }

  @Test
  void pagesCancelsAndCloses() throws SQLException {
    statement.setFetchSize(64);
    assertThat(rows(statement.executeQuery(LONG_QUERY))).hasSize(1000).endsWith("999 1.0");

    ResultSet cancelled = statement.executeQuery(LONG_QUERY);
    statement.cancel();
    assertThat(server.rpc().openCursors()).isZero();
    assertThatThrownBy(() -> rows(cancelled)).hasStackTraceContaining("cancelled");

    statement.executeQuery(LONG_QUERY);
    assertThat(server.rpc().openCursors()).isEqualTo(1);
    statement.close();
    assertThat(server.rpc().openCursors()).isZero();
  }

  @Test
  void aStatementThatIsUsedAgainFreesItsUnreadResult() throws SQLException {
    statement.setFetchSize(2);
    for (int i = 0; i < 300; i++) {
      assertThat(statement.executeQuery(LONG_QUERY).next()).isTrue();
    }
    assertThat(server.rpc().openCursors()).isLessThan(300);
  }

  @Test
  void runsBatchesAndReportsEachFailure() throws SQLException {
    statement.addBatch("insert into root.sg.fill(time, v) values (7000, 7)");
    assertThat(statement.executeBatch()).hasSize(1);
    statement.addBatch("insert into root.sg.fill(time, v) values (8000, 'x')");
    statement.addBatch("insert into root.sg.fill(time, v) values (9000, 9)");
    assertThatThrownBy(statement::executeBatch)
        .isInstanceOf(BatchUpdateException.class)
        .hasMessageContaining("root.sg.fill.v");
    assertThat(rows(statement.executeQuery("select v from root.sg.fill where time > 6000")))
        .containsExactly("7000 7.0", "9000 9.0");
    assertThatThrownBy(() -> statement.executeQuery("selct 1"))
        .hasMessageContaining(client.isOld() ? "401" : "700");
  }

  @Test
  void listsDatabasesAndSeries() throws SQLException {
    DatabaseMetaData meta = connection.getMetaData();
    assertThat(meta.getDatabaseProductVersion()).isNotBlank();
    assertThat(meta.getDatabaseMajorVersion()).isNotNegative();
    assertThat(meta.isReadOnly()).isFalse();
    // The drivers spell this title so.
    assertThat(column(meta.getCatalogs(), "TYPE_CAT")).containsExactly("root.sg");
    assertThat(column(meta.getSchemas(), "TABLE_SCHEM")).containsExactly("root.sg");
    assertThat(column(meta.getTypeInfo(), "TYPE_NAME")).contains("DOUBLE");
    assertThat(meta.getSystemFunctions()).containsIgnoringCase("avg");
    assertThat(meta.toString()).contains("\"fill\"", "DOUBLE");
    String schema = client.isOld() ? "root.sg.fill" : "root.sg";
    assertThat(column(meta.getTables(null, schema, "%", null), "TABLE_NAME")).hasSize(1);
    if (!client.isOld()) {
      assertThat(column(meta.getColumns("root.sg", "root.sg", "fill", "%"), "COLUMN_NAME"))
          .containsExactly("v");
    } else {
      // This driver asks for storage groups here, so no server can give it columns.
      assertThat(meta.getColumns(null, "root.sg", "fill", "%")).isNotNull();
    }
    ResultSetMetaData heading = statement.executeQuery(LONG_QUERY).getMetaData();
    assertThat(heading.getColumnTypeName(2)).isEqualTo("DOUBLE");
    assertThat(heading.getCatalogName(2)).isNotNull();
    assertThat(heading.getTableName(2)).isNotNull();
  }
}
