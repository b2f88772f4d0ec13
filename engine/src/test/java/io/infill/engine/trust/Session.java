package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.FileNames;
import io.infill.engine.reserved.StagedWrite;
import io.infill.engine.store.Manifest;
import io.infill.engine.trust.Workload.Shape;
import java.time.Clock;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Drives a database on a simulated disk, and knows at each moment what it has promised. */
final class Session {
  static final String FOLDER = "db";

  /** A backup that has begun, and whether it has returned. */
  record Copy(String folder, Model state, boolean complete) {}

  /** The disk and the promises at one moment. */
  record Moment(SimulatedDisk disk, Promise promise, List<Copy> copies, Shape shape) {
    Moment afterPowerCut(Random random) {
      return new Moment(disk.afterPowerCut(random), promise.afterPowerCut(), copies, shape);
    }
  }

  private final SimulatedDisk disk;
  private final Settings settings;
  private final Random random;
  private final Shape shape;
  private final Workload workload;

  /** Zero except in a compaction, so that a TTL hides nothing and only expiry removes points. */
  private final AtomicLong now = new AtomicLong();

  // Changed under the disk's monitor, so that a moment has them as they were with its disk.
  private Promise promise;
  private final List<Copy> copies;
  private @Nullable Engine engine;
  private volatile @Nullable Thread querying;

  Session(Settings settings, long seed) {
    this(settings, seed, Shape.COLUMNS);
  }

  Session(Settings settings, long seed, Shape shape) {
    this(
        new Moment(new SimulatedDisk(), Promise.of(Model.empty()), List.of(), shape),
        settings,
        seed);
  }

  Session(Moment start, Settings settings, long seed) {
    InstantSource source = () -> Instant.ofEpochMilli(now.get());
    this.disk = start.disk;
    this.shape = start.shape;
    this.promise = start.promise;
    this.copies = new ArrayList<>(start.copies);
    this.settings = settings.withClock(source.withZone(ZoneOffset.UTC));
    this.random = new Random(seed);
    this.workload = new Workload(random, shape);
  }

