package io.infill.fill;

import com.sun.management.UnixOperatingSystemMXBean;
import io.infill.engine.Database;
import io.infill.engine.DatabaseStats;
import io.infill.engine.Series;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes, fills, deletes and compacts for a long time, checks each answer, and shows whether heap,
 * file handles and disk stay level. It uses only the public API; {@code benchmark/soak} runs it.
 *
 * <p>In each tick a fleet sends rows and a plant sends columns. Some rows come late, a few devices
 * are replaced by new ones, the fleet's history expires and the plant's is deleted.
 */
public final class Soak {
  private static final int TICKS_PER_SECOND = 20;

  /** A tick on the database's clock, in milliseconds. */
  private static final long TICK = 1000;

  private static final int KEPT_TICKS = 200;
  private static final int DEVICES = 2000;
  private static final int ROWS_PER_BATCH = 500;
  private static final int LATE_ONE_IN = 100;
  private static final int LATE_TICKS = 30;
  private static final int GUESTS = 100;
  private static final int MACHINES = 20;
  private static final int POINTS_PER_TICK = 100;

  /** The run has so many parts. Each ends with a compaction, and gets a line of the report. */
  private static final int PARTS = 9;

  /** By how much the last third of the run may lie above the first. */
  private static final double TOLERANCE = 0.2;

  /** One reading, or the mean of some. A peak would show only whether one fell in a compaction. */
  record Use(double heap, double handles, double disk) {
    static Use mean(List<Use> all) {
      return new Use(mean(all, Use::heap), mean(all, Use::handles), mean(all, Use::disk));
    }

    private static double mean(List<Use> all, ToDoubleFunction<Use> reading) {
      return all.stream().mapToDouble(reading).average().orElseThrow();
    }
  }

  private final Path folder;
  private final PrintStream out;
  private volatile long tick;
  private volatile boolean writing = true;
  private volatile long answers;

  Soak(Path folder, PrintStream out) {
    this.folder = folder;
    this.out = out;
  }

  /** Takes the seconds to run for, and exits with 1 unless all stayed level. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    String seconds = arguments.length == 0 ? "600" : arguments[0];
    if (arguments.length > 1 || !seconds.matches("[1-9][0-9]{1,6}")) {
      System.err.println("usage: soak [SECONDS]   at least 10; the default is 600");
      System.exit(2);
    }
    Path folder = Files.createTempDirectory("infill-soak");
    boolean level;
    try {
      Soak soak = new Soak(folder, System.out);
      level = soak.judge(soak.run(Duration.ofSeconds(Long.parseLong(seconds))));
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
    System.exit(level ? 0 : 1);
  }

  long answers() {
    return answers;
  }

  /** Throws if a call fails or an answer is wrong. */
  List<Use> run(Duration duration) throws InterruptedException {
    InstantSource clock = () -> Instant.ofEpochMilli(tick * TICK);
    Settings settings =
        Settings.defaults().with("memory", "16m").withClock(clock.withZone(ZoneOffset.UTC));
    List<Use> parts = new ArrayList<>();
    try (Database db = Database.open(folder, settings)) {
      db.write(
          WriteBatch.create()
              .createStorageGroup("root.fleet")
              .setTtl("root.fleet", KEPT_TICKS * TICK));
      // So that the first part already has a full history to keep.
      while (tick < KEPT_TICKS) {
        writeTick(db);
      }
      CompletableFuture<Void> reader = CompletableFuture.runAsync(() -> read(db));
      try {
        out.println("part   points  answers  heap MB  handles  disk MB  files");
        while (parts.size() < PARTS && !reader.isDone()) {
          Use use = runPart(db, duration.toNanos() / PARTS);
          parts.add(use);
          DatabaseStats stats = db.stats();
          out.printf(
              "%4d %7dM %7dk %8.1f %8.1f %8.1f %6d%n",
              parts.size(),
              stats.pointsWritten() / 1_000_000,
              answers / 1000,
              use.heap / 1e6,
              use.handles,
              use.disk / 1e6,
              stats.sequenceFiles() + stats.unsequenceFiles());
        }
      } finally {
        writing = false;
        reader.join();
      }
    }
    return parts;
  }

  private Use runPart(Database db, long nanos) throws InterruptedException {
    List<Use> readings = new ArrayList<>(List.of(measure()));
    long start = System.nanoTime();
    for (long ticks = 1; System.nanoTime() - start < nanos; ticks++) {
      writeTick(db);
      // A prime, so that the readings do not keep step with the flushes.
      if (ticks % 17 == 0) {
        readings.add(measure());
      }
      long due = start + TimeUnit.SECONDS.toNanos(ticks) / TICKS_PER_SECOND;
      TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
    }
    db.compact();
    return Use.mean(readings);
  }

  private Use measure() {
    System.gc();
    // As the collection left it, without what other threads have allocated since.
    long heap =
        ManagementFactory.getMemoryPoolMXBeans().stream()
            .map(pool -> pool.getCollectionUsage())
            .mapToLong(usage -> usage == null ? 0 : usage.getUsed())
            .sum();
    long handles =
        ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
            ? unix.getOpenFileDescriptorCount()
            : 0;
    File[] files = Objects.requireNonNull(folder.toFile().listFiles());
    return new Use(heap, handles, Stream.of(files).mapToLong(File::length).sum());
  }

