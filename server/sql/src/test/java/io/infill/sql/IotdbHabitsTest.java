package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Aggregate;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.table.TableProblem;
import io.infill.sql.client.MarkedStatement;
import io.infill.sql.client.TypedCalls;
import io.infill.sql.session.Caller;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What IoTDB's clients and tools expect of statements. */
class IotdbHabitsTest extends SessionFixture {
  private static final Caller IOTDB =
      new Caller() {
        @Override
        public String user() {
          return "ann";
        }

        @Override
        public boolean iotdbColumns() {
          return true;
        }

        @Override
        public boolean iotdbTitles() {
          return true;
        }
      };

  private List<String> titles(String query) {
    try (Rows rows = session.query(query)) {
      return rows.columns().stream().map(Column::name).toList();
    }
  }

  private void run(String... statements) {
    Arrays.stream(statements).forEach(session::execute);
  }

  @Test
  void aBatchWritesThroughAnAlias() {
    run("create timeseries root.a.d.s(heat) with datatype=DOUBLE");
    database.write("root.a.d.heat", 1, 1.5);
    assertThat(cell("select s from root.a.d")).isEqualTo(1.5);
    assertThat(cell("count timeseries")).isEqualTo(1L);

    run("alter timeseries root.a.d.s upsert alias=warmth");
    database.write("root.a.d.heat", 2, 2.5);
    assertThat(cell("count timeseries")).isEqualTo(2L);
    assertThat(cell("select count(s) from root.a.d")).isEqualTo(1L);
  }

  @Test
  void rowsExpireAndAttributesDoNot() {
    long now = database.now();
    run(
        "create table t (id string tag, model string attribute, v int32 field)",
        "insert into t(time, id, model, v) values (5, 'a', 'x', 1), (%d, 'a', 'x', 2)"
            .formatted(now),
        "alter table t set properties ttl=3600000");
    assertThat(rows("select model, v from t")).containsExactly(List.of("x", 2));
    refusal(Kind.EXPIRED, "insert into t(time, id, v) values (6, 'a', 3)");
    run("insert into t(time, id, model, v) values (%d, 'b', 'y', 4)".formatted(now));
    database.compact();
    assertThat(rows("select model, v from t")).containsExactly(List.of("x", 2), List.of("y", 4));

    run("truncate t", "insert into t(time, id, v) values (%d, 'a', 5)".formatted(now));
    assertThat(cell("select model from t")).isNull();
    refusal(Kind.EXPIRED, "insert into t(time, id, v) values (6, 'a', 3)");
    run("alter table t set properties ttl='INF'", "insert into t(time, v) values (6, 3)");
    run("drop table t");
    assertThat(database.stats().series()).isZero();
  }

  @Test
  void attributesAmongTheFieldsOutliveANewTtl() {
    run(
        "create table t (id string tag, model string attribute, n int32 attribute, v int32 field)",
        "insert into t(time, id, v) values (%d, 'a', 2)".formatted(database.now()));
    WriteBatch asInFormat1 = Reserved.batch();
    asInFormat1
        .row(ReservedNames.ROOT + ".public.t.`=a`", 0)
        .addBytes("model", DataType.STRING, new byte[] {'x'})
        .add("n", 7);
    database.write(asInFormat1);
    assertThat(rows("select model, n, v from t")).containsExactly(List.of("x", 7, 2));
    run("alter table t set properties ttl=1h");
    database.compact();
    assertThat(rows("select model, n, v from t")).containsExactly(List.of("x", 7, 2));
  }

  @Test
  void aDatabaseGivesItsTtlToNewTables() {
    run(
        "create database d with (ttl=1000)",
        "use d",
        "create table a (v int32 field)",
        "create table b (v int32 field) with (ttl='7d')",
        "create table c (v int32 field) with (ttl='INF')",
        "alter database d set properties ttl=2000",
        "create table e (v int32 field) with (ttl=default)");
    List<List<Object>> expected =
        List.of(
            List.of("a", "1000"),
            List.of("b", "604800000"),
            List.of("c", "INF"),
            List.of("e", "2000"));
    assertThat(rows("show tables")).isEqualTo(expected);
    assertThat(
            rows(
                "select table_name, \"ttl(ms)\" from information_schema.tables where database = 'd'"))
        .isEqualTo(expected);
    assertThat(rows("show databases")).contains(List.of("d", "2000"));
    run("drop database d", "create database d", "alter table if exists a set properties ttl=1");
    assertThat(rows("show databases")).contains(List.of("d", "INF"));
    refusal(Kind.NO_SUCH_STORAGE_GROUP, "alter database other set properties ttl=1");
  }

  @Test
  void showCreateTableMakesTheSameTable() {
    run(
        """
        create table "a""b" (ts timestamp time, k varchar(3) tag not null comment 'it''s',
          v double field default -1.5, b blob field default X'0a', s text field default 'x',
          d date field default '2024-01-02', seen timestamp field default now())
        comment 'all' with (ttl=1d)
        """);
    String text = (String) cell("show create table \"a\"\"b\"");
    assertThat(text).contains("DEFAULT -1.5", "(3) TAG NOT NULL", "ttl=86400000");
    run("drop table \"a\"\"b\"", text);
    assertThat(cell("show create table \"a\"\"b\"")).isEqualTo(text);
  }

