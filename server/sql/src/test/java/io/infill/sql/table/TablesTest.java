package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.table.Tablet;
import io.infill.sql.SessionFixture;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Writing without SQL, and what is stored. */
class TablesTest extends SessionFixture {
  private static final TableColumn SITE = new TableColumn("Site", DataType.STRING, Role.TAG);
  private static final TableColumn VALUE = new TableColumn("v", DataType.DOUBLE, Role.FIELD);

  private void write(
      SqlSession by, String table, List<TableColumn> columns, long time, Object... row) {
    List<Column> headings = columns.stream().map(it -> new Column(it.name(), it.type())).toList();
    new Tables(by)
        .write(new Tablet(table, columns, Batch.builder(headings, true).addAt(time, row).build()));
  }

  @Test
  void aWriteCreatesWhatIsMissing() {
    assertThat(new Tables(session).describe("plant.pumps")).isEmpty();
    write(session, "Plant.Pumps", List.of(SITE), 1, "a");
    write(session.setCurrentDatabase("PLANT"), "pumps", List.of(VALUE, SITE), 2, 1.5, "a");
    write(session, "pumps", List.of(new TableColumn("V", DataType.INT32, Role.FIELD)), 3, 7);

    assertThat(new Tables(session).describe("PUMPS"))
        .contains(List.of(new TableColumn("time", DataType.TIMESTAMP, Role.TIME), SITE, VALUE));
    assertThat(rows("select * from plant.pumps").toString())
        .isEqualTo("[[1, a, null], [2, a, 1.5], [3, null, 7.0]]");
  }

  @Test
  void aRefusedWriteLeavesNothing() {
    write(session, "t", List.of(VALUE), 1, 1.5);
    TableColumn text = new TableColumn("v", DataType.TEXT, Role.FIELD);
    TableColumn tag = new TableColumn("v", DataType.DOUBLE, Role.TAG);
    failure(Kind.TYPE_MISMATCH, () -> write(session, "t", List.of(SITE, text), 2, "a", "b"));
    failure(Kind.INVALID, () -> write(session, "t", List.of(tag), 2, 1.5));
    failure(Kind.INVALID, () -> write(session, "t", List.of(SITE), 2, new byte[] {-1}));
    session.setReadOnly(true);
    failure(Kind.DENIED, () -> write(session, "t", List.of(VALUE), 2, 1.5));
    refusal(Kind.DENIED, "drop table t");
    session.execute("use public");

    assertThat(rows("select * from t")).containsExactly(List.of(1L, 1.5));
  }

  @Test
  void anyTextIsATag() {
    String longText = "`é".repeat(50_000);
    List<String> sites =
        Arrays.asList(
            null,
            "",
            " ",
            "null",
            "=",
            "#",
            "ROW",
            "v",
            "a.b",
            "**",
            "`",
            "'\"",
            "\0\n",
            "A",
            "a",
            "😀",
            "`".repeat(100),
            "`".repeat(101),
            longText,
            longText + "x");
    for (int i = 0; i < sites.size(); i++) {
      write(session, "t", List.of(SITE, VALUE), i, sites.get(i), 0.0);
      write(session, "t", List.of(SITE, VALUE), i, sites.get(i), (double) i);
    }
    database.close();
    database = Database.open(folder.resolve("data"));
    session = new SqlExecutor(database).newSession();

    assertThat(rows("select site from t order by v").stream().map(row -> row.get(0)))
        .containsExactlyElementsOf(sites);
    for (int i = 1; i < sites.size(); i++) {
      assertThat(rows("select time from t where site = '" + sites.get(i).replace("'", "''") + "'"))
          .containsExactly(List.of((long) i));
    }
  }

