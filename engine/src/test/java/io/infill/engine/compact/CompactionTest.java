package io.infill.engine.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.Stored;
import io.infill.engine.WriteBatch;
import io.infill.engine.inspect.FolderView;
import io.infill.engine.io.LocalDirectory;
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
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompactionTest {
  private static final String PATH = "root.g.d.s";
  private static final long NOW = 1_000_000;

  @TempDir Path folder;
  private final Random random = new Random(1);
  private Database database;

  private void open(String compaction, String targetFileSize) {
    if (database != null) {
      database.close();
    }
    database =
        Database.open(
            folder,
            Settings.defaults()
                .withClock(Clock.fixed(Instant.ofEpochMilli(NOW), ZoneOffset.UTC))
                .with("compaction", compaction)
                .with("page_points", "100")
                .with("target_file_size", targetFileSize));
  }

  @AfterEach
  void close() {
    database.close();
  }

  /** Flushes random values, about eight bytes each, at the times in [from, to). */
  private void file(long from, long to) {
    long[] times = LongStream.range(from, to).toArray();
    WriteBatch batch = WriteBatch.create();
    batch.columns("root.g.d", times).add("s", random.longs(times.length).toArray());
    database.write(batch);
    database.flush();
  }

  private void point(long time, long value) {
    WriteBatch batch = WriteBatch.create();
    batch.row("root.g.d", time).add("s", value);
    database.write(batch);
    database.flush();
  }

  private void history(int files) {
    for (int i = 0; i < files; i++) {
      file(2000L * i, 2000L * (i + 1));
    }
  }

  private void delete(long from, long to) {
    database.write(WriteBatch.create().delete(List.of(database.series(PATH)), from, to));
  }

  private long filesOnDisk() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".infill")).count();
    }
  }

  private static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (!condition.getAsBoolean() && System.nanoTime() < deadline) {
      Thread.sleep(5);
    }
    assertThat(condition.getAsBoolean()).isTrue();
  }

  @Test
  void offStopsOnlyTheBackgroundRuns() throws IOException {
    open("off", "4m");
    for (int i = 0; i < 10; i++) {
      file(10L * i, 10L * i + 10);
      point(i, -i);
    }
    var before = Stored.points(database, PATH);
    assertThat(filesOnDisk()).isEqualTo(20);
    assertThat(database.stats().compactionBacklogBytes()).isEqualTo(database.stats().fileBytes());

    database.compact();

    assertThat(filesOnDisk()).isEqualTo(1);
    assertThat(database.stats().compactionBacklogBytes()).isZero();
    assertThat(Stored.points(database, PATH)).isEqualTo(before);
  }

  @Test
  void theBackgroundMergesSmallFilesWithBoundedRewriting() throws InterruptedException {
    open("on", "4m");
    for (int i = 0; i < 80; i++) {
      file(300L * i, 300L * (i + 1));
    }

    await(() -> database.stats().sequenceFiles() <= 15);
    assertThat(database.stats().bytesCompacted()).isLessThan(2 * database.stats().bytesFlushed());
    assertThat(Stored.points(database, PATH)).hasSize(24_000);
  }

  @Test
  void oneLatePointRewritesOneFile() {
    open("off", "16k");
    history(10);
    point(7000, 1);

    database.compact();

    assertThat(database.stats().unsequenceFiles()).isZero();
    assertThat(database.stats().bytesCompacted()).isLessThan(database.stats().fileBytes() / 9);
    assertThat(Stored.points(database, PATH)).hasSize(20_000).contains(entry(7000L, 1L));
  }

  @Test
  void scatteredLatePointsMergeWithEachOtherAndKeepTheirOrder() throws InterruptedException {
    open("off", "64k");
    file(0, 40_000);
    for (int round = 0; round < 8; round++) {
      WriteBatch batch = WriteBatch.create();
      long[] times = {0, 20_000, 39_999};
      batch.columns("root.g.d", times).add("s", new long[] {round, round, round});
      database.write(batch);
      database.flush();
    }
    open("on", "64k");
    await(() -> database.stats().unsequenceFiles() == 1);
    point(0, 8);

    assertThat(database.stats().bytesCompacted()).isLessThan(1000);
    assertThat(Stored.points(database, PATH)).contains(entry(0L, 8L), entry(20_000L, 7L));
  }

  @Test
  void theBackgroundFoldsLateDataThatIsWorthIt() throws InterruptedException {
    open("on", "4m");
    file(0, 2000);
    file(500, 1000);

    await(() -> database.stats().unsequenceFiles() == 0);
    assertThat(Stored.points(database, PATH)).hasSize(2000);
  }

  @Test
  void shortPagesAreJoined() {
    open("off", "4m");
    file(0, 70);
    file(70, 140);
    file(140, 150);
    file(150, 160);

    database.compact();

    assertThat(pageSizes()).containsExactly(100L, 60L);
  }

  private List<Long> pageSizes() {
    List<Long> sizes = new ArrayList<>();
    try (Snapshot snapshot = database.snapshot()) {
      FolderView view = new FolderView(snapshot);
      view.visit(
          view.files().get(0).name(),
          true,
          new FolderView.Visitor() {
            @Override
            public void series(String path, DataType type, FolderView.Figures all) {}

            @Override
            public void chunk(int index, int storedBytes, FolderView.Figures statistics) {}

            @Override
            public void page(int index, String encodings, FolderView.Figures statistics) {
              sizes.add(statistics.count());
            }
          });
    }
    return sizes;
  }

  @Test
  void deletedPointsAndThenTheirDeletionsAreDropped() throws IOException {
    open("off", "16k");
    history(4);
    long before = database.stats().fileBytes();
    delete(1000, 4999);

    database.compact();

    assertThat(database.stats().fileBytes()).isLessThan(before * 6 / 10);
    assertThat(Manifest.read(new LocalDirectory(folder)).deletions().bySeries().entries())
        .isEmpty();
    assertThat(Stored.points(database, PATH)).hasSize(4000);
  }

  @Test
  void expiredFilesAreDroppedWholeInTheBackground() throws InterruptedException {
    open("on", "16k");
    history(5);
    database.write(WriteBatch.create().setTtl("root.g", NOW - 6100));

    await(() -> database.stats().sequenceFiles() == 2);
    assertThat(database.stats().bytesCompacted()).isZero();
    assertThat(Stored.points(database, PATH)).hasSize(3900);
  }

  @Test
  void liftingATtlBringsBackOnlyWhatIsNotYetDeleted() {
    open("off", "4m");
    file(0, 100);
    point(10, 1);
    database.write(WriteBatch.create().setTtl("root.g", NOW - 50));
    database.write(WriteBatch.create().unsetTtl("root.g"));
    assertThat(Stored.points(database, PATH)).hasSize(100).contains(entry(10L, 1L));

    database.write(WriteBatch.create().setTtl("root.g", NOW - 50));
    database.compact();
    database.write(WriteBatch.create().unsetTtl("root.g"));

    assertThat(Stored.points(database, PATH)).hasSize(50).doesNotContainKey(10L);
  }

  @Test
  void aSnapshotKeepsReplacedFilesUntilItIsClosed() throws IOException {
    open("off", "4m");
    history(3);
    try (Snapshot snapshot = database.snapshot()) {
      delete(0, 99);
      database.compact();

      assertThat(filesOnDisk()).isEqualTo(4);
      assertThat(Stored.points(snapshot, PATH)).hasSize(6000);
    }
    assertThat(filesOnDisk()).isEqualTo(1);
  }

  @Test
  void aSecondRunFindsNothingToDo() {
    open("off", "16k");
    history(3);
    file(6000, 6010);
    file(6010, 6020);
    point(5, 5);
    database.compact();
    long written = database.stats().bytesCompacted();

    database.compact();

    assertThat(database.stats().bytesCompacted()).isEqualTo(written);
  }
}
