package io.infill.engine;

import static io.infill.engine.Refusal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.infill.engine.InfillException.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WriteBatchTest {
  @TempDir Path folder;
  private Database database;

  @BeforeEach
  void open() {
    database = Database.open(folder);
  }

  @AfterEach
  void close() {
    database.close();
  }

  private void write(Consumer<WriteBatch> steps) {
    WriteBatch batch = WriteBatch.create();
    steps.accept(batch);
    database.write(batch);
  }

  private Map<Long, Object> points(String measurement) {
    return Stored.points(database, "root.g.d." + measurement);
  }

  @Test
  void everyTypeComesBackFromMemoryFromTheLogAndFromFiles() {
    write(
        batch ->
            batch
                .row("root.g.d", 5)
                .add("b", true)
                .add("i", -7)
                .add("l", Long.MIN_VALUE)
                .add("f", -21.93f)
                .add("x", -0.0)
                .add("t", "北\u0000😀"));
    Map<String, Object> expected =
        Map.of("b", true, "i", -7, "l", Long.MIN_VALUE, "f", -21.93f, "x", -0.0, "t", "北\u0000😀");
    Consumer<Database> check =
        source ->
            expected.forEach(
                (name, value) ->
                    assertThat(Stored.points(source, "root.g.d." + name))
                        .containsExactly(entry(5L, value)));

    check.accept(database);
    try (Database fromLog = Database.open(folder, Settings.defaults().with("read_only", "on"))) {
      check.accept(fromLog);
    }
    close();
    open();
    check.accept(database);
  }

  @Test
  void columnsMayBeUnsortedRepeatAndHaveHoles() {
    long[] times = {3, 1, 3, 2, 1, 99};
    String[] texts = {"a", "b", "c", "d", null};
    write(
        batch ->
            batch
                .columns("root.g.d", times, 5)
                .add("t", texts)
                .add("n", new int[] {1, 2, 3, 4, 5}));

    assertThat(points("t")).containsExactly(entry(1L, "b"), entry(2L, "d"), entry(3L, "c"));
    assertThat(points("n")).containsExactly(entry(1L, 5), entry(2L, 4), entry(3L, 3));
  }

  @Test
  void theCallerMayReuseItsArrays() {
    long[] both = {1};
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.g.d", both).add("s", both);
    both[0] = 2;
    database.write(batch);

    assertThat(points("s")).containsExactly(entry(1L, 1L));
  }

  @Test
  void aRefusedBatchLeavesNoPointAndNoSeries() {
    database.write("root.g.d.s", 1, 1.0);

    assertRefused(
        Kind.TYPE_MISMATCH,
        "'warm' does not fit root.g.d.s, which is DOUBLE",
        () ->
            write(
                batch -> {
                  batch.row("root.g.d", 2).add("s", 2.0).add("other", 1);
                  batch.row("root.g.d", 3).add("s", "warm");
                }));
    database.write("root.g.d.s", 4, 4.0);

    assertThat(points("s")).containsExactly(entry(1L, 1.0), entry(4L, 4.0));
    assertThat(database.findSeries("root.g.d.other")).isEmpty();
  }

  @Test
  void aValueIsConvertedOnlyIfNothingIsLost() {
    write(batch -> batch.row("root.g.d", 0).add("i", 0).add("l", 0L).add("f", 0f).add("x", 0.0));
    write(batch -> batch.row("root.g.d", 0).add("i", 7L).add("l", 8.0).add("f", 0.5).add("x", 9));

    assertThat(
            List.of(
                points("i").get(0L), points("l").get(0L), points("f").get(0L), points("x").get(0L)))
        .containsExactly(7, 8L, 0.5f, 9.0);
    List<Consumer<WriteBatch.Row>> misfits =
        List.of(
            row -> row.add("i", 1L << 31),
            row -> row.add("i", 1.5),
            row -> row.add("i", true),
            row -> row.add("l", Double.NaN),
            row -> row.add("l", 0x1p63),
            row -> row.add("f", 0.1),
            row -> row.add("x", (1L << 53) + 1),
            row -> row.add("x", Long.MAX_VALUE));
    for (Consumer<WriteBatch.Row> misfit : misfits) {
      assertRefused(
          Kind.TYPE_MISMATCH,
          "does not fit",
          () -> write(batch -> misfit.accept(batch.row("root.g.d", 1))));
    }
  }

  @Test
  void badArgumentsAreNamed() {
    WriteBatch batch = WriteBatch.create();
    WriteBatch.Row row = batch.row("root.g.d", 0);

    assertRefused(
        Kind.INVALID,
        "1 values for 2 times",
        () -> batch.columns("root.g.d", new long[2]).add("s", new double[1]));
    assertRefused(Kind.INVALID, "Unicode", () -> row.add("t", "a\uD800"));
    assertRefused(Kind.TYPE_MISMATCH, "BOOLEAN", () -> row.addBits("b", DataType.BOOLEAN, 2));
    assertRefused(
        Kind.LIMIT,
        "limit is",
        () -> row.addBytes("t", DataType.BLOB, new byte[WriteBatch.MAX_TEXT_BYTES + 1]));
    assertRefused(Kind.INVALID, "reversed", () -> batch.delete(List.of(), 2, 1));
    assertRefused(Kind.INVALID, "positive", () -> batch.setTtl("root.g", 0));
  }

  @Test
  void stepsApplyInOrder() {
    database.write("root.g.d.s", 1, 1.0);
    database.flush();
    write(
        batch -> {
          batch.row("root.g.d", 2).add("s", 2.0);
          batch.delete(List.of(database.series("root.g.d.s")), 0, 9);
          batch.row("root.g.d", 3).add("s", 3.0);
        });

    assertThat(points("s")).containsExactly(entry(3L, 3.0));
  }

  @Test
  void aDroppedPathStartsAfreshAndItsOldHandleFails() {
    database.write("root.g.d.s", 1, 1.0);
    database.flush();
    Series old = database.series("root.g.d.s");
    try (Snapshot before = database.snapshot()) {
      write(batch -> batch.dropStorageGroup("root.g"));
      write(batch -> batch.row("root.g.d", 2).add("s", "new"));
      database.compact();

      assertThat(Stored.points(before, "root.g.d.s")).containsExactly(entry(1L, 1.0));
    }
    assertThat(points("s")).containsExactly(entry(2L, "new"));
    assertRefused(Kind.NO_SUCH_SERIES, "root.g.d.s", () -> write(batch -> batch.dropSeries(old)));
  }

  @Test
  void storageGroupsDoNotNest() {
    write(batch -> batch.createStorageGroup("root.a.b"));
    database.write("root.a.c.d.s", 1, 1.0);

    assertRefused(
        Kind.STORAGE_GROUP_EXISTS,
        "root.a.b",
        () -> write(batch -> batch.createStorageGroup("root.a")));
    assertRefused(
        Kind.STORAGE_GROUP_EXISTS,
        "root.a.b",
        () -> write(batch -> batch.createStorageGroup("root.a.b.c")));
    assertRefused(Kind.ILLEGAL_PATH, "below a database", () -> database.write("root.a.b", 1, 1.0));
    assertRefused(
        Kind.NO_SUCH_STORAGE_GROUP, "root.z", () -> write(batch -> batch.setTtl("root.z", 5)));
    try (Snapshot snapshot = database.snapshot()) {
      assertThat(snapshot.storageGroups())
          .extracting(StorageGroup::path)
          .containsExactly("root.a.b", "root.a.c");
    }
  }

  @Test
  void theSchemaOutlivesARestart() {
    write(
        batch ->
            batch
                .createSeries("root.g.d.`a b`", DataType.DATE, Map.of("unit", "C", "old", "x"))
                .setTtl("root.g", 1000)
                .putMetadata("app.k", "v")
                .putMetadata("other", "w"));
    Series created = database.series("root.g.d.`a b`");
    write(batch -> batch.alterSeries(created, Map.of("unit", "K"), List.of("old")));
    close();
    open();

    try (Snapshot snapshot = database.snapshot()) {
      Series series = snapshot.listSeries(PathPattern.parse("root.**")).get(0);
      assertThat(List.of(series.device(), series.measurement(), series.type()))
          .containsExactly("root.g.d", "a b", DataType.DATE);
      assertThat(snapshot.properties(series)).containsExactly(entry("unit", "K"));
      assertThat(snapshot.storageGroupOf(series).ttl()).hasValue(1000);
      assertThat(snapshot.metadata("app.")).containsExactly(entry("app.k", "v"));
    }
    assertRefused(
        Kind.SERIES_EXISTS,
        "already",
        () -> write(batch -> batch.createSeries("root.g.d.`a b`", DataType.TEXT)));
    assertRefused(Kind.INVALID, "app.k", () -> write(batch -> batch.expectMetadata("app.k", null)));
    assertRefused(Kind.EXPIRED, "TTL", () -> database.write("root.g.d.s", 1, 1.0));
  }

  @Test
  void thePrecisionIsChosenOnce() {
    Path fine = folder.resolve("fine");
    Database.open(fine, Settings.defaults().with("precision", "ns")).close();

    try (Database again = Database.open(fine)) {
      assertThat(again.precision()).isEqualTo(TimePrecision.NANOSECONDS);
    }
    assertRefused(
        Kind.INVALID,
        "created with precision ns",
        () -> Database.open(fine, Settings.defaults().with("precision", "ms")));
  }
}
