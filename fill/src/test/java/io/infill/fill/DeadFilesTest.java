package io.infill.fill;

import static java.lang.management.ManagementFactory.getMemoryMXBean;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DeadFilesTest {
  private static final int DEVICES = 10_000;

  private static long heap() {
    System.gc();
    return getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }

  /** Only the newest tick is kept, and a fill touches each file before it goes. */
  @Test
  void theCacheKeepsNothingOfADeletedFileAlive(@TempDir Path folder) {
    try (Database db = Database.open(folder, Settings.defaults().with("memory", "16m"))) {
      FillQueryExecutor executor = new FillQueryExecutor(db);
      long early = 0;
      for (long round = 0; round <= 60; round++) {
        WriteBatch batch = WriteBatch.create();
        try (Snapshot snapshot = db.snapshot()) {
          batch.delete(snapshot.listSeries(PathPattern.parse("root.**")), -1, round * 100_000 - 1);
        }
        for (int device = 0; device < DEVICES; device++) {
          batch.row("root.f.d" + device, round * 100_000 + device).add("s", 1.5);
        }
        db.write(batch);
        db.flush();
        assertThat(executor.fill("root.f.d7.s", round * 100_000 + 50, Fill.previous()).getDouble())
            .isEqualTo(1.5);
        early = round == 10 ? heap() : early;
      }
      db.compact();
      assertThat(heap() - early).isLessThan(4 << 20);
    }
  }
}
