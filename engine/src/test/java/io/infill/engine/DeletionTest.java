package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeletionTest {
  private static final String PATH = "root.a.d.s";
  private static final Settings NO_COMPACTION = Settings.defaults().with("compaction", "off");

  @TempDir Path folder;

  private static void write(Database database, String device, long from, long to, long value) {
    WriteBatch batch = WriteBatch.create();
    long[] times = LongStream.range(from, to).toArray();
    batch.columns(device, times).add("s", LongStream.of(times).map(time -> value).toArray());
    database.write(batch);
  }

  private static long allocated() {
    return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
        .getCurrentThreadAllocatedBytes();
  }

  /** Copying the earlier ranges for each would take 240 KB a deletion. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aDeletionCostsLittleHoweverManyCameBefore(boolean flushed) {
    int deletions = 20_000;
    try (Database database = Database.open(folder, NO_COMPACTION)) {
      write(database, "root.a.d", 0, 5L * deletions, 1);
      if (flushed) {
        database.flush();
      }
      List<Series> series = List.of(database.series(PATH));
      long start = allocated();
      for (long i = 0; i < deletions; i++) {
        database.write(WriteBatch.create().delete(series, 5 * i, 5 * i));
      }
      try (Database replayed = Database.open(folder, NO_COMPACTION.with("read_only", "on"))) {
        assertThat((allocated() - start) / deletions).isLessThan(20_000);
        assertThat(Stored.points(replayed, PATH)).hasSize(4 * deletions);
      }
    }
  }

  @Test
  void thousandsOfOverlappingDeletionsHideJustWhatCameBeforeThem() {
    Random random = new Random(1);
    NavigableMap<Long, Object> model = new TreeMap<>();
    for (long round = 0; round < 8; round++) {
      try (Database database = Database.open(folder, NO_COMPACTION)) {
        long first = random.nextInt(10_000);
        write(database, "root.a.d", first, first + 10_000, round);
        for (long time = first; time < first + 10_000; time++) {
          model.put(time, round);
        }
        database.flush();
        for (int i = 0; i < 500; i++) {
          long from = random.nextInt(20_000);
          long to = from + random.nextInt(random.nextInt(20) == 0 ? 200 : 5);
          database.write(WriteBatch.create().delete(List.of(database.series(PATH)), from, to));
          model.subMap(from, true, to, true).clear();
        }
        assertThat(Stored.points(database, PATH)).isEqualTo(model);
        if (round % 5 == 4) {
          database.compact();
        }
      }
    }
  }

  @Test
  @Timeout(60)
  void aDropFreesItsFilesWithoutAFlush() throws InterruptedException {
    try (Database database = Database.open(folder)) {
      WriteBatch batch = WriteBatch.create();
      batch
          .columns("root.big.d", LongStream.range(0, 50_000).toArray())
          .add("s", new Random(1).longs(50_000).toArray());
      database.write(batch);
      write(database, "root.a.d", 0, 10, 1);
      database.flush();
      assertThat(database.stats().fileBytes()).isGreaterThan(400_000);

      database.write(WriteBatch.create().dropStorageGroup("root.big"));
      while (database.stats().fileBytes() > 10_000) {
        Thread.sleep(10);
      }
      assertThat(Stored.points(database, PATH)).hasSize(10);
    }
  }
}
