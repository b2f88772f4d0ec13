package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.reserved.StagedWrite;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A staged write counts as one batch at the moment of its commit, whatever goes on beside it. */
class StagedWriteTest {
  private static final Settings SETTINGS = Session.tiny(Durability.PROCESS);

  private record Point(String device, String name, long time, long value) {
    String path() {
      return device + "." + name;
    }

    DataType type() {
      return name.startsWith("t") ? DataType.TEXT : DataType.INT64;
    }

    void addTo(WriteBatch batch) {
      if (type().isBytes()) {
        batch.row(device, time).add(name, Long.toString(value));
      } else {
        batch.row(device, time).add(name, value);
      }
    }

    void addTo(Model model) {
      model.putGroup("root.g", 0);
      model.putSeries(path(), type());
      model.putPoint(path(), time, Long.toString(value));
    }
  }

  private final SimulatedDisk disk = new SimulatedDisk();
  private final WriteBatch batch = WriteBatch.create();
  private final TestBudget budget = new TestBudget(0);
  private Engine engine = Engine.open(disk.directory("db"), SETTINGS);

  @AfterEach
  void close() {
    engine.close();
    assertThat(disk.held()).isEmpty();
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("staged.seeds", 1) * 12);
  }

  private static Point point(Random random, int devices) {
    return new Point(
        "root.g.d" + random.nextInt(devices),
        (random.nextInt(4) == 0 ? "t" : "n") + random.nextInt(random.nextInt(8) == 0 ? 20 : 2),
        random.nextInt(30),
        random.nextInt(1_000_000));
  }

  /** Does what another user might. */
  private void interfere(Random random, int devices, Model model) {
    List<String> paths = model.series("root.g.");
    WriteBatch other = WriteBatch.create();
    int choice = paths.isEmpty() ? 9 : random.nextInt(10);
    String path = paths.isEmpty() ? "" : paths.get(random.nextInt(paths.size()));
    switch (choice) {
      case 0 -> engine.flush();
      case 1 -> engine.compact();
      case 2 -> {
        other.dropSeries(engine.series(path));
        model.drop(path);
      }
      case 3, 4 -> {
        long from = random.nextInt(30);
        other.delete(List.of(engine.series(path)), from, from + 15);
        model.delete(path, from, from + 15);
      }
      default -> {
        for (int left = random.nextInt(20); left > 0; left--) {
          Point point = point(random, devices);
          point.addTo(other);
          point.addTo(model);
        }
      }
    }
    engine.write(other);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithAModelBesideOtherWrites(int seed) {
    Random random = new Random(seed);
    Model model = Model.empty();
    for (int round = 0; round < 6; round++) {
      int devices = 1 + round * (seed % 4);
      List<Point> points = new ArrayList<>();
      WriteBatch own = WriteBatch.create();
      try (StagedWrite write = engine.stage(own, new TestBudget(random.nextInt(3000)))) {
        for (int piece = 0; piece < 12; piece++) {
          for (int left = random.nextInt(20); left > 0; left--) {
            points.add(point(random, devices));
            points.get(points.size() - 1).addTo(own);
          }
          write.makeRoom();
          interfere(random, devices, model);
        }
        Set<String> distinct = new HashSet<>();
        points.forEach(point -> distinct.add(point.path() + " " + point.time));
        assertThat(write.overwritten(device -> true, name -> true))
            .isEqualTo(points.size() - distinct.size());
        for (int left = random.nextInt(3); left > 0; left--) {
          interfere(random, devices, model);
        }
        requireEverywhere(model, "before" + round);
        write.commit();
      }
      points.forEach(point -> point.addTo(model));
      requireEverywhere(model, "after" + round);
      for (int left = random.nextInt(4); left > 0; left--) {
        interfere(random, devices, model);
        Promise.of(model).require(Model.of(engine));
      }
      if (random.nextInt(3) == 0) {
        engine.close();
        engine = Engine.open(disk.directory("db"), SETTINGS);
      }
    }
    engine.compact();
    requireEverywhere(model, "end");
  }

  private void requireEverywhere(Model model, String copy) {
    Promise.of(model).require(Model.of(engine));
    Promise.of(model).require(Session.read(disk.directory("db")));
    engine.backup(disk.directory(copy));
    Promise.of(model).require(Session.read(disk.directory(copy)));
    assertThat(Checker.run(disk.directory("db"), false).problems()).isEmpty();
  }

  @Test
  void aSmallOneGoesThroughTheLog() {
    try (StagedWrite write = engine.stage(batch, new TestBudget(1 << 20))) {
      batch.row("root.g.d", 1).add("v", 1L);
      write.makeRoom();
      write.commit();
    }
    assertThat(disk.contents("db").keySet()).containsExactly("00000001.wal", "MANIFEST");
    assertThat(Stored.points(engine, "root.g.d.v")).isEqualTo(Map.of(1L, 1L));
  }

  @Test
  void aSnapshotFromBeforeSeesNothingOfIt() {
    engine.write("root.g.d.v", 1, 1);
    try (StagedWrite write = engine.stage(batch, budget);
        Snapshot before = engine.snapshot()) {
      batch.row("root.g.d", 1).add("v", 2.0).add("w", 3.0);
      write.commit();
      assertThat(Stored.points(before, "root.g.d.v")).isEqualTo(Map.of(1L, 1.0));
      assertThat(before.findSeries("root.g.d.w")).isEmpty();
    }
    assertThat(Stored.points(engine, "root.g.d.v")).isEqualTo(Map.of(1L, 2.0));
    assertThat(engine.stats().pointsWritten()).isEqualTo(3);
  }

  @Test
  void itEndsThoughOthersKeepChangingItsDevice() {
    AtomicBoolean once = new AtomicBoolean(true);
    try (StagedWrite write = engine.stage(batch, budget)) {
      batch.row("root.g.d", 1).add("v", 1.0);
      write.overwritten(device -> true, name -> true);
      engine.write("root.g.d.a", 1, 2);
      budget.atCheck =
          () -> {
            if (once.getAndSet(false)) {
              engine.write("root.g.d.b", 1, 3);
            }
          };
      write.commit();
    }
    assertThat(Stored.points(engine, "root.g.d.v")).isEqualTo(Map.of(1L, 1.0));
    assertThat(Stored.points(engine, "root.g.d.a")).isEqualTo(Map.of(1L, 2.0));
    assertThat(Stored.points(engine, "root.g.d.b")).isEqualTo(Map.of(1L, 3.0));
  }

  @Test
  void whatItReliesOnIsCheckedAgainAtTheCommit() {
    engine.close();
    engine = Engine.open(disk.directory("db"), SETTINGS.with("max_series", "3"));
    requireRefusal("k was changed", WriteBatch.create().putMetadata("k", "new"));
    engine.write(WriteBatch.create().removeMetadata("k"));
    requireRefusal(
        "created as TEXT meanwhile", WriteBatch.create().createSeries("root.g.d.v", DataType.TEXT));
    engine.write(WriteBatch.create().dropStorageGroup("root.g"));
    batch.row("root.g.e", 1).add("a", 1).add("b", 1);
    requireRefusal("max_series", batch);
  }

  private void requireRefusal(String words, WriteBatch meanwhile) {
    WriteBatch own = WriteBatch.create().expectMetadata("k", null);
    try (StagedWrite write = engine.stage(own, budget)) {
      own.row("root.g.d", 1).add("v", 1.0).add("w", 1.0);
      write.overwritten(device -> true, name -> true);
      engine.write(meanwhile);
      assertThatThrownBy(write::commit)
          .isInstanceOf(InfillException.class)
          .hasMessageContaining(words);
    }
    assertThat(engine.findSeries("root.g.d.w")).isEmpty();
  }

  @Test
  void theEmptyLogOfARefusedBatchGoes() {
    disk.leaveRoom(60);
    assertThatThrownBy(() -> engine.write("root.g.d.v", 1, 1)).hasMessageContaining("No space");
    disk.liftLimit();
    assertThat(disk.contents("db")).containsKey("00000001.wal");
    try (StagedWrite write = engine.stage(batch, budget)) {
      batch.row("root.g.d", 2).add("v", 2.0);
      write.commit();
    }
    engine.write("root.g.d.v", 3, 3);
    Promise.of(Model.of(engine)).require(Session.read(disk.afterKill().directory("db")));
  }

  @Test
  void closingTheDatabaseEndsIt() {
    try (StagedWrite write = engine.stage(batch, budget)) {
      batch.row("root.g.d", 1).add("v", 1.0);
      write.overwritten(device -> true, name -> true);
      assertThat(disk.contents("db")).hasSize(3);
      engine.close();
      assertThat(disk.contents("db").keySet()).containsExactly("MANIFEST");
      assertThatThrownBy(write::commit).hasMessage("The database is closed");
    }
  }

  @Test
  void readersSeeWholeWritesAndWritersLoseNothing() {
    engine.close();
    engine = Engine.open(disk.directory("db"), SETTINGS.with("compaction", "true"));
    long[] times = LongStream.range(0, 40).toArray();
    CompletableFuture<Void> staging =
        CompletableFuture.runAsync(
            () -> {
              for (long round = 0; round < 25; round++) {
                WriteBatch own = WriteBatch.create();
                try (StagedWrite write = engine.stage(own, new TestBudget(2000))) {
                  long value = round;
                  long[] values = LongStream.of(times).map(time -> value).toArray();
                  own.columns("root.g.d", times).add("old", values).add("new" + round, values);
                  write.commit();
                }
              }
            });
    Ledger ledger = new Ledger(0);
    for (long number = 1; !staging.isDone(); number++) {
      ledger.write(engine, number);
      try (Snapshot snapshot = engine.snapshot()) {
        assertThat(ledger.verify(snapshot)).isEqualTo(number);
        if (snapshot.findSeries("root.g.d.old").isPresent()) {
          Map<Long, Object> old = Stored.points(snapshot, "root.g.d.old");
          long round = (Long) old.get(0L);
          assertThat(Stored.points(snapshot, "root.g.d.new" + round)).hasSize(40).isEqualTo(old);
          assertThat(snapshot.findSeries("root.g.d.new" + (round + 1))).isEmpty();
        }
      }
    }
    staging.join();
  }

  /** The tests' heap is 256 MB. Each run is sixteen files, one for each lane. */
  @Test
  void itTakesMoreLongTextsThanTheHeapHolds(@TempDir Path folder) {
    try (Database database =
            Database.open(folder, Settings.defaults().with("compaction", "false"));
        StagedWrite write = ((Engine) database).stage(batch, new TestBudget(1 << 20))) {
      for (int row = 0; row < 18; row++) {
        WriteBatch.Row out = batch.row("root.g.d", row * 7 % 18);
        for (int sensor = 0; sensor < 16; sensor++) {
          out.add("t" + sensor, Character.toString('a' + sensor).repeat(1 << 20));
        }
        write.makeRoom();
      }
      write.commit();
      Map<Long, Object> last = Stored.points(database, "root.g.d.t15");
      assertThat(last.size()).isEqualTo(18);
      assertThat(last.values().stream().allMatch("p".repeat(1 << 20)::equals)).isTrue();
    }
  }
}