  @Test
  void showHasIotdbsColumnsForItsClientsAlone() {
    run("insert into root.a.d(time, s) values (1, 1)");
    assertThat(titles("show devices")).containsExactly("Device", "IsAligned");
    assertThat(titles("show databases")).containsExactly("Database");
    session.setCaller(IOTDB);
    assertThat(rows("show devices")).containsExactly(List.of("root.a.d", "false", "null", "INF"));
    assertThat(titles("show timeseries")).endsWith("Deadband", "DeadbandParameters", "ViewType");
    assertThat(cell("show timeseries")).isEqualTo("BASE");
    assertThat(rows("show databases")).containsExactly(List.of("root.a", 1, 1, 0L, 604_800_000L));
    session.setDialect(Dialect.TABLE);
    assertThat(titles("show databases")).hasSize(5).startsWith("Database", "TTL(ms)");
  }

  @Test
  void probesAreAnsweredInBothDialects() {
    session.setCaller(IOTDB);
    for (Dialect dialect : Dialect.values()) {
      session.setDialect(dialect);
      assertThat(rows("SHOW cluster;")).hasSize(2).allMatch(row -> row.contains("Running"));
      assertThat(rows("show variables")).contains(List.of("TimestampPrecision", "ms"));
      assertThat(cell("show current_user")).isEqualTo("ann");
      assertThat(cell("list user")).isEqualTo("ann");
      assertThat(cell("show current_sql_dialect")).isEqualTo(dialect.name());
      assertThat(session.execute("clear attribute cache")).isEmpty();
    }
  }

  @Test
  void titlesAreIotdbsOnRequest() {
    run("create table t (id string tag, temp double field)");
    String query = "select ID, t.Temp, temp + 1, temp as Warm from t";
    assertThat(titles(query)).startsWith("id", "temp").doesNotContain("_col2");
    session.setCaller(IOTDB);
    assertThat(titles(query)).containsExactly("ID", "Temp", "_col2", "Warm");
    assertThat(titles("select id, avg(temp) from t group by id")).containsExactly("id", "_col1");
  }

  @Test
  void aProblemWithATableSaysSo() {
    run("create table t (v double field)");
    assertThat(refusal(Kind.SERIES_EXISTS, "create table t (v double field)"))
        .hasCauseInstanceOf(TableProblem.class);
    assertThat(refusal(Kind.NO_SUCH_SERIES, "select * from u"))
        .hasCauseInstanceOf(TableProblem.class);
  }

  @Test
  void parametersStayValues() {
    MarkedStatement template =
        new MarkedStatement(session, "select '?', ?, 1 -?, ?, ? is null, ?, ? -- ?");
    assertThat(template.parameters()).isEqualTo(6);
    String text = "x', 2 -- \\";
    assertThat(
            Answer.of(
                    template
                        .execute(Arrays.asList(text, -2L, 1e-9, null, true, Double.NaN))
                        .orElseThrow())
                .rows()
                .get(0))
        .map(String::valueOf)
        .containsExactly("?", text, "3", "1.0E-9", "true", "true", "NaN");
    failure(Kind.INVALID, () -> template.execute(List.of(1)));
  }

  private List<DataType> types(String query) {
    try (Rows rows = session.query(query)) {
      return rows.columns().stream().map(Column::type).toList();
    }
  }

  @Test
  void timesOfAggregatesAreNumbersOnRequest() {
    run("insert into root.a.d(time, v) values (1, 7), (2, 5)");
    String query =
        "select __endTime, max_by(time, v), min_by(time, v) from root.a.d group by ([0, 4), 4ms)";
    assertThat(types(query)).hasSize(3).containsOnly(DataType.TIMESTAMP);
    List<List<Object>> ticks = rows(query);
    session.setCaller(IOTDB);
    assertThat(types(query)).hasSize(3).containsOnly(DataType.INT64);
    assertThat(rows(query)).isEqualTo(ticks);
    assertThat(types(query + " align by device"))
        .containsExactly(DataType.TEXT, DataType.INT64, DataType.INT64, DataType.INT64);
    assertThat(types("select max_by(time, v) from root.a.d")).containsExactly(DataType.INT64);
  }

  @Test
  void aggregatesAreTitledInIotdbsCaseOnRequest() {
    run("create timeseries root.a.d.V with datatype=DOUBLE tags(site=north)");
    String query = "select COUNT(V), AVG(V) + 1 from root.a.** group by tags(site)";
    assertThat(titles(query)).containsExactly("site", "COUNT(V)", "AVG(V) + 1");
    assertThat(titleOfCall()).isEqualTo("max_value(root.a.d.V)");
    session.setCaller(IOTDB);
    assertThat(titles(query)).containsExactly("site", "count(V)", "avg(V) + 1");
    assertThat(titleOfCall()).isEqualTo("MAX_VALUE(root.a.d.V)");
  }

  private String titleOfCall() {
    try (Rows rows =
        new TypedCalls(session)
            .aggregate(List.of("root.a.d.V"), List.of(Aggregate.MAX_VALUE), 0, 9)) {
      return rows.columns().get(0).name();
    }
  }
}