  /** Compares the last third of the run with the first, and says whether all three are level. */
  boolean judge(List<Use> parts) {
    Use first = Use.mean(parts.subList(0, PARTS / 3));
    Use last = Use.mean(parts.subList(PARTS - PARTS / 3, PARTS));
    boolean heap = isLevel("heap", Use::heap, first, last);
    boolean handles = isLevel("handles", Use::handles, first, last);
    boolean disk = isLevel("disk", Use::disk, first, last);
    return heap && handles && disk;
  }

  private boolean isLevel(String name, ToDoubleFunction<Use> reading, Use first, Use last) {
    double before = reading.applyAsDouble(first);
    double after = reading.applyAsDouble(last);
    boolean level = after <= before * (1 + TOLERANCE);
    out.printf(
        "%s %s: a mean of %,.0f in the first third, and of %,.0f in the last%n",
        name, level ? "is level" : "GROWS", before, after);
    return level;
  }

  private void writeTick(Database db) {
    long now = tick;
    for (int first = 0; first < DEVICES; first += ROWS_PER_BATCH) {
      WriteBatch batch = WriteBatch.create();
      for (int device = first; device < first + ROWS_PER_BATCH; device++) {
        if (!isLate(device, now)) {
          addRow(batch, device, now);
        }
        if (now >= LATE_TICKS && isLate(device, now - LATE_TICKS)) {
          addRow(batch, device, now - LATE_TICKS);
        }
      }
      db.write(batch);
    }
    db.write(guests(db, now));
    db.write(plant(db, now));
    tick = now + 1;
  }

  private static boolean isLate(int device, long at) {
    return (device + 7 * at) % LATE_ONE_IN == 0;
  }

  private static void addRow(WriteBatch batch, int device, long at) {
    WriteBatch.Row row = batch.row("root.fleet.d" + device, timeOf(device, at));
    row.add("temp", valueOf(device, at)).add("count", at * (device + 1)).add("on", at % 9 < 5);
    if (device % 3 == 0 && (at + device) % 10 == 0) {
      row.add("state", "fault " + at % 7);
    }
  }

  private static long timeOf(int device, long at) {
    return at * TICK + (device * 31L + at * 17) % 100;
  }

  private static double valueOf(int device, long at) {
    return new SplittableRandom(at * DEVICES + device).nextInt(10_000) / 100.0;
  }

  /** A device comes, and the oldest goes. */
  private static WriteBatch guests(Database db, long now) {
    WriteBatch batch = WriteBatch.create();
    for (long guest = Math.max(0, now - GUESTS + 1); guest <= now; guest++) {
      batch.row("root.guests.g" + guest, now * TICK).add("s" + guest % 5, now);
    }
    long gone = now - GUESTS;
    return gone < 0 ? batch : batch.dropSeries(db.series("root.guests.g" + gone + ".s" + gone % 5));
  }

  private static WriteBatch plant(Database db, long now) {
    WriteBatch batch = WriteBatch.create();
    long[] times = new long[POINTS_PER_TICK];
    Arrays.setAll(times, i -> now * TICK + i * TICK / POINTS_PER_TICK);
    for (int machine = 0; machine < MACHINES; machine++) {
      double[] values = new double[times.length];
      int number = machine;
      Arrays.setAll(values, i -> valueOf(number, times[i]));
      batch.columns("root.plant.m" + machine, times).add("load", values);
    }
    if (now >= KEPT_TICKS) {
      Series oldest = db.series("root.plant.m" + now % MACHINES + ".load");
      batch.delete(List.of(oldest), Long.MIN_VALUE, (now - KEPT_TICKS) * TICK - 1);
    }
    return batch;
  }

  private void read(Database db) {
    FillQueryExecutor executor = new FillQueryExecutor(db);
    SplittableRandom random = new SplittableRandom(1);
    long checked = 0;
    while (writing) {
      long at = tick - random.nextInt(LATE_TICKS + 2, KEPT_TICKS - 10);
      int device = random.nextInt(DEVICES);
      Sample sample =
          executor.fill("root.fleet.d" + device + ".temp", at * TICK + TICK / 2, Fill.previous());
      double found = sample.isNull() ? Double.NaN : sample.getDouble();
      require(at, "device " + device, found, valueOf(device, at));
      if (++checked % 50 == 0) {
        checkWindow(db, executor, random.nextInt(MACHINES), at);
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
      }
      answers = checked;
    }
  }

  private void checkWindow(Database db, FillQueryExecutor executor, int machine, long at) {
    Select highest = Select.of(Aggregate.MAX_VALUE, db.series("root.plant.m" + machine + ".load"));
    Windows window = Windows.of(at * TICK, (at + 1) * TICK, TICK);
    try (Rows rows = executor.run(Query.select(highest).windows(window).fill(Fill.linear()))) {
      Cells cells = Objects.requireNonNull(rows.next()).column(0);
      double expected =
          IntStream.range(0, POINTS_PER_TICK)
              .mapToDouble(i -> valueOf(machine, at * TICK + i * TICK / POINTS_PER_TICK))
              .max()
              .orElseThrow();
      require(
          at, "machine " + machine, cells.isNull(0) ? Double.NaN : cells.getDouble(0), expected);
    }
  }

  /** An answer counts unless its tick may have expired while it was asked for. */
  private void require(long at, String what, double found, double expected) {
    if (found != expected && at > tick - KEPT_TICKS) {
      throw new AssertionError("%s in tick %d: %s, not %s".formatted(what, at, found, expected));
    }
  }
}
