package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OverwritesTest {
  @Test
  void thePointsGivenAreThoseStoredAndThoseOverwritten(@TempDir Path folder) {
    long overwritten = 0;
    try (Database database = Database.open(folder)) {
      for (int seed = 0; seed < 60; seed++) {
        Random random = new Random(seed);
        WriteBatch batch = WriteBatch.create();
        long given = 0;
        for (int step = random.nextInt(40); step > 0; step--) {
          String device =
              (random.nextBoolean() ? "root.g%d.d%d" : "root.g%d.`d%d`")
                  .formatted(seed, random.nextInt(3));
          long[] times = random.longs(1 + random.nextInt(60), -5, 10L * seed + 1).toArray();
          if (random.nextBoolean()) {
            batch
                .row(device, times[0])
                .add("s" + random.nextInt(3), 1L)
                .add("s" + random.nextInt(3), 2L);
            given += 2;
          } else {
            BitSet absent = new BitSet();
            random.ints(5, 0, times.length).forEach(absent::set);
            batch
                .columns(device, times)
                .addBits("s" + random.nextInt(3), DataType.INT64, times, absent);
            given += times.length - absent.cardinality();
          }
        }
        database.write(batch);
        try (Snapshot snapshot = database.snapshot()) {
          long stored = 0;
          for (Series series : snapshot.listSeries(PathPattern.parse("root.g" + seed + ".**"))) {
            stored += Stored.points(snapshot, series.path()).size();
          }
          assertThat(stored + batch.overwritten()).as("seed %d", seed).isEqualTo(given);
        }
        overwritten += batch.overwritten();
      }
    }
    assertThat(overwritten).isPositive();
  }
}
