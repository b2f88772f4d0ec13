package io.infill.sql;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.cache.Caches;
import io.infill.fill.Rows;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A short statement takes what its job needs, and what it takes is counted. */
class OneBudgetTest extends SessionFixture {
  @Override
  protected Settings settings() {
    return Settings.defaults().with("query_memory", "8m").with("query_spill", "8m");
  }

  private static String list(int count, String between, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(joining(between));
  }

  private void writeFleet(int devices, int sensors, long time) {
    WriteBatch batch = WriteBatch.create();
    for (int device = 0; device < devices; device++) {
      WriteBatch.Row row = batch.row("root.f.d" + device, time);
      for (int sensor = 0; sensor < sensors; sensor++) {
        row.add("s" + sensor, 1.0);
      }
    }
    database.write(batch);
  }

  private void writeNotes() {
    session.execute("create table notes (time timestamp time, s string field)");
    session.execute(
        "insert into notes values "
            + list(1_000, ",", i -> "(" + i + ", '" + i + "x".repeat(1_000) + "')"));
  }

  private long listed(int column) {
    return rows("show queries").stream().mapToLong(row -> (Long) row.get(column)).sum();
  }

  @Test
  void idleSessionsAndClosedResultsKeepNoMemtable() {
    List<Object> kept = new ArrayList<>();
    writeFleet(500, 8, 0);
    long before = Heap.used();
    for (int round = 0; round < 6; round++) {
      for (int tick = 1; tick <= 100; tick++) {
        writeFleet(500, 8, round * 100L + tick);
      }
      SqlSession idle = executor.newSession();
      Rows rows = idle.query("select count(s0) from root.f.d1");
      Answer.of(rows);
      kept.addAll(List.of(idle, rows));
      database.flush();
    }
    assertThat(Heap.used() - before).isLessThan(10 << 20);
    assertThat(kept).hasSize(12);
  }

  @Test
  void aConditionCostsNothingMoreForEachDevice() {
    writeFleet(3_000, 1, 1);
    String members = list(1_000, ",", Integer::toString);
    assertThat(rows("select s0 from root.f.* where s0 in (" + members + ") align by device"))
        .hasSize(3_000);
  }

  @Test
  void manyComputedTextsComeAFewRowsAtATime() {
    writeNotes();
    String columns = list(100, ",", i -> "s || '" + i + "'");
    long count = 0;
    try (Rows rows = session.query("select " + columns + " from notes")) {
      long before = Heap.used();
      count += rows.next().size();
      assertThat(Heap.used() - before).isLessThan(16 << 20);
      for (var batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
    }
    assertThat(count).isEqualTo(1_000);
    assertThat(
            refusal(Kind.LIMIT, "select count(*) from notes where greatest(" + columns + ") > ''"))
        .hasMessageContaining("the texts that || makes");
    String large = "replace('" + "a".repeat(1_000) + "', 'a', '" + "b".repeat(900) + "%d')";
    refusal(Kind.LIMIT, "select " + list(20, ",", large::formatted));
  }

  @Test
  void wildcardsAreCountedAndListingsStream() {
    writeFleet(2_000, 100, 1);
    assertThat(refusal(Kind.LIMIT, "select " + list(50, ",", i -> "s1") + " from root.f.*"))
        .hasMessageContaining("query_memory");
    refusal(Kind.LIMIT, "select last * from root.f.*");
    assertThat(cell("count timeseries root.**")).isEqualTo(200_000L);
    assertThat(rows("show timeseries offset 199999")).hasSize(1);
    assertThat(rows("show child nodes root")).containsExactly(List.of("f"));
    assertThat(cell("count nodes root level = 2")).isEqualTo(2_000L);
  }

  @Test
  void seriesInsideADeviceAreListedAmongItsOwn() {
    List<String> paths =
        List.of(
            "root.n.a.`x y`",
            "root.n.a.b",
            "root.n.a.c.d.e",
            "root.n.a.c.f",
            "root.n.a.g",
            "root.n.a.h.i",
            "root.n.a_b.c");
    paths.forEach(path -> database.write(path, 1, 1.0));
    assertThat(rows("show timeseries root.n.**").stream().map(row -> row.get(0)))
        .containsExactlyElementsOf(paths);
  }

  @Test
  void estimatesAreCountedAndKeepTheirAnswersWhenShort() {
    long[] times = new long[20_000];
    Arrays.setAll(times, i -> (i + i / 500 * 40) * 60_000L);
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Columns columns = batch.columns("root.plant.d", times);
    for (int sensor = 0; sensor < 16; sensor++) {
      double[] values = new double[times.length];
      int own = sensor + 3;
      Arrays.setAll(
          values, i -> Math.rint(100 * Math.sin((double) times[i] / 13_751_000)) + i * 31 % own);
      columns.add("s" + sensor, values);
    }
    database.write(batch);
    String query =
        "select * from root.plant.d where time >= 600000000 and time < 700000000 every 1m fill(estimate)";
    List<List<Object>> alone = rows(query);
    try (Rows open = executor.newSession().query(query)) {
      open.next();
      assertThat(listed(6)).isGreaterThan(1 << 20);
      assertThat(rows(query)).isEqualTo(alone);
    }
    assertThat(listed(6)).isZero();
    assertThat(Caches.of(database).figures())
        .anyMatch(each -> each.name().equals("estimate_readings") && each.evictions() > 0);
  }

  @Test
  void temporaryFilesShareOneLimit() {
    writeNotes();
    String sort = "select s || a.n from notes, (select time as n from notes limit 6) a order by 1";
    try (Rows first = executor.newSession().query(sort)) {
      first.next();
      assertThat(listed(7)).isPositive();
      assertThat(refusal(Kind.LIMIT, sort)).hasMessageContaining("query_spill");
    }
    assertThat(listed(7)).isZero();
  }

  @Test
  void aDeviceMeetsOnlyItsOwnTermsOfAnOr() {
    assertThat(allocatedForTerms("large", 2_000)).isLessThan(7 * allocatedForTerms("small", 500));
  }

  private long allocatedForTerms(String table, int devices) {
    session.execute(
        "create table "
            + table
            + " (time timestamp time, site string tag, id string tag, x double field)");
    session.execute(
        "insert into "
            + table
            + " values "
            + list(devices, ",", i -> "(" + 2 * i + ", 's', 'd" + i + "', 1)"));
    String terms =
        list(
            devices / 4,
            " or ",
            i ->
                "(site = 's' and %s and time between %d and %d)"
                    .formatted(
                        (i % 2 == 0 ? "id = 'd%d'" : "id in ('d%d', 'none')").formatted(4 * i),
                        8 * i + i % 5 / 4,
                        8 * i + 1));
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    // EXPLAIN ANALYZE keeps the work on this thread.
    assertThat(cell("explain analyze select * from " + table + " where " + terms)).isNotNull();
    long bytes = threads.getCurrentThreadAllocatedBytes() - before;
    assertThat(cell("select count(*) from " + table + " where " + terms)).isEqualTo(devices / 5L);
    assertThat(
            cell(
                "select count(*) from "
                    + table
                    + " where "
                    + list(20, " or ", i -> "id = 'd" + i % 10 + "'")))
        .isEqualTo(10L);
    return bytes;
  }
}
