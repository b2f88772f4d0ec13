package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.infill.engine.Database;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import io.infill.fill.Aggregate;
import io.infill.fill.Column;
import io.infill.fill.Condition;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import io.infill.sql.SessionFixture;
import io.infill.table.TableBatch;
import io.infill.table.TableHandle;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TableHandleTest extends SessionFixture {
  private List<String> write(String name, Consumer<TableBatch> fill) {
    TableHandle table = TableHandle.of(database, name);
    TableBatch batch = table.newBatch();
    fill.accept(batch);
    return table.write(batch);
  }

  private String refused(Kind kind, Consumer<TableBatch> fill) {
    Consumer<TableBatch> good = batch -> batch.row(database.now()).tag("id", "a").field("v", 1);
    return failure(kind, () -> write("t", good.andThen(fill))).getMessage();
  }

  @Test
  void aFirstWriteMakesTheTableThatSqlSees() {
    TableHandle table = TableHandle.of(database, "Plant", "Pumps");
    TableBatch batch = table.newBatch();
    assertThat(table.write(batch)).isEmpty();
    refusal(Kind.NO_SUCH_STORAGE_GROUP, "select * from plant.pumps");
    byte[] blob = {1};
    long[] times = {7, 8};
    double[] flows = {1, 2, 99};
    batch
        .row(Instant.ofEpochMilli(5).plusNanos(999))
        .tag("id", 3)
        .attribute("model", "x")
        .field("flow", 0.5)
        .field("ok", true)
        .field("n", 1L)
        .field("f", 1.5f)
        .field("raw", blob)
        .field("day", LocalDate.of(2024, 1, 31))
        .field("seen", Instant.ofEpochMilli(9))
        .field("never", null);
    batch.columns(times).field("FLOW", flows).tag("ID", 3L).field("n", new int[] {2, 3});
    blob[0] = 2;
    times[0] = 0;
    flows[0] = 0;
    table.write(batch);

    assertThat(rows("describe plant.pumps").stream().map(row -> row.subList(0, 3).toString()))
        .containsExactly(
            "[time, TIMESTAMP, TIME]",
            "[id, INT32, TAG]",
            "[model, STRING, ATTRIBUTE]",
            "[flow, DOUBLE, FIELD]",
            "[ok, BOOLEAN, FIELD]",
            "[n, INT64, FIELD]",
            "[f, FLOAT, FIELD]",
            "[raw, BLOB, FIELD]",
            "[day, DATE, FIELD]",
            "[seen, TIMESTAMP, FIELD]");
    assertThat(rows("select time, id, model, flow, n from plant.pumps"))
        .hasToString("[[5, 3, x, 0.5, 1], [7, 3, x, 1.0, 2], [8, 3, x, 2.0, 3]]");
    assertThat(
            cell(
                "select count(*) from plant.pumps where raw = X'01' and day = '2024-01-31' and seen = 9 and ok and f = 1.5"))
        .isEqualTo(1L);
  }

  /** The model is one INSERT for each row, which names only the columns that have a value. */
  @Test
  void rowsAndColumnsStoreWhatInsertWould() {
    String definition =
        " (time timestamp time, site string tag default 'hq', id int64 tag, model string attribute,"
            + " v double field, n int32 field default 4, s string field default 'none')";
    List<String> names = List.of("site", "id", "model", "v", "n", "s");
    List<String> sites = Arrays.asList(null, "hq", "a`b", "", "null", "é", "long".repeat(40));
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      session.execute("create table a" + seed + definition);
      session.execute("create table b" + seed + definition);
      TableHandle table = TableHandle.of(database, "a" + seed);
      TableBatch batch = table.newBatch();
      long given = 0;
      for (int entry = 0; entry < 12; entry++) {
        String site = sites.get(random.nextInt(sites.size()));
        Integer id = random.nextBoolean() ? null : random.nextInt(2) - 1;
        String model = random.nextBoolean() ? null : "m" + entry;
        int size = random.nextBoolean() ? 1 : 1 + random.nextInt(seed % 4 == 0 ? 50 : 4);
        long[] times = random.longs(size, 0, 10 + 100L * seed).toArray();
        Integer[] v = new Integer[size];
        Long[] n = new Long[size];
        String[] s = new String[size];
        for (int row = 0; row < size; row++) {
          v[row] = random.nextInt(3) == 0 ? null : random.nextInt();
          n[row] = random.nextInt(3) == 0 ? null : Long.valueOf(random.nextInt());
          s[row] = random.nextInt(3) == 0 ? null : "s" + row;
          List<Object> values = Arrays.asList(site, id, model, v[row], n[row], s[row]);
          StringJoiner columns = new StringJoiner(",", "(", ")").add("time");
          StringJoiner literals = new StringJoiner(",", "(", ")").add("" + times[row]);
          for (int i = 0; i < names.size(); i++) {
            Object value = values.get(i);
            if (value != null) {
              columns.add(names.get(i));
              literals.add(value instanceof String ? "'" + value + "'" : value.toString());
            }
          }
          session.execute("insert into b" + seed + columns + " values " + literals);
        }
        given += size;
        if (size == 1) {
          batch
              .row(times[0])
              .field("v", v[0])
              .tag("id", id)
              .tag("site", site)
              .attribute("model", model)
              .field("n", n[0])
              .field("s", s[0]);
        } else {
          batch
              .columns(times)
              .tag("site", site)
              .field("s", s)
              .field("n", n)
              .field("v", v)
              .tag("id", id)
              .attribute("model", model);
        }
      }
      List<String> warnings = table.write(batch);
      List<List<Object>> stored = rows("select * from a" + seed + " order by site, id, time");
      assertThat(stored)
          .as("seed %d", seed)
          .isEqualTo(rows("select * from b" + seed + " order by site, id, time"));
      long overwritten = warnings.isEmpty() ? 0 : Long.parseLong(warnings.get(0).split(" ", 2)[0]);
      assertThat(stored.size() + overwritten).as("seed %d", seed).isEqualTo(given);
    }
  }

  @Test
  void aBadValueNamesItsCauseAndNothingIsWritten() {
    session.execute(
        "create table t (id varchar(2) tag, v int32 field not null, w double field) with (ttl='1d')");
    long now = database.now();
    assertThat(refused(Kind.TYPE_MISMATCH, it -> it.row(now).field("extra", 1).field("v", 1.5)))
        .contains("'1.5'", "INT32", "column v");
    assertThat(refused(Kind.TYPE_MISMATCH, it -> it.row(now).field("v", BigDecimal.ONE)))
        .contains("column v", "BigDecimal");
    assertThat(refused(Kind.TYPE_MISMATCH, it -> it.row(now).tag("id", "abc").field("v", 1)))
        .contains("too long", "column id");
    assertThat(refused(Kind.INVALID, it -> it.row(now).tag("id", "\ud800"))).contains("Unicode");
    assertThat(refused(Kind.INVALID, it -> it.row(now).field("w", 1.0))).contains("NOT NULL");
    assertThat(refused(Kind.INVALID, it -> it.row(now).field("v", 1).field("V", 2)))
        .contains("v is given twice");
    assertThat(refused(Kind.INVALID, it -> it.row(now).tag("w", 1))).contains("w", "is a FIELD");
    assertThat(refused(Kind.INVALID, it -> it.row(now).field("time", 1))).contains("is a TIME");
    assertThat(refused(Kind.EXPIRED, it -> it.row(5).field("v", 1))).contains("TTL of table t");
    long[] two = {now - 1, now - 2};
    assertThat(refused(Kind.EXPIRED, it -> it.columns(new long[] {5}).field("v", new int[1])))
        .contains("TTL of table t");
    assertThat(refused(Kind.INVALID, it -> it.columns(two).field("v", new int[1])))
        .contains("1 values for 2 times");
    assertThat(refused(Kind.INVALID, it -> it.columns(two).field("v", new Integer[] {1, null})))
        .contains("NOT NULL");
    assertThat(refused(Kind.TYPE_MISMATCH, it -> it.columns(two).field("v", new Object[] {1, ""})))
        .contains("both INT32 and STRING");
    assertThat(
            refused(
                Kind.INVALID,
                batch -> {
                  TableBatch.Row first = batch.row(now);
                  batch.row(now);
                  first.field("v", 1);
                }))
        .contains("later row");
    assertThat(cell("select count(*) from t")).isEqualTo(0L);
    assertThat(rows("describe t")).hasSize(4);

    try (Database other = Database.open(folder.resolve("ns"), settings().with("precision", "ns"))) {
      TableBatch foreign = TableHandle.of(other, "t").newBatch();
      assertThat(failure(Kind.INVALID, () -> TableHandle.of(database, "t").write(foreign)))
          .hasMessageContaining("ns");
    }
  }

  @Test
  void writersThatRaceToAddColumnsLoseNothing() {
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int writer = i;
      threads.add(
          new Thread(
              () ->
                  IntStream.range(0, 25)
                      .forEach(
                          time ->
                              write(
                                  "t",
                                  it ->
                                      it.row(time)
                                          .tag("k" + writer, "x")
                                          .field("v", 1)
                                          .field("f" + time, writer)))));
    }
    threads.forEach(Thread::start);
    threads.forEach(thread -> assertDoesNotThrow(() -> thread.join()));
    assertThat(rows("select count(v), count(k2), count(f24) from t")).hasToString("[[100, 25, 4]]");
  }

  @Test
  void aSeriesIsFoundByItsTagsAndFilled() {
    session.execute(
        "create table t (site string tag default 'hq', id int64 tag, v double field, w double field)");
    session.execute(
        "insert into t(time, id, v) values (1000, 1, 20), (3000, 1, 22), (2000, 2, 99), (2000, null, 5)");
    TableHandle table = TableHandle.of(database, "T");
    FillQueryExecutor fills = new FillQueryExecutor(database);
    Series v = table.series("V", Map.of("ID", 1));
    assertThat(v).isEqualTo(table.series("v", Map.of("id", 1L, "site", "hq")));
    assertThat(fills.fill(v, 2000, Fill.linear()).getDouble()).isEqualTo(21.0);
    assertThat(fills.fill(v, 2000, Fill.estimate()).getDouble()).isBetween(20.0, 22.0);
    Map<String, Object> noId = new HashMap<>();
    noId.put("id", null);
    assertThat(fills.last(table.series("v", noId)).orElseThrow().getDouble()).isEqualTo(5.0);

    try (Rows rows = fills.run(Query.select(Select.of(Aggregate.AVG, v)))) {
      assertThat(rows.columns()).extracting(Column::name).containsExactly("avg(v)");
    }
    try (Rows rows = fills.run(Query.gaps(List.of(v), 1))) {
      assertThat(rows.next().column(0).getString(0)).isEqualTo("v of table t (hq, 1)");
    }
    assertThat(
            failure(Kind.TYPE_MISMATCH, () -> Condition.value(v, Condition.Comparison.EQUAL, "")))
        .hasMessageStartingWith("v of table t (hq, 1)");

    assertThat(table.findSeries("w", Map.of("id", 1))).isEmpty();
    assertThat(failure(Kind.NO_SUCH_SERIES, () -> table.series("v", Map.of("id", 3))))
        .hasMessage("Table t has no value of v with just the tags {id=3}");
    assertThat(failure(Kind.INVALID, () -> table.findSeries("v", Map.of("sight", "a", "sit", "a"))))
        .hasMessageContaining("does not exist in table t");
    failure(Kind.INVALID, () -> table.findSeries("id", Map.of()));
    failure(Kind.INVALID, () -> table.findSeries("v", Map.of("w", 1)));
    failure(Kind.TYPE_MISMATCH, () -> table.findSeries("v", Map.of("id", "1")));
    failure(Kind.NO_SUCH_SERIES, () -> TableHandle.of(database, "u").findSeries("v", Map.of()));
  }

  @Test
  void aSeriesCannotBreakItsTableAndGoesWithItsDevice() {
    write("t", batch -> batch.row(1).tag("id", "a").field("v", 1.0));
    TableHandle table = TableHandle.of(database, "t");
    Series v = table.series("v", Map.of("id", "a"));
    failure(Kind.INVALID, () -> database.write(WriteBatch.create().dropSeries(v)));
    failure(Kind.INVALID, () -> database.write(WriteBatch.create().delete(List.of(v), 0, 9)));
    WriteBatch altering = WriteBatch.create().alterSeries(v, Map.of("k", "v"), List.of());
    failure(Kind.INVALID, () -> database.write(altering));

    session.execute("delete from t where id = 'a'");
    write("t", batch -> batch.row(2).tag("id", "a").field("v", 2.0));
    FillQueryExecutor fills = new FillQueryExecutor(database);
    assertThat(failure(Kind.NO_SUCH_SERIES, () -> fills.fill(v, 5, Fill.previous())))
        .hasMessageContaining("v of table t (a)");
    assertThat(fills.fill(table.series("v", Map.of("id", "a")), 5, Fill.previous()).getDouble())
        .isEqualTo(2.0);
  }
}
