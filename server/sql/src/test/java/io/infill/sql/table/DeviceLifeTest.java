package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.sql.SessionFixture;
import io.infill.sql.SqlExecutor;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** When the series of a table come and go. */
class DeviceLifeTest extends SessionFixture {
  private final AtomicLong now = new AtomicLong(1000);

  @Override
  protected Settings settings() {
    InstantSource clock = () -> Instant.ofEpochMilli(now.get());
    return Settings.defaults().with("compaction", "off").withClock(clock.withZone(ZoneOffset.UTC));
  }

  private void run(String... statements) {
    List.of(statements).forEach(session::execute);
  }

  private void reopen(Settings settings) {
    database.close();
    database = Database.open(folder.resolve("data"), settings);
    session = new SqlExecutor(database).newSession();
  }

  private int series() {
    return database.stats().series();
  }

  @Test
  void aDeviceGoesWithItsLastRow() {
    run(
        "create table racks (rack string tag, x double field)",
        "insert into racks values (1, '7', 1), (1, 'n/a', 2), (2, 'n/a', null)",
        "flush",
        "delete from racks where rack = 'n/a' and time = 1");
    assertThat(series()).isEqualTo(4);
    run("delete from racks where rack = 'n/a' and time = 2");
    assertThat(series()).isEqualTo(2);
    assertThat(rows("select x from racks where cast(rack as int32) > 3"))
        .containsExactly(List.of(1.0));
    run("insert into racks values (2, 'n/a', null)");
    reopen(settings());
    assertThat(rows("select * from racks").toString()).isEqualTo("[[1, 7, 1.0], [2, n/a, null]]");
  }

  @Test
  void expiredDevicesGoWithTheirPointsAndAttributesStay() {
    String name = "x".repeat(300);
    run(
        "create table t (id string tag, model string attribute, v int32 field) with (ttl=1000)",
        "insert into t values (100, 'a', 'A', 1), (100, '%s', 'L', 2), (900, 'b', null, 3)"
            .formatted(name));
    now.set(1500);
    run("delete from t where time = 7", "alter table t set properties ttl='INF'");
    assertThat(cell("select count(*) from t")).isEqualTo(3L);
    run("alter table t set properties ttl=1000", "merge");
    assertThat(series()).as("the row and field of b, and two attributes").isEqualTo(4);
    reopen(settings());
    run("insert into t(time, id) values (1400, 'a'), (1400, '%s')".formatted(name));
    assertThat(rows("select length(id), model, v from t").toString())
        .isEqualTo("[[1, A, null], [1, null, 3], [300, L, null]]");
  }

  @Test
  void anAttributeAmongTheFieldsKeepsItsDevice() {
    run(
        "create table t (id string tag, n int32 attribute)",
        "insert into t(time, id) values (5, 'a')");
    WriteBatch asInFormat1 = Reserved.batch();
    asInFormat1.row(ReservedNames.ROOT + ".public.t.`=a`", 0).add("n", 7);
    database.write(asInFormat1);
    run("delete from t where id = 'a'", "merge", "insert into t(time, id) values (6, 'a')");
    assertThat(rows("select * from t").toString()).isEqualTo("[[6, a, 7]]");
  }

  @Test
  void deletingCreatesNoSeries() {
    run(
        "create table t (id string tag, v int32 field, w int32 field)",
        "insert into t values (5, 'a', 1, null), (6, 'a', 2, null), (6, 'b', null, 3)",
        "delete from t where time < 6",
        "alter table t set properties ttl=1d");
    assertThat(series()).isEqualTo(4);
    assertThat(cell("select count(*) from t")).isEqualTo(2L);
  }

