package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.read.SeriesScan;
import io.infill.engine.reserved.Reserved;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The engine alone forgets the devices of tables that have no point left, and no others. */
class ForgettingTest {
  private static final String TABLE = ReservedNames.ROOT + ".public.t";
  private static final long TTL = 100_000;

  private final SimulatedDisk disk = new SimulatedDisk();
  private final AtomicLong now = new AtomicLong();
  private final Settings settings =
      Settings.defaults()
          .with("compaction", "off")
          .with("durability", "sync")
          .withClock(
              ((InstantSource) () -> Instant.ofEpochMilli(now.get())).withZone(ZoneOffset.UTC));

  private static Database open(SimulatedDisk on, Settings settings) {
    return Engine.open(on.directory(Session.FOLDER), settings);
  }

  private Database create(Settings chosen) {
    Database database = open(disk, chosen);
    database.write(Reserved.batch().createStorageGroup(TABLE).setTtl(TABLE, TTL));
    return database;
  }

  private static void write(Database database, int from, int to, long time) {
    WriteBatch batch = Reserved.batch();
    for (int device = from; device < to; device++) {
      batch.row(TABLE + ".d" + device, time).add(ReservedNames.ROW, true).add("v", time);
    }
    database.write(batch);
  }

  /** Returns the times of each series that has any. */
  private static Map<String, List<Long>> points(Database database) {
    Map<String, List<Long>> all = new TreeMap<>();
    try (Snapshot snapshot = database.snapshot()) {
      for (Series series : Reserved.below(snapshot, TABLE)) {
        SeriesScan scan = new SeriesScan(snapshot, series, false, null);
        scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
        while (scan.nextPoints()) {
          for (int i = scan.start(); i < scan.end(); i++) {
            all.computeIfAbsent(series.path(), path -> new ArrayList<>())
                .add(scan.points().times[i]);
          }
        }
      }
    }
    return all;
  }

  @Test
  void aCrashAnywhereLosesNoPointAndTheRestIsForgottenAfterIt() {
    Random random = new Random(1);
    List<SimulatedDisk> crashes = Collections.synchronizedList(new ArrayList<>());
    Map<String, List<Long>> live;
    try (Database database = create(settings)) {
      write(database, 0, 300, 1);
      write(database, 290, 310, TTL);
      database.flush();
      write(database, 310, 320, 2);
      write(database, 0, 5, TTL);
      now.set(TTL + 10);
      live = points(database);
      disk.setHook((call, file) -> crashes.add(disk.afterPowerCut(random)));
      database.compact();
      disk.setHook(SimulatedDisk.Hook.NONE);
      assertThat(database.stats().series()).isEqualTo(50);
    }
    assertThat(crashes).hasSizeGreaterThan(20);
    for (int i = 0; i < crashes.size(); i += 1 + crashes.size() / 40) {
      try (Database database = open(crashes.get(i), settings)) {
        assertThat(points(database)).hasSize(50).isEqualTo(live);
        database.compact();
        assertThat(points(database)).isEqualTo(live);
        assertThat(database.stats().series()).isEqualTo(50);
      }
    }
  }

  @Test
  void aRowThatComesWhileItsDeviceIsBeingForgottenStays() {
    int devices = 200;
    List<String> paths = IntStream.range(0, devices).mapToObj(i -> TABLE + ".d" + i).toList();
    try (Database database = create(settings.with("durability", "process"))) {
      for (long round = 1; round <= 60; round++) {
        WriteBatch deletion = Reserved.batch();
        Reserved.deleteRows(deletion, paths, Set.of(), new long[] {0, round});
        database.write(deletion);
        CompletableFuture<Void> sweep =
            CompletableFuture.runAsync(
                () -> ((Reserved.Owner) database).forgetEmpty(paths),
                task -> new Thread(task).start());
        for (int device = 0; device < devices; device++) {
          write(database, device, device + 1, round);
        }
        sweep.join();
        assertThat(points(database)).hasSize(2 * devices);
      }
    }
  }

  @Test
  void inTheBackgroundButNotOnPaths() throws InterruptedException {
    try (Database database = create(settings.with("compaction", "on"))) {
      database.write("root.plant.temp", 1, 20);
      database.write(WriteBatch.create().setTtl("root.plant", TTL));
      write(database, 0, 50, 1);
      write(database, 0, 2, TTL);
      now.set(TTL + 10);
      for (int wait = 0; wait < 3000 && database.stats().series() > 5; wait++) {
        Thread.sleep(10);
      }
      assertThat(points(database)).hasSize(4);
      database.compact();
      assertThat(database.stats().series()).isEqualTo(5);
      assertThat(database.findSeries("root.plant.temp")).isPresent();
    }
  }
}