  /** Returns sizes so small that a few batches make many pages, files and flushes. */
  static Settings tiny(Durability durability) {
    return Settings.defaults()
        .withClock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC))
        .with("durability", durability.name().toLowerCase(Locale.ROOT))
        .with("compaction", "false")
        .with("memory", "16384")
        .with("page_points", "4")
        .with("target_file_size", "1024")
        .with("max_open_files", "4");
  }

  /** Reads a folder without changing it. */
  static Model read(Directory folder) {
    try (Engine reader = Engine.open(folder, tiny(Durability.SYNC).with("read_only", "true"))) {
      return Model.of(reader);
    }
  }

  SimulatedDisk disk() {
    return disk;
  }

  Engine engine() {
    return Objects.requireNonNull(engine);
  }

  boolean isOpen() {
    return engine != null;
  }

  Model state() {
    return promise.current();
  }

  /** Returns what the death of the process would leave now. */
  Moment moment() {
    synchronized (disk) {
      return new Moment(disk.afterKill(), promise, List.copyOf(copies), shape);
    }
  }

  /** Returns whether this thread is only checking the state, and so should meet no fault. */
  boolean isQuerying() {
    return Thread.currentThread().equals(querying);
  }

  private Model query() {
    querying = Thread.currentThread();
    Model found = Model.of(engine());
    querying = null;
    return found;
  }

  private void promise(Promise next) {
    synchronized (disk) {
      promise = next;
    }
  }

  /** Opens the folder, which must keep the promise; what it then shows must last. */
  void open() {
    engine = Engine.open(disk.directory(FOLDER), settings);
    Model found = query();
    promise.require(found);
    promise(Promise.of(found));
  }

  void close() {
    Engine closing = engine();
    engine = null;
    closing.close();
    promise(Promise.of(state()));
  }

  void step() {
    int choice = random.nextInt(40);
    if (choice < 29) {
      write();
    } else if (choice < 34) {
      flush();
    } else if (choice < 37) {
      compact();
    } else if (choice < 38) {
      backUp();
    } else {
      close();
      open();
    }
  }

  void write() {
    Workload.Step step = workload.next(engine(), state());
    promise(promise.attempt(step.after()));
    engine().write(step.batch());
    boolean synced = settings.durability() == Durability.SYNC;
    promise(synced ? Promise.of(step.after()) : promise.acknowledge());
  }

  /** Writes the next batch as a staged write. */
  void stage(StagedWrite.Budget budget) {
    Workload.Step step = workload.next(engine(), state());
    promise(promise.attempt(step.after()));
    try (StagedWrite write = engine().stage(step.batch(), budget)) {
      write.commit();
    }
    boolean synced = settings.durability() == Durability.SYNC || !hasLog();
    promise(synced ? Promise.of(step.after()) : promise.acknowledge());
  }

  boolean hasLog() {
    return disk.contents(FOLDER).keySet().stream()
        .anyMatch(file -> FileNames.Numbered.LOG.numberOf(file).isPresent());
  }

  void flush() {
    engine().flush();
    promise(Promise.of(state()));
  }

  void compact() {
    Model expired = workload.expire(state());
    promise(promise.attempt(expired));
    now.set(workload.now());
    try {
      engine().compact();
    } catch (InfillException e) {
      now.set(0);
      // Expiry is a batch of its own, which may have gone in before the failure.
      if (query().equals(expired)) {
        promise(promise.acknowledge());
      }
      throw e;
    }
    now.set(0);
    promise(Promise.of(expired));
  }

  void backUp() {
    String folder = "copy" + copies.size();
    synchronized (disk) {
      copies.add(new Copy(folder, state(), false));
    }
    engine().backup(disk.directory(folder));
    synchronized (disk) {
      copies.set(copies.size() - 1, new Copy(folder, state(), true));
    }
  }

  /**
   * Goes on after a call has failed: reads must work, and show nothing of a refused batch.
   *
   * @param doubtful whether a sync failed, so that a power cut may yet bring that batch back
   */
  void survive(boolean doubtful) {
    promise(doubtful ? promise.attempt(state()).acknowledge() : promise.withdraw());
    if (isOpen()) {
      promise.require(query());
    }
  }

  /** Requires that a power cut and a kill would now each keep the promise. */
  void requireCrashSafe() {
    Moment moment = moment();
    Random cut = new Random(moment.promise.current().hashCode());
    for (Moment start : List.of(moment.afterPowerCut(cut), moment)) {
      Session next = new Session(start, settings, 0);
      next.verifyCopies();
      next.open();
      next.close();
    }
  }

  /** Requires that the closed folder holds no file that waits for the next open to delete it. */
  void requireNoLitter() {
    Set<String> before = disk.contents(FOLDER).keySet();
    Engine.open(disk.directory(FOLDER), tiny(Durability.SYNC)).close();
    assertThat(disk.contents(FOLDER).keySet()).isEqualTo(before);
  }

  /** Requires that the closed folder holds no numbered file that its manifest does not name. */
  void requireOnlyNeededFiles() {
    Manifest manifest =
        DiskFailures.get("read", FOLDER, () -> Manifest.read(disk.directory(FOLDER)));
    assertThat(disk.contents(FOLDER).keySet().stream().filter(FileNames::isNumbered))
        .containsExactlyInAnyOrderElementsOf(manifest.neededFiles());
  }

  /** Requires that each backup is exact, or else is unfinished and does not open. */
  void verifyCopies() {
    for (Copy copy : copies) {
      if (copy.complete || disk.contents(copy.folder).containsKey(FileNames.MANIFEST)) {
        Promise.of(copy.state).require(read(disk.directory(copy.folder)));
      } else {
        assertThatThrownBy(() -> read(disk.directory(copy.folder)))
            .isInstanceOf(InfillException.class);
      }
    }
  }
}