  @Test
  void aFullDiskTakesWhatRemovesOrExpires() throws IOException {
    run(
        "create database empty",
        "create table t (id string tag, n int32 attribute, s text field, rare int32 field)",
        "create table other (id string tag)",
        "insert into t(time, id) values (5, 'a'), (6, 'b')");
    WriteBatch asInFormat1 = Reserved.batch();
    asInFormat1.row(ReservedNames.ROOT + ".public.t.`=a`", 0).add("n", 7);
    database.write(asInFormat1);
    // To the writer a disk is full when the ballast cannot be made, as when a folder has its name.
    Files.createDirectories(folder.resolve("data/BALLAST/taken"));
    run("insert into t(time, id, s) values (7, 'a', '" + "x".repeat(300_000) + "')");
    refusal(Kind.IO, "insert into t(time, id) values (8, 'a')");

    run(
        "delete from t where id = 'nobody'",
        "delete from t where time = 5 or id = 'b'",
        "alter table t set properties ttl=1d",
        "alter database empty set properties ttl=1d",
        "drop database empty",
        "drop table if exists missing",
        "truncate other",
        "drop table other");
    assertThat(rows("select time, id, n from t")).containsExactly(List.of(7L, "a", 7));
    refusal(Kind.IO, "insert into t(time, id) values (8, 'a')");
    Files.delete(folder.resolve("data/BALLAST/taken"));
  }

  @Test
  void aFolderPastTheLimitOfSeriesTakesAllButNewOnes() {
    run(
        "create table t (id string tag, v int32 field, w int32 field)",
        "insert into t(time, id, v) values (1, 'a', 1), (1, 'b', 2), (1, 'c', 3)",
        "insert into root.g.d(time, s) values (1, 1)");
    reopen(settings().with("max_series", "5"));
    run(
        "insert into t(time, id, v) values (2, 'a', 4)",
        "insert into root.g.d(time, s) values (2, 2)");
    assertThat(refusal(Kind.LIMIT, "insert into t(time, id, v) values (3, 'a', 5), (3, 'd', 5)"))
        .hasMessageContainingAll(
            "table t (d)", "limit of 5 (the setting max_series)", "there are 7");
    refusal(Kind.LIMIT, "insert into t(time, id, w) values (3, 'a', 5)");
    refusal(Kind.LIMIT, "insert into root.g.d(time, other) values (2, 2)");
    refusal(Kind.LIMIT, "create timeseries root.g.e.s with datatype=INT32");
    run("delete from t where id > 'a'", "insert into t(time, id, v) values (3, 'd', 5)");
    assertThat(series()).isEqualTo(5);
    assertThat(cell("select sum(v) from t")).isEqualTo(10.0);
  }

  @Test
  void refusalsNameTheTableAndNotItsPaths() {
    run("create database d with (ttl=100)", "create table d.t (id string tag, v int32 field)");
    assertThat(refusal(Kind.EXPIRED, "insert into d.t values (950, 'a', 1), (5, 'a', 1)"))
        .hasMessage("Time 5 (1970-01-01T00:00:00.005Z) is older than the TTL of table d.t, 100 ms");
    run("insert into d.t values (950, 'a', 1)");

    // What only a race lets through to the engine.
    String device = ReservedNames.ROOT + ".d.t.`=a`";
    WriteBatch late = Reserved.batch();
    late.row(device, 5).add("v", 1);
    assertThat(failure(Kind.EXPIRED, () -> database.write(late)))
        .hasMessage("Time 5 for a row is older than the TTL of table d.t allows (900)");
    WriteBatch misfit = Reserved.batch();
    misfit.row(device, 950).add("v", "text");
    assertThat(failure(Kind.TYPE_MISMATCH, () -> database.write(misfit)))
        .hasMessageContaining(" v of table d.t (a),");
    WriteBatch twice = Reserved.batch().createSeries(device + ".v", DataType.INT32);
    assertThat(failure(Kind.SERIES_EXISTS, () -> database.write(twice)))
        .hasMessageContaining(" v of table d.t (a) ");
    List<Series> gone;
    try (Snapshot snapshot = database.snapshot()) {
      gone = Reserved.below(snapshot, device);
    }
    run("delete from d.t where id = 'a'");
    assertThat(
            failure(Kind.NO_SUCH_SERIES, () -> database.write(Reserved.batch().delete(gone, 0, 1))))
        .hasMessageContaining(" of table d.t (a) ");
  }
}
