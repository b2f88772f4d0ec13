package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.trust.SimulatedDisk.Call;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Many callers at once. {@code -Dconcurrency.rounds} makes each test run longer. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConcurrencyTest {
  private static final int ROUNDS = Integer.getInteger("concurrency.rounds", 20);
  private static final int WRITERS = 4;

  private final SimulatedDisk disk = new SimulatedDisk();
  private final Directory folder = disk.directory(Session.FOLDER);

  static Settings busy(Durability mode) {
    return Session.tiny(mode).with("compaction", "true");
  }

  /** Requires whole batches, and all of those acknowledged before the database was obtained. */
  private static void verify(AtomicLongArray acknowledged, Supplier<Database> open, boolean close) {
    long[] floor = IntStream.range(0, WRITERS).mapToLong(acknowledged::get).toArray();
    Database database = open.get();
    try (Snapshot snapshot = database.snapshot()) {
      for (int i = 0; i < WRITERS; i++) {
        assertThat(new Ledger(i).verify(snapshot)).isBetween(floor[i], acknowledged.get(i) + 1);
      }
    } finally {
      if (close) {
        database.close();
      }
    }
  }

  private static boolean awaitsATask(Thread thread) {
    return Arrays.stream(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().endsWith(".BackgroundTask"));
  }

  private static boolean allPast(long rounds, AtomicLong... counts) {
    return Arrays.stream(counts).allMatch(count -> count.get() >= rounds);
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void aSnapshotHoldsWholeBatchesAndAllThatWereAcknowledged(Durability mode) throws Exception {
    AtomicLongArray acknowledged;
    try (Engine engine = Engine.open(folder, busy(mode));
        Crowd crowd = new Crowd()) {
      acknowledged = crowd.write(engine, WRITERS);
      AtomicLong reads = crowd.repeat(() -> verify(acknowledged, () -> engine, false));
      AtomicLong flushes = crowd.repeat(engine::flush);
      AtomicLong lateReads =
          crowd.repeat(
              () -> {
                try (Snapshot snapshot = engine.snapshot()) {
                  long seen = new Ledger(0).verify(snapshot);
                  engine.compact();
                  assertThat(new Ledger(0).verify(snapshot)).isEqualTo(seen);
                  new Ledger(1).verify(snapshot);
                }
              });
      crowd.await(
          () -> allPast(ROUNDS, reads, flushes, lateReads) && acknowledged.get(0) > 20L * ROUNDS);
      assertThat(engine.stats().bytesCompacted()).isPositive();
    }
    verify(acknowledged, () -> Engine.open(folder, busy(mode)), true);
    assertThat(disk.held()).isEmpty();
  }

  @Test
  void aPowerCutBesideManyWritersLosesNothingInSyncMode() throws Exception {
    Settings settings = busy(Durability.SYNC);
    Random random = new Random(1);
    try (Engine engine = Engine.open(folder, settings);
        Crowd crowd = new Crowd()) {
      AtomicLongArray acknowledged = crowd.write(engine, WRITERS);
      Supplier<Database> cut =
          () -> Engine.open(disk.afterPowerCut(random).directory(Session.FOLDER), settings);
      AtomicLong cuts = crowd.repeat(() -> verify(acknowledged, cut, true));
      crowd.await(() -> allPast(3L * ROUNDS, cuts));
    }
  }

  @Test
  void writersWhoWaitShareOneSync() throws Exception {
    int waiting = 15;
    AtomicInteger syncs = new AtomicInteger();
    Semaphore slowDisk = new Semaphore(0);
    try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC).with("memory", "64m"))) {
      disk.setHook(
          (call, file) -> {
            if (call == Call.SYNC && syncs.incrementAndGet() == 1) {
              slowDisk.acquireUninterruptibly();
            }
          });
      try (Crowd crowd = new Crowd()) {
        for (int i = 0; i <= waiting; i++) {
          Ledger ledger = new Ledger(i);
          crowd.once(() -> ledger.write(engine, 1));
          Thread last = crowd.threads().get(i);
          crowd.await(() -> syncs.get() == 1 && last.getState() == Thread.State.WAITING);
        }
        assertThat(new Ledger(0).verify(engine)).as("shown before its sync").isZero();
        slowDisk.release();
      }
      assertThat(syncs).hasValue(2);
      Directory cut = disk.afterPowerCut(new Random(1)).directory(Session.FOLDER);
      assertThat(Session.read(cut)).isEqualTo(Model.of(engine));
      assertThat(engine.stats().series()).isEqualTo(2 * (waiting + 1));
    }
  }

  @Test
  void inProcessModeTheLogIsSyncedUnasked() throws Exception {
    try (Engine engine = Engine.open(folder, Session.tiny(Durability.PROCESS));
        Crowd crowd = new Crowd()) {
      for (int number = 1; number <= 2; number++) {
        new Ledger(0).write(engine, number);
        crowd.await(disk::isSynced);
        Directory cut = disk.afterPowerCut(new Random(1)).directory(Session.FOLDER);
        assertThat(Session.read(cut)).isEqualTo(Model.of(engine));
      }
    }
  }

  @Test
  void writersWaitForALaggingFlushAndReadersDoNot() throws Exception {
    Semaphore slowDisk = new Semaphore(0);
    Settings settings = Session.tiny(Durability.SYNC);
    try (Engine engine = Engine.open(folder, settings);
        Crowd crowd = new Crowd()) {
      disk.setHook(
          (call, file) -> {
            if (call == Call.CREATE && file.endsWith(".infill")) {
              slowDisk.acquireUninterruptibly();
              slowDisk.release();
            }
          });
      AtomicLongArray acknowledged = crowd.write(engine, 1);
      Thread writer = crowd.threads().get(0);
      crowd.await(() -> slowDisk.hasQueuedThreads() && awaitsATask(writer));
      long stuckAt = new Ledger(0).verify(engine);
      assertThat(stuckAt).isEqualTo(acknowledged.get(0));
      assertThat(engine.stats().memtableBytes()).isBetween(1L, settings.memory());
      slowDisk.release();
      crowd.await(() -> acknowledged.get(0) > stuckAt);
    }
  }

  @Test
  void readOnlyOpenersChecksAndBackupsRunBesideAWriter(@TempDir Path root) throws Exception {
    Path live = root.resolve("live");
    Settings readOnly = Settings.defaults().with("read_only", "true").with("max_open_files", "900");
    AtomicInteger copies = new AtomicInteger();
    try (Database database = Database.open(live, busy(Durability.PROCESS));
        Crowd crowd = new Crowd()) {
      AtomicLongArray acknowledged = crowd.write(database, WRITERS);
      Supplier<Database> copy =
          () -> {
            Path target = root.resolve("copy" + copies.incrementAndGet());
            database.backup(target);
            return Database.open(target);
          };
      AtomicLong opens =
          crowd.repeat(() -> verify(acknowledged, () -> Database.open(live, readOnly), true));
      AtomicLong backups = crowd.repeat(() -> verify(acknowledged, copy, true));
      AtomicLong checks =
          crowd.repeat(() -> assertThat(FolderCheck.run(live).problems()).isEmpty());
      crowd.await(() -> allPast(ROUNDS, opens, backups, checks));
    }
  }

  /** The writer flushes and compacts before the k-th call of a reader, for every k. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aWriterMayReplaceEveryFileAtAnyCallOfAReader(boolean check) {
    Settings readOnly = Settings.defaults().with("read_only", "true");
    Ledger ledger = new Ledger(0);
    AtomicLong written = new AtomicLong();
    try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC))) {
      AtomicInteger left = new AtomicInteger(-1);
      Thread reader = Thread.currentThread();
      disk.setHook(
          (call, file) -> {
            if (Thread.currentThread().equals(reader) && left.getAndDecrement() == 0) {
              engine.write(WriteBatch.create().putMetadata("new", "schema " + written));
              ledger.write(engine, written.incrementAndGet());
              engine.compact();
              ledger.write(engine, written.incrementAndGet());
              ledger.write(engine, written.incrementAndGet());
            }
          });
      int number = 0;
      for (; left.get() < 0; number++) {
        engine.compact();
        ledger.write(engine, written.incrementAndGet());
        long floor = written.get();
        left.set(number);
        if (check) {
          FolderCheck report = Checker.run(folder, false);
          assertThat(report.problems()).as("call %s", number).isEmpty();
          assertThat(report.files()).as("not only the manifest and schema").isGreaterThan(2);
        } else {
          try (Engine opened = Engine.open(folder, readOnly)) {
            assertThat(ledger.verify(opened)).isBetween(floor, written.get());
          }
        }
      }
      disk.setHook(SimulatedDisk.Hook.NONE);
      assertThat(number).isGreaterThan(20);
    }
  }

  @Test
  void aReaderWithFewHandlesIsToldWhenItsFilesAreCompactedAway() {
    Settings settings = Session.tiny(Durability.SYNC);
    try (Engine engine = Engine.open(folder, settings)) {
      for (int number = 1; number <= 8; number++) {
        new Ledger(0).write(engine, number);
        engine.flush();
      }
      Settings readOnly = settings.with("read_only", "true");
      try (Engine few = Engine.open(folder, readOnly);
          Engine many = Engine.open(folder, readOnly.with("max_open_files", "100"))) {
        engine.compact();

        assertThat(new Ledger(0).verify(many)).isEqualTo(8);
        assertThatThrownBy(() -> new Ledger(0).verify(few))
            .hasMessageContainingAll(".infill", "compacted it away");
      }
    }
  }
}
