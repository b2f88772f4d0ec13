package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.trust.SimulatedDisk.Call;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A disk without one free byte can be freed by deleting, in each way that there is to delete. */
class FullDiskTest {
  private static final int DEVICES = 8;

  private final SimulatedDisk disk = new SimulatedDisk();
  private final AtomicLong now = new AtomicLong();
  private final Random random = new Random(1);
  private Model model = Model.empty();
  private long ticks;

  private Settings settings =
      Settings.defaults()
          .with("memory", "512k")
          .with("target_file_size", "64k")
          .with("compaction", "off")
          .withClock(
              ((InstantSource) () -> Instant.ofEpochMilli(now.get())).withZone(ZoneOffset.UTC));

  private Database open() {
    return Engine.open(disk.directory(Session.FOLDER), settings);
  }

  private void writeTick(Database database) {
    WriteBatch batch = WriteBatch.create();
    Map<String, String> texts = new HashMap<>();
    for (int device = 0; device < DEVICES; device++) {
      String text = new String(random.ints(500, '!', '~').toArray(), 0, 500);
      batch.row("root.big.d" + device, ticks).add("s", text);
      texts.put("root.big.d" + device + ".s", text);
    }
    database.write(batch);
    model.putGroup("root.big", Math.max(0, model.ttl("root.big")));
    texts.forEach((path, text) -> model.putSeries(path, DataType.TEXT));
    texts.forEach((path, text) -> model.putPoint(path, ticks, text));
    ticks++;
  }

  /** Writes until it is refused again and again. Another program then takes what is left. */
  private void fill(Database database, long room) {
    disk.leaveRoom(room);
    for (int refused = 0; refused < 5; ) {
      try {
        writeTick(database);
        refused = 0;
      } catch (InfillException e) {
        assertThat(e).hasMessageContaining(SimulatedDirectory.FULL);
        refused++;
      }
    }
    // It may fit in the ballast's room. Either way the memtable is frozen.
    Waiting.succeeds(database::flush);
    disk.leaveRoom(0);
  }

  private void deleteOlderHalf(Database database) {
    List<String> paths = model.series("root.");
    database.write(
        WriteBatch.create().delete(paths.stream().map(database::series).toList(), 0, ticks / 2));
    paths.forEach(path -> model.delete(path, 0, ticks / 2));
  }

  private void requireRoomAgain(Database database) {
    IntStream.range(0, 15).forEach(i -> writeTick(database));
    database.flush();
    assertThat(Model.of(database).differenceFrom(model)).isEmpty();
  }

  @Test
  void byDeletingAndCompactingWithACrashAnywhere() {
    settings = settings.with("durability", "sync");
    try (Database database = open()) {
      fill(database, 1_200_000);
      Model before = model.copy();
      List<SimulatedDisk> crashes = Collections.synchronizedList(new ArrayList<>());
      disk.setHook(
          (call, file) -> {
            if (call == Call.RENAME || call == Call.DELETE) {
              crashes.add(disk.afterPowerCut(random));
            }
          });
      deleteOlderHalf(database);
      database.compact();
      disk.setHook(SimulatedDisk.Hook.NONE);
      assertThat(crashes).hasSizeGreaterThan(5);
      for (SimulatedDisk crash : crashes) {
        new Promise(List.of(before, model), 0)
            .require(Session.read(crash.directory(Session.FOLDER)));
      }
      requireRoomAgain(database);
    }
  }

  @Test
  void afterAReopening() {
    Database full = open();
    fill(full, 1_200_000);
    Waiting.succeeds(full::close);
    disk.leaveRoom(0);
    try (Database database = open()) {
      disk.leaveRoom(0);
      deleteOlderHalf(database);
      database.compact();
      requireRoomAgain(database);
    }
  }

  @Test
  void byDroppingADatabaseAndWaiting() throws InterruptedException {
    settings = settings.with("compaction", "on");
    try (Database database = open()) {
      fill(database, 1_200_000);
      database.write(WriteBatch.create().dropStorageGroup("root.big"));
      model = Model.empty();
      Waiting.until("the files are gone", () -> disk.used() < 100_000);
      requireRoomAgain(database);
    }
  }

  @Test
  void bySettingATtlAndWaiting() throws InterruptedException {
    settings = settings.with("compaction", "on");
    try (Database database = open()) {
      fill(database, 1_200_000);
      now.set(ticks);
      database.write(WriteBatch.create().setTtl("root.big", 10));
      model.putGroup("root.big", 10);
      model.series("root.").forEach(path -> model.delete(path, 0, ticks - 11));
      Waiting.until("the files are gone", () -> disk.used() < 600_000);
      requireRoomAgain(database);
    }
  }

  /** No file dies whole here, so each must be rewritten in the room that the one before left. */
  @Test
  void byDroppingMostDevices() {
    try (Database database = open()) {
      fill(database, 1_200_000);
      WriteBatch batch = WriteBatch.create();
      for (String path : model.series("root.").subList(1, DEVICES)) {
        batch.dropSeries(database.series(path));
        model.drop(path);
      }
      database.write(batch);
      database.compact();
      requireRoomAgain(database);
    }
  }

  @Test
  void whenTheLogAloneHasFilledIt() {
    settings = settings.with("memory", "16m");
    try (Database database = open()) {
      fill(database, 400_000);
      assertThat(database.stats().fileBytes()).isZero();
      database.write(WriteBatch.create().dropStorageGroup("root.big"));
      model = Model.empty();
      database.compact();
      requireRoomAgain(database);
    }
  }
}
