package io.infill.sql.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.fill.Column;
import io.infill.sql.Answer;
import io.infill.sql.SqlSession;
import java.math.BigInteger;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.Set;

/** The same random tables in Infill and in DuckDB, which are asked the same queries. */
final class Twins implements AutoCloseable {
  private static final String[] TAGS = {"'a'", "'b'", "'c'", "NULL"};
  private static final String[] WORDS = {"''", "'on'", "'off'", "'idle'", "'Öl'", "'o_n'"};

  /** A rare join of the large tables has millions of rows, and is passed over. */
  private static final int TOO_MANY_ROWS = 300_000;

  private final SqlSession infill;
  private final Connection duck;
  private final Random random;

  Twins(SqlSession infill, Random random) throws SQLException {
    this.infill = infill;
    this.random = random;
    Properties options = new Properties();
    options.setProperty("autoinstall_known_extensions", "false");
    options.setProperty("autoload_known_extensions", "false");
    options.setProperty("enable_external_access", "false");
    options.setProperty("integer_division", "true");
    options.setProperty("threads", "1");
    duck = DriverManager.getConnection("jdbc:duckdb:", options);
    onDuck("create macro short_length(s) as cast(length(s) as integer)");
  }

  /**
   * Makes a table with the tags k and g. Its doubles are quarters, so that sums are exact in any
   * order. No double tells the values of h apart. Some rows lie in files, and some in memory.
   */
  void addTable(String name, int rows, int times) throws SQLException {
    String columns =
        "k varchar %1$s, g varchar %1$s, i bigint %2$s, j bigint %2$s, x double %2$s, s varchar %2$s, h bigint %2$s";
    infill.execute(
        "create table %s (time timestamp time, ".formatted(name)
            + columns.formatted("tag", "field")
            + ")");
    onDuck("create table %s (time uinteger, ".formatted(name) + columns.formatted("", "") + ")");
    Set<String> keys = new HashSet<>();
    List<String> values = new ArrayList<>();
    while (values.size() < rows) {
      String key = random.nextInt(times) + ", " + any(TAGS) + ", " + TAGS[random.nextInt(2)];
      if (keys.add(key)) {
        values.add(
            "(%s, %s, %s, %s, %s, %s)"
                .formatted(
                    key,
                    orNull(random.nextInt(7) - 2),
                    orNull(random.nextInt(times)),
                    orNull(random.nextInt(80) / 4.0 - 5),
                    orNull(any(WORDS)),
                    orNull(((1L << 60) + random.nextInt(9)) * (random.nextBoolean() ? 1 : -1))));
      }
    }
    for (List<String> part :
        List.of(values.subList(0, rows * 3 / 4), values.subList(rows * 3 / 4, rows))) {
      infill.execute("flush");
      String insert = "insert into " + name + " values " + String.join(", ", part);
      infill.execute(insert);
      onDuck(insert);
    }
  }

  private String any(String[] choices) {
    return choices[random.nextInt(choices.length)];
  }

  private Object orNull(Object value) {
    return random.nextInt(5) == 0 ? "NULL" : value;
  }

  private void onDuck(String sql) throws SQLException {
    try (java.sql.Statement statement = duck.createStatement()) {
      statement.execute(sql);
    }
  }

  /**
   * Compares the types, and the answers as bags of rows, or as lists if the query ends in an ORDER
   * BY of all its columns.
   */
  void compare(String sql, boolean ordered) throws SQLException {
    Answer expected = askDuck(sql);
    if (expected.rows().size() == TOO_MANY_ROWS) {
      return;
    }
    Answer actual;
    try {
      actual = Answer.of(infill.query(sql));
    } catch (RuntimeException e) {
      throw new AssertionError(sql, e);
    }
    assertThat(types(actual)).as("types of %s", sql).isEqualTo(types(expected));
    Likeness.require(sql, actual.rows(), expected.rows(), ordered);
  }

  private static List<DataType> types(Answer answer) {
    return answer.columns().stream().map(Column::type).toList();
  }

  /** Respells what DuckDB lacks or types otherwise. */
  private Answer askDuck(String sql) throws SQLException {
    String own =
        sql.replaceAll("date_bin\\((\\d+)ms, ([a-z.]+)\\)", "cast($2 / $1 * $1 as uinteger)")
            .replace("length(", "short_length(");
    try (java.sql.Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(own)) {
      List<Column> columns = new ArrayList<>();
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        columns.add(new Column("", type(result.getMetaData().getColumnTypeName(i))));
      }
      List<List<Object>> rows = new ArrayList<>();
      while (rows.size() < TOO_MANY_ROWS && result.next()) {
        List<Object> row = new ArrayList<>();
        for (int i = 1; i <= columns.size(); i++) {
          Object cell = result.getObject(i);
          row.add(cell instanceof BigInteger sum ? (Object) sum.doubleValue() : cell);
        }
        rows.add(row);
      }
      return new Answer(columns, rows);
    } catch (SQLException e) {
      throw new SQLException(own, e);
    }
  }

  /** UINTEGER stands for times. HUGEINT is a sum of integers, which for us is DOUBLE. */
  private static DataType type(String name) {
    return switch (name) {
      case "UINTEGER" -> DataType.TIMESTAMP;
      case "INTEGER" -> DataType.INT32;
      case "BIGINT" -> DataType.INT64;
      case "HUGEINT" -> DataType.DOUBLE;
      case "VARCHAR" -> DataType.STRING;
      default -> DataType.valueOf(name);
    };
  }

  @Override
  public void close() throws SQLException {
    duck.close();
  }
}
