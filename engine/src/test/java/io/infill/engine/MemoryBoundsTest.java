package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemoryBoundsTest {
  private static final long MEMORY = 512 << 10;
  private static final int DEVICES = 200;

  @Test
  void oneSettingBoundsMemtablesIndexesAndTheCache(@TempDir Path folder) {
    Settings settings =
        Settings.defaults().with("memory", Long.toString(MEMORY)).with("compaction", "off");
    Random random = new Random(1);
    try (Database database = Database.open(folder, settings)) {
      for (int round = 0; round < 30; round++) {
        for (int device = 0; device < DEVICES; device++) {
          // Each device has times of its own, so that no two share an index entry.
          long start = 1000L * round + device;
          WriteBatch batch = WriteBatch.create();
          batch
              .columns("root.g.d" + device, LongStream.range(start, start + 20).toArray())
              .add("s", random.longs(20).toArray());
          database.write(batch);
        }
        assertWithinBounds(database.stats());
      }
      database.flush();
      for (int device = 0; device < DEVICES; device++) {
        assertThat(Stored.points(database, "root.g.d" + device + ".s")).hasSize(600);
        assertWithinBounds(database.stats());
      }
      assertThat(database.stats().fileBytes()).isGreaterThan(2 * MEMORY);
    }
    try (Database reopened = Database.open(folder, settings)) {
      assertWithinBounds(reopened.stats());
    }
  }

  private static void assertWithinBounds(DatabaseStats stats) {
    // Each of the two memtables may pass its share by the batch that filled it.
    assertThat(stats.memtableBytes()).isLessThan(MEMORY / 2 + 4096);
    assertThat(stats.indexBytes()).isLessThanOrEqualTo(MEMORY / 8);
    assertThat(stats.cacheBytes()).isLessThanOrEqualTo(MEMORY * 3 / 8);
  }
}
