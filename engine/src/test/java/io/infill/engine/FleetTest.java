package io.infill.engine;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.core.Engine;
import io.infill.engine.inspect.FolderView;
import io.infill.engine.io.Directory;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.io.LocalDirectory;
import io.infill.tsfile.io.FileInput;
import io.infill.tsfile.io.FileOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What many devices that send rows cost, in bytes and files. */
class FleetTest {
  @TempDir Path folder;
  private final Random random = new Random(1);
  private Database database;

  private void open(String... settings) {
    close();
    Settings all = Settings.defaults().with("compaction", "off");
    for (int i = 0; i < settings.length; i += 2) {
      all = all.with(settings[i], settings[i + 1]);
    }
    database = Database.open(folder, all);
  }

  @AfterEach
  void close() {
    if (database != null) {
      database.close();
    }
  }

  private static double value(int device, int sensor, int tick) {
    return (2000 + (device * 31 + sensor * 17 + tick * tick) % 13) / 100.0;
  }

  private void write(int devices, int fromTick, int toTick) {
    for (int tick = fromTick; tick < toTick; tick++) {
      WriteBatch batch = WriteBatch.create();
      for (int device = 0; device < devices; device++) {
        long time = 10_000L * tick + 7L * device % 9000 + random.nextInt(64);
        WriteBatch.Row row = batch.row("root.fleet.d" + device, time);
        for (int sensor = 0; sensor < 10; sensor++) {
          row.add("s" + sensor, value(device, sensor, tick));
        }
      }
      database.write(batch);
    }
  }

  private void assertHolds(int device, int sensor, int ticks) {
    assertThat(
            Stored.points(database, "root.fleet.d" + device + ".s" + sensor).values().stream()
                .toList())
        .isEqualTo(
            IntStream.range(0, ticks).mapToObj(tick -> value(device, sensor, tick)).toList());
  }

