package io.infill.engine.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesScanTest {
  private static final int POINTS = 10_000;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void dataWrittenThreeTimesComesInLongPieces(boolean descending, @TempDir Path folder) {
    try (Database db = Database.open(folder, Settings.defaults().with("compaction", "off"))) {
      for (int round = 1; round <= 3; round++) {
        // Each round starts earlier, so that the pages end at different times.
        long[] times = LongStream.range(300 - 100 * round, POINTS).toArray();
        long[] values = new long[times.length];
        Arrays.fill(values, round);
        db.flush();
        WriteBatch batch = WriteBatch.create();
        batch.columns("root.a.b", times).add("s", values);
        db.write(batch);
      }
      List<Long> values = new ArrayList<>();
      int pieces = 0;
      try (Snapshot snapshot = db.snapshot()) {
        SeriesScan scan = new SeriesScan(snapshot, db.series("root.a.b.s"), descending, null);
        for (scan.seek(0, POINTS); scan.nextPoints(); pieces++) {
          Arrays.stream(scan.points().values, scan.start(), scan.end()).forEach(values::add);
        }
      }
      assertThat(values).hasSize(POINTS).containsOnly(3L);
      assertThat(pieces).isLessThan(100);
    }
  }
}