  /** Folders in use hold these, so they must never change. */
  @Test
  void pathsAndDefinitionsAreStoredAsDocumented() {
    session.execute(
        "create table \"My T\" (ts timestamp, a varchar(200), b int, V double default 1.5,"
            + " primary key (a, b)) comment 'x y'");
    session.execute("insert into \"my t\" (ts, a, b) values (1, null, -7), (1, 'x', null)");
    session.execute("insert into \"my t\" values (1, '" + "a".repeat(101) + "', null, null)");
    try (Snapshot snapshot = database.snapshot()) {
      String group = "root.`$tables`.public.`my t`";
      assertThat(
              Reserved.below(snapshot, group).stream()
                  .map(series -> series.path().substring(group.length())))
          .containsExactlyInAnyOrder(
              ".null.`=-7`.ROW",
              ".null.`=-7`.v",
              ".`=x`.ROW",
              ".`=x`.v",
              ".`#9d0793397991b57a99a07c6e6b4a92bab68dbf605345cd0b87f385a448a726bc`.ROW");
      assertThat(snapshot.metadata("infill.table.").get("infill.table.public.`my t`"))
          .isEqualTo(
              """
              1 x+y
              ts TIMESTAMP TIME true 0 \s
              a STRING TAG false 200 \s
              b INT32 TAG false 0 \s
              V DOUBLE FIELD false 0 %3D1.5\s
              """);
    }
  }

  @Test
  void writersThatAddColumnsAtOnceLoseNothing() {
    String site = "s".repeat(500);
    together(
        4,
        writer -> {
          for (int i = 0; i < 25; i++) {
            TableColumn own = new TableColumn("c" + writer + "_" + i, DataType.INT32, Role.FIELD);
            write(executor.newSession(), "t", List.of(SITE, own), 1, site, i);
          }
        });

    assertThat(rows("select * from t"))
        .singleElement()
        .satisfies(row -> assertThat(row).hasSize(102).doesNotContainNull());
  }

  @Test
  void deletingAndDroppingBesideWritersLeaveNoFieldWithoutItsRow() {
    List<String> changes =
        List.of("delete from d.t where time > 0", "delete from d.t", "drop database d");
    together(
        3,
        thread -> {
          SqlSession own = executor.newSession();
          for (int i = 0; i < 90; i++) {
            if (thread > 0) {
              write(own, "d.t", List.of(SITE), 1, "s".repeat(200));
              write(own, "d.t", List.of(SITE, VALUE), 2, "s".repeat(200), 1.0);
              continue;
            }
            write(own, "d.t", List.of(SITE, VALUE), 1, "other", null);
            own.execute(changes.get(i % 3));
            try {
              List<Object> counts =
                  rows("select count(v), count(v + 0), max(site) from d.t").get(0);
              assertThat(counts.get(0)).isEqualTo(counts.get(1));
            } catch (InfillException e) {
              assertThat(e).hasMessageContaining("does not exist");
            }
          }
        });
    session.execute("drop database if exists d");

    try (Snapshot snapshot = database.snapshot()) {
      assertThat(Reserved.below(snapshot, ReservedNames.ROOT)).isEmpty();
      assertThat(snapshot.metadata("infill.")).isEmpty();
    }
  }

  private static void together(int threads, IntConsumer job) {
    List<CompletableFuture<Void>> running = new ArrayList<>();
    IntStream.range(0, threads)
        .forEach(
            i ->
                running.add(
                    CompletableFuture.runAsync(
                        () -> job.accept(i), task -> new Thread(task).start())));
    CompletableFuture.allOf(running.toArray(new CompletableFuture<?>[0])).join();
  }

  @Test
  void aTableHasUpTo1024TagsOfAnyLength() {
    List<TableColumn> columns = new ArrayList<>(List.of(VALUE));
    List<Object> row = new ArrayList<>(List.of(1.5));
    for (int i = 0; i < 1024; i++) {
      columns.add(new TableColumn("k" + i, DataType.STRING, Role.TAG));
      row.add("`".repeat(100));
    }
    write(session, "t", columns, 1, row.toArray());
    write(session, "t", List.of(VALUE, columns.get(1024)), 1, 2.5, "last");
    database.flush();
    try (Database again =
        Database.open(folder.resolve("data"), Settings.defaults().with("read_only", "true"))) {
      session = new SqlExecutor(again).newSession();
      assertThat(rows("select v, length(k0), length(k1023) from t order by v").toString())
          .isEqualTo("[[1.5, 100, 100], [2.5, null, 4]]");
    }
    SqlSession writer = new SqlExecutor(database).newSession();
    assertThat(failure(Kind.LIMIT, () -> write(writer, "t", List.of(SITE), 1, "a")))
        .hasMessageContaining("1024 tags");
  }
}
