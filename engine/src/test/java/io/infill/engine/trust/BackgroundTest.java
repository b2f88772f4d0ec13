package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.trust.SimulatedDisk.Call;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The background threads outlive any error, and writers hear when the log goes unsynced. */
class BackgroundTest {
  private static final String PATH = "root.a.b.s";
  private static final Settings SETTINGS =
      Session.tiny(Durability.PROCESS).with("compaction", "on").with("memory", "1m");

  private final SimulatedDisk disk = new SimulatedDisk();
  private final Directory folder = disk.directory(Session.FOLDER);

  private static boolean isOn(String thread) {
    return Thread.currentThread().getName().equals(thread);
  }

  @Test
  void writesAreRefusedWhileTheLogCannotBeSyncedAndNoLonger() throws InterruptedException {
    try (Database database = Engine.open(folder, SETTINGS)) {
      disk.setHook(
          (call, file) -> {
            if (call == Call.SYNC) {
              throw new OutOfMemoryError("injected");
            }
          });
      Waiting.until(
          "a write is refused", () -> !Waiting.succeeds(() -> database.write(PATH, 1, 1)));
      assertThatThrownBy(() -> database.write(WriteBatch.create()))
          .hasMessageContaining("injected");

      disk.setHook(SimulatedDisk.Hook.NONE);
      database.write(PATH, 2, 2);
      Waiting.until("the log is synced unasked", disk::isSynced);
    }
  }

  @Test
  void writesAreRefusedWhileASyncHangs() throws InterruptedException {
    Semaphore hang = new Semaphore(0);
    try (Database database = Engine.open(folder, SETTINGS)) {
      disk.setHook(
          (call, file) -> {
            if (call == Call.SYNC) {
              hang.acquireUninterruptibly();
              hang.release();
            }
          });
      try {
        Waiting.until(
            "a write is refused", () -> !Waiting.succeeds(() -> database.write(PATH, 1, 1)));
        assertThatThrownBy(() -> database.write(WriteBatch.create()))
            .hasMessageContaining("has not synced its log");
        assertThat(Stored.points(database, PATH)).hasSize(1);
      } finally {
        hang.release();
      }
      Waiting.until("writes resume", () -> Waiting.succeeds(() -> database.write(PATH, 2, 2)));
    }
  }

  @Test
  void compactionAndExpiryGoOnAfterAnError() throws InterruptedException {
    AtomicLong now = new AtomicLong();
    AtomicBoolean clockFails = new AtomicBoolean();
    AtomicBoolean diskFails = new AtomicBoolean(true);
    InstantSource clock =
        () -> {
          if (isOn("infill-compact") && clockFails.getAndSet(false)) {
            throw new OutOfMemoryError("injected");
          }
          return Instant.ofEpochMilli(now.get());
        };
    disk.setHook(
        (call, file) -> {
          if (isOn("infill-compact") && diskFails.getAndSet(false)) {
            throw new StackOverflowError("injected");
          }
        });
    try (Database database =
        Engine.open(folder, SETTINGS.withClock(clock.withZone(ZoneOffset.UTC)))) {
      for (int time = 0; time < 8; time++) {
        database.write(PATH, time, 1);
        database.flush();
      }
      Waiting.until("files are merged", () -> database.stats().sequenceFiles() < 8);
      assertThat(diskFails).isFalse();

      now.set(1000);
      clockFails.set(true);
      database.write(WriteBatch.create().setTtl("root.a", 10));
      Waiting.until("files expire", () -> database.stats().fileBytes() == 0);
      assertThat(clockFails).isFalse();
    }
  }

  @Test
  void damageHoldsBackOnlyTheMergesThatNeedIt() throws InterruptedException {
    Specimen closed = Specimen.closed();
    for (String suffix : List.of(".seq.infill", ".unseq.infill")) {
      String file = closed.named(suffix).get(0);
      Directory damaged =
          IntStream.range(0, closed.files().get(file).length)
              .mapToObj(
                  at -> closed.with(file, closed.flipped(file, 8 * at)).directory(Session.FOLDER))
              .filter(BackgroundTest::opensButCannotBeRead)
              .findFirst()
              .orElseThrow();
      try (Database database = Engine.open(damaged, SETTINGS.with("target_file_size", "4m"))) {
        for (int time = 0; time < 100; time++) {
          database.write("root.fresh.d.s", 2L * time, 1);
          database.write("root.fresh.d.s", time / 2, 1);
          database.flush();
        }
        assertThatThrownBy(database::compact).hasMessageContaining(file + " is corrupt");
        Waiting.until(
            "the other files are merged",
            () -> database.stats().sequenceFiles() + database.stats().unsequenceFiles() < 30);
        assertThat(Stored.points(database, "root.fresh.d.s")).hasSize(125);
      }
    }
  }

  private static boolean opensButCannotBeRead(Directory folder) {
    try (Database database = Engine.open(folder, SETTINGS.with("read_only", "on"))) {
      return !Waiting.succeeds(() -> Model.of(database));
    } catch (InfillException e) {
      return false;
    }
  }

  @Test
  void aBadBatchRefusesNoOtherInItsTurn() throws InterruptedException {
    Semaphore slowDisk = new Semaphore(0);
    try (Database database = Engine.open(folder, Session.tiny(Durability.SYNC))) {
      disk.setHook(
          (call, file) -> {
            if (call == Call.SYNC) {
              slowDisk.acquireUninterruptibly();
              slowDisk.release();
            }
          });
      WriteBatch nameless = WriteBatch.create();
      nameless.row(null, 1).add("s", 1.0);
      WriteBatch keyless = WriteBatch.create().expectMetadata(null, "x");
      List<Runnable> writers =
          List.of(
              () -> database.write(PATH, 1, 1),
              () -> database.write(PATH, 2, 1),
              () -> assertThatThrownBy(() -> database.write(nameless)).hasMessageContaining("null"),
              () ->
                  assertThatThrownBy(() -> database.write(keyless))
                      .isInstanceOf(RuntimeException.class),
              () -> database.write(PATH, 3, 1));
      try (Crowd crowd = new Crowd()) {
        for (Runnable writer : writers) {
          crowd.once(writer);
          Thread last = crowd.threads().get(crowd.threads().size() - 1);
          crowd.await(() -> last.getState() == Thread.State.WAITING);
        }
        slowDisk.release();
      }
      assertThat(Stored.points(database, PATH)).containsOnlyKeys(1L, 2L, 3L);
    }
  }
}
