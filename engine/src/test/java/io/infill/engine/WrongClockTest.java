package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** One row from a collector whose clock says 2099 costs no more than a row. */
class WrongClockTest {
  private static final long HOUR = 3_600_000;
  private static final long YEAR_2099 = 4_070_908_800_000L;
  private static final int DEVICES = 50;
  private static final int HOURS = 24;

  private final AtomicLong now = new AtomicLong(1_700_000_000_000L);
  private final Random random = new Random(1);
  @TempDir Path folder;

  private Database open(String compaction) {
    InstantSource clock = () -> Instant.ofEpochMilli(now.get());
    return Database.open(
        folder,
        Settings.defaults()
            .with("compaction", compaction)
            .withClock(clock.withZone(ZoneOffset.UTC)));
  }

  private void flushAnHour(Database database, boolean withWrongRows) {
    long from = now.getAndAdd(HOUR);
    WriteBatch batch = WriteBatch.create();
    for (long time = from; time < from + HOUR; time += 20_000) {
      for (int device = 0; device < DEVICES; device++) {
        batch.row("root.f.d" + device, time).add("s", random.nextDouble());
      }
    }
    for (int device = 0; withWrongRows && device < DEVICES; device++) {
      batch.row("root.f.d" + device, YEAR_2099).add("s", 1.0);
    }
    database.write(batch);
    database.flush();
  }

  @Test
  void laterRowsAreNotLate() {
    try (Database database = open("off")) {
      flushAnHour(database, true);
      int late = database.stats().unsequenceFiles();
      IntStream.range(0, 5).forEach(hour -> flushAnHour(database, false));
      assertThat(database.stats().unsequenceFiles()).isEqualTo(late);
      assertThat(Stored.points(database, "root.f.d0.s"))
          .hasSize(6 * 180 + 1)
          .containsKey(YEAR_2099);
    }
  }

  @Test
  @Timeout(30)
  void aTtlStillFreesTheDisk() throws InterruptedException {
    try (Database database = open("on")) {
      flushAnHour(database, true);
      long oneHour = database.stats().fileBytes();
      IntStream.range(1, HOURS).forEach(hour -> flushAnHour(database, false));
      assertThat(database.stats().bytesCompacted()).isLessThan(3 * HOURS * oneHour);

      now.addAndGet(3 * HOUR);
      database.write(WriteBatch.create().setTtl("root.f", 2 * HOUR));
      while (database.stats().fileBytes() > oneHour) {
        Thread.sleep(10);
      }
      assertThat(Stored.points(database, "root.f.d0.s")).containsOnlyKeys(YEAR_2099);
    }
  }
}