  private Map<String, Long> sizes(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(suffix))
          .collect(
              Collectors.toMap(
                  file -> file.getFileName().toString(), file -> file.toFile().length()));
    }
  }

  private long bytes(String suffix) throws IOException {
    return sizes(suffix).values().stream().mapToLong(Long::longValue).sum();
  }

  @Test
  void rowsTakeLittleMemoryAndUnderAByteAPointOnDisk() throws IOException {
    open();
    write(1000, 0, 40);
    assertThat(database.stats().memtableBytes()).isLessThan(12 * 400_000);
    database.compact();
    assertThat(bytes("")).isLessThan(400_000);
    assertHolds(999, 9, 40);
  }

  @Test
  void aNewSeriesDoesNotRewriteTheSchemaAndSchemaFilesStayFew() throws IOException {
    open();
    write(5000, 0, 1);
    database.flush();
    Map<String, Long> first = sizes(".schema");
    for (int i = 0; i < 40; i++) {
      database.write("root.fleet.d7.extra" + i, 1, i);
      database.flush();
      assertThat(sizes(".schema")).containsAllEntriesOf(first).hasSizeLessThan(4);
    }
    open();
    assertThat(database.stats().series()).isEqualTo(50_040);
    assertThat(Stored.points(database, "root.fleet.d7.extra39")).containsExactly(entry(1L, 39.0));
  }

  @Test
  void aLargeMergeCommitsInRangesAndKeepsEveryPoint() throws IOException {
    open("target_file_size", "4k");
    for (int tick = 0; tick < 32; tick += 8) {
      write(1000, tick, tick + 8);
      database.flush();
    }
    long inputs = bytes(".infill");
    long[] most = {0};
    close();
    Directory watched =
        new WatchedDirectory(
            new LocalDirectory(folder), () -> most[0] = Math.max(most[0], bytes(".infill")));
    database =
        Engine.open(
            watched, Settings.defaults().with("compaction", "off").with("target_file_size", "4k"));
    database.compact();
    assertThat(database.stats().bytesCompacted()).isGreaterThan(60_000);
    assertThat(most[0]).isBetween(inputs, inputs + 45_000);
    open();
    IntStream.range(0, 1000).forEach(device -> assertHolds(device, device % 10, 32));
  }

  /** The two groups' devices take turns, so every band of the time index has series of both. */
  private void writeTwoGroups(int keptSensors, boolean keptPoints) {
    WriteBatch batch = WriteBatch.create();
    for (int device = 0; device < 2000; device++) {
      batch.row("root.mortal.d" + device, 5).add("a", 1.0).add("b", 1.0);
      for (int sensor = 0; sensor < keptSensors; sensor++) {
        batch.createSeries("root.kept.d" + device + ".s" + sensor, DataType.DOUBLE);
      }
      if (keptPoints) {
        batch.row("root.kept.d" + device, 5).add("s0", 1.0);
      }
    }
    database.write(batch);
    database.flush();
  }

  @Test
  void aFileExpiresThoughOtherSeriesLieAmongItsOwn() throws InterruptedException {
    open("compaction", "on");
    writeTwoGroups(5, false);
    database.write(WriteBatch.create().setTtl("root.mortal", 1000));
    for (int waited = 0; database.stats().fileBytes() > 0 && waited < 6000; waited++) {
      Thread.sleep(10);
    }
    assertThat(database.stats().fileBytes()).isZero();
    assertThat(database.stats().bytesCompacted()).isZero();
  }

  @Test
  void aFileIsNotRewrittenForTheExpiryOfSeriesThatItLacks() {
    open();
    writeTwoGroups(1, true);
    database.write(WriteBatch.create().setTtl("root.mortal", 1000));
    database.compact();
    long written = database.stats().bytesCompacted();
    database.compact();
    assertThat(database.stats().bytesCompacted()).isPositive().isEqualTo(written);
  }

  @Test
  void aDamagedTileLosesOnlyItsOwnDevices() throws IOException {
    open();
    write(300, 0, 40);
    database.flush();
    String name;
    try (Snapshot snapshot = database.snapshot()) {
      name = new FolderView(snapshot).files().get(0).name();
    }
    close();
    try (RandomAccessFile file = new RandomAccessFile(folder.resolve(name).toFile(), "rw")) {
      file.seek(file.length() / 2);
      file.writeLong(-1);
    }
    List<String> lost =
        FolderCheck.repair(folder).problems().get(0).losses().stream()
            .map(FolderCheck.Loss::series)
            .toList();
    assertThat(lost).hasSizeBetween(10, 400);
    open();
    IntStream.range(0, 300)
        .filter(device -> !lost.contains("root.fleet.d" + device + ".s3"))
        .forEach(device -> assertHolds(device, 3, 40));
  }

  @Test
  void aRefusedBatchLeavesNoRowAndItsIdsCanServeAnotherType() {
    open();
    database.write("root.a.d.n", 1, 1);
    WriteBatch refused = WriteBatch.create();
    refused.row("root.a.d", 2).add("n", 2.0);
    refused.row("root.a.e", 2).add("x", "text");
    refused.row("root.a.d", 3).add("n", "no number");
    assertThatThrownBy(() -> database.write(refused)).isInstanceOf(InfillException.class);
    database.write("root.a.e.x", 1, 5);
    database.write("root.a.d.n", 4, 4);
    assertThat(Stored.points(database, "root.a.d.n"))
        .containsExactly(entry(1L, 1.0), entry(4L, 4.0));
    assertThat(Stored.points(database, "root.a.e.x")).containsExactly(entry(1L, 5.0));
  }

  @Test
  void patternsListNestedAndQuotedDevicesInTheOrderOfTheirPaths() {
    open();
    List<String> paths =
        List.of(
            "root.a.`b-1`.z",
            "root.a.b.`x y`",
            "root.a.b.a",
            "root.a.b.c.s",
            "root.a.b.d",
            "root.a.b1.s",
            "root.a.s");
    for (int i = paths.size() - 1; i >= 0; i--) {
      database.write(paths.get(i), 1, i);
    }
    try (Snapshot snapshot = database.snapshot()) {
      for (String text :
          List.of(
              "root.**",
              "root.a.*.*",
              "root.**.s",
              "root.a.b*.**",
              "root.a.b.*",
              "root.*.`b-1`.*")) {
        PathPattern pattern = PathPattern.parse(text);
        assertThat(snapshot.listSeries(pattern).stream().map(Series::path))
            .isNotEmpty()
            .isEqualTo(
                paths.stream().filter(path -> pattern.matches(SeriesPath.parse(path))).toList());
      }
    }
  }

  @Test
  void aHandleEqualsAnotherOfItsSeriesAndDiesWithIt() {
    open();
    database.write("root.a.d.kept", 1, 1);
    database.write("root.a.d.n", 1, 1);
    Series first = database.series("root.a.d.n");
    assertThat(database.series("ROOT.a.`d`.n")).isEqualTo(first).hasSameHashCodeAs(first);
    database.write(WriteBatch.create().dropSeries(first));
    database.write("root.a.d.n", 2, 2);
    assertThat(database.series("root.a.d.n")).isNotEqualTo(first);
    assertThatThrownBy(() -> database.write(WriteBatch.create().dropSeries(first)))
        .hasMessageContaining("does not exist");
  }

  @Test
  void oneDeviceMayHaveVeryManySensors() {
    open();
    for (int time = 0; time < 3; time++) {
      WriteBatch batch = WriteBatch.create();
      WriteBatch.Row row = batch.row("root.a.wide", time);
      for (int sensor = 0; sensor < 20_000; sensor++) {
        row.add("s" + (time == 1 ? sensor * 7919 % 20_000 : sensor), time);
      }
      database.write(batch);
    }
    open();
    assertThat(Stored.points(database, "root.a.wide.s12345"))
        .containsExactly(entry(0L, 0), entry(1L, 1), entry(2L, 2));
    assertThat(database.stats().series()).isEqualTo(20_000);
  }

  /** Looks at the folder before each manifest comes in. */
  private record WatchedDirectory(Directory inner, DiskFailures.DiskAction look)
      implements Directory {
    @Override
    public String name() {
      return inner.name();
    }

    @Override
    public List<String> list() throws IOException {
      return inner.list();
    }

    @Override
    public FileInput open(String file) throws IOException {
      return inner.open(file);
    }

    @Override
    public FileOutput create(String file) throws IOException {
      return inner.create(file);
    }

    @Override
    public void rename(String from, String to) throws IOException {
      look.run();
      inner.rename(from, to);
    }

    @Override
    public void delete(String file) throws IOException {
      inner.delete(file);
    }

    @Override
    public void sync() throws IOException {
      inner.sync();
    }

    @Override
    public Closeable lock() throws IOException {
      return inner.lock();
    }
  }
}
