package io.infill.sql.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.sql.Answer;
import io.infill.sql.SqlSession;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Properties;
import java.util.Random;
import java.util.Set;

/** The same random tables in Infill and in DuckDB, which are asked the same queries. */
final class Twins implements AutoCloseable {
  private static final String[] TAGS = {"'a'", "'b'", "'c'", "NULL"};
  private static final String[] WORDS = {"''", "'on'", "'off'", "'idle'", "'Öl'", "'o_n'"};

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
  }

  /**
   * Makes a table with the tags k and g. Its doubles are quarters, so that sums are exact in any
   * order. Some rows lie in files, and some in memory.
   */
  void addTable(String name, int rows, int times) throws SQLException {
    String columns =
        "k varchar %1$s, g varchar %1$s, i bigint %2$s, j bigint %2$s, x double %2$s, s varchar %2$s";
    infill.execute(
        "create table %s (time timestamp time, ".formatted(name)
            + columns.formatted("tag", "field")
            + ")");
    onDuck("create table %s (time bigint, ".formatted(name) + columns.formatted("", "") + ")");
    Set<String> keys = new HashSet<>();
    List<String> values = new ArrayList<>();
    while (values.size() < rows) {
      String key = random.nextInt(times) + ", " + any(TAGS) + ", " + TAGS[random.nextInt(2)];
      if (keys.add(key)) {
        values.add(
            "(%s, %s, %s, %s, %s)"
                .formatted(
                    key,
                    orNull(random.nextInt(7) - 2),
                    orNull(random.nextInt(times)),
                    orNull(random.nextInt(80) / 4.0 - 5),
                    orNull(any(WORDS))));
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
   * Compares the answers as bags of rows, or as lists if the query ends in an ORDER BY of all its
   * columns.
   */
  void compare(String sql, boolean ordered) throws SQLException {
    List<String> actual = new ArrayList<>();
    try {
      Answer.of(infill.query(sql)).rows().forEach(row -> actual.add(spell(row)));
    } catch (RuntimeException e) {
      throw new AssertionError(sql, e);
    }
    List<String> expected = askDuck(sql);
    if (!ordered) {
      actual.sort(null);
      expected.sort(null);
    }
    for (int row = 0; row < Math.min(actual.size(), expected.size()); row++) {
      if (!actual.get(row).equals(expected.get(row))) {
        assertThat(actual.get(row)).as("row %d of %s", row, sql).isEqualTo(expected.get(row));
      }
    }
    assertThat(actual.size()).as("rows of %s", sql).isEqualTo(expected.size());
  }

  private List<String> askDuck(String sql) throws SQLException {
    String own = sql.replaceAll("date_bin\\((\\d+)ms, ([a-z.]+)\\)", "($2 / $1 * $1)");
    List<String> rows = new ArrayList<>();
    try (java.sql.Statement statement = duck.createStatement();
        ResultSet result = statement.executeQuery(own)) {
      Object[] row = new Object[result.getMetaData().getColumnCount()];
      while (result.next()) {
        for (int i = 0; i < row.length; i++) {
          row[i] = result.getObject(i + 1);
        }
        rows.add(spell(Arrays.asList(row)));
      }
    } catch (SQLException e) {
      throw new SQLException(own, e);
    }
    return rows;
  }

  /** Numbers are compared whatever their type, to the precision of a float. */
  private static String spell(List<Object> row) {
    StringBuilder text = new StringBuilder();
    for (Object cell : row) {
      text.append(cell instanceof Number n ? (Object) ((float) (n.doubleValue() + 1) - 1) : cell)
          .append('|');
    }
    return text.toString();
  }

  @Override
  public void close() throws SQLException {
    duck.close();
  }
}
