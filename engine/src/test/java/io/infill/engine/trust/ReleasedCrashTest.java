package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileHeader;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry;
import io.infill.engine.store.FilePool;
import io.infill.engine.store.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Opens a released folder, writes to it and compacts it, with a kill and a power cut before every
 * call that changes the disk. The fill module's ReleasedFoldersTest shows that what is read here at
 * the start is what was written.
 */
class ReleasedCrashTest {
  private static final Path RELEASED = Path.of("src/test/resources/released");

  /** The folders were written at the epoch, so a day earlier no TTL hides anything. */
  private static final Settings SETTINGS =
      Session.tiny(Durability.SYNC)
          .with("memory", "4m")
          .withClock(Clock.fixed(Instant.EPOCH.minus(Duration.ofDays(1)), ZoneOffset.UTC));

  private record Crash(String where, SimulatedDisk disk, Promise promise) {}

  private final List<Crash> crashes = new ArrayList<>();
  private final SimulatedDisk disk = new SimulatedDisk();
  private Promise promise;

  /** The large folder has a sample of its crashes tried, unless {@code -Dcrash.all=true}. */
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "format-1/small, root.plant.d, DOUBLE, 1k, 1000",
    "format-1/fleet, root.site1.d1, temp, 16k, 8",
    "48ac902/shapes, root.shapes.d1, base, 4k, 8",
    "48ac902/half-converted, root.site1.d1, temp, 16k, 4"
  })
  void losesNothing(String fixture, String device, String sensor, String fileSize, int most)
      throws IOException {
    Settings settings = SETTINGS.with("target_file_size", fileSize);
    disk.fill(Session.FOLDER, files(fixture));
    promise = Promise.of(read(disk));
    assertThat(promise.current().type(device + "." + sensor)).contains(DataType.DOUBLE);
    disk.setHook(
        (call, file) -> {
          if (call.changesDisk()) {
            crashHere("before " + call + " " + file);
          }
        });
    try (Database db = Engine.open(disk.directory(Session.FOLDER), settings)) {
      write(db, device, sensor, 20);
      db.flush();
      write(db, device, sensor, 70);
      db.compact();
      write(db, device, sensor, 500);
    }
    crashHere("after the close");
    assertThat(crashes).hasSizeGreaterThan(40);

    Random random = new Random(1);
    int step = Boolean.getBoolean("crash.all") ? 1 : crashes.size() / most + 1;
    for (int i = crashes.size() - 1; i >= 0; i -= step) {
      Crash crash = crashes.get(i);
      recover(crash, "power cut", crash.disk.afterPowerCut(random), settings);
      recover(crash, "kill", crash.disk, settings);
    }
  }

  @Test
  void theManifestIsNewBeforeTheLogIsAndCompactionLeavesNoOldFile() throws IOException {
    disk.fill(Session.FOLDER, files("format-1/small"));
    Directory folder = disk.directory(Session.FOLDER);
    promise = Promise.of(read(disk));
    assertThat(Manifest.read(folder).version()).isOne();
    List<Integer> versionsAtAppend = new ArrayList<>();
    try (Database db = Engine.open(folder, SETTINGS.with("compaction", "off"))) {
      disk.setHook(
          (call, file) -> {
            if (call.changesDisk() && file.endsWith(".wal")) {
              versionsAtAppend.add(Manifest.read(folder).version());
            }
          });
      write(db, "root.plant.d", "DOUBLE", 20);
      assertThat(versionsAtAppend).containsOnly(FileHeader.VERSION);
      db.compact();
    }
    try (FilePool pool = new FilePool(folder, 4)) {
      for (FileEntry file : Manifest.read(folder).files()) {
        assertThat(DataFile.open(file, pool).isFormat1()).isFalse();
      }
    }
  }

  private void crashHere(String where) {
    synchronized (disk) {
      crashes.add(new Crash(where, disk.afterKill(), promise));
    }
  }

  /** Writes to an old series, deletes from it and adds a new one, in one synced batch. */
  private void write(Database db, String device, String sensor, long time) {
    String old = device + "." + sensor;
    String added = "added" + time;
    WriteBatch batch = WriteBatch.create();
    batch.row(device, time).add(sensor, 0.25).add(added, time);
    batch.delete(List.of(db.series(old)), time + 1, time + 10);
    Model next = promise.current().copy();
    next.putPoint(old, time, Long.toString(Double.doubleToRawLongBits(0.25)));
    next.putSeries(device + "." + added, DataType.INT64);
    next.putPoint(device + "." + added, time, Long.toString(time));
    for (long deleted = time + 1; deleted <= time + 10; deleted++) {
      next.delete(old, deleted, deleted);
    }
    synchronized (disk) {
      promise = promise.attempt(next);
    }
    db.write(batch);
    synchronized (disk) {
      promise = Promise.of(next);
    }
  }

  private static void recover(Crash crash, String how, SimulatedDisk left, Settings settings) {
    try {
      Model found = read(left);
      crash.promise.require(found);
      try (Database db = Engine.open(left.directory(Session.FOLDER), settings)) {
        db.compact();
      }
      Promise.of(found).require(read(left));
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(how + " " + crash.where + ": " + e.getMessage(), e);
    }
  }

  private static Model read(SimulatedDisk from) {
    try (Database db =
        Engine.open(from.directory(Session.FOLDER), SETTINGS.with("read_only", "on"))) {
      return Model.of(db);
    }
  }

  private static Map<String, byte[]> files(String fixture) throws IOException {
    Map<String, byte[]> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(RELEASED.resolve(fixture).resolve("folder"))) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return contents;
  }
}
