package io.infill.engine;

import static io.infill.engine.Refusal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InMemoryTest {
  private static final String PATH = "root.g.d.v";

  @Test
  void itFlushesCompactsAndBacksUpAsAFolderDoes(@TempDir Path copy) {
    Map<Long, Object> model = new TreeMap<>();
    Random random = new Random(1);
    try (Database database = Database.inMemory(Settings.defaults().with("memory", "2m"))) {
      for (int round = 0; round < 20; round++) {
        long[] times = random.longs(5_000, 0, 200_000).toArray();
        double[] values = random.doubles(times.length).toArray();
        WriteBatch batch = WriteBatch.create();
        batch.columns("root.g.d", times).add("v", values);
        database.write(batch);
        for (int i = 0; i < times.length; i++) {
          model.put(times[i], values[i]);
        }
      }
      database.write(WriteBatch.create().delete(List.of(database.series(PATH)), 0, 999));
      model.keySet().removeIf(time -> time < 1000);
      assertThat(Stored.points(database, PATH)).isEqualTo(model);
      database.compact();
      assertThat(database.stats().sequenceFiles()).isEqualTo(1);
      assertThat(Stored.points(database, PATH)).isEqualTo(model);
      database.backup(copy);
    }
    try (Database saved = Database.open(copy)) {
      assertThat(Stored.points(saved, PATH)).isEqualTo(model);
    }
  }

  @Test
  void eachIsItsOwnAndStartsEmpty() {
    try (Database one = Database.inMemory(Settings.defaults().with("precision", "ns"));
        Database other = Database.inMemory(Settings.defaults())) {
      one.write(PATH, 1, 1);
      one.flush();
      assertThat(one.precision()).isEqualTo(TimePrecision.NANOSECONDS);
      assertThat(other.findSeries(PATH)).isEmpty();
    }
    assertRefused(
        Kind.INVALID,
        "read_only",
        () -> Database.inMemory(Settings.defaults().with("read_only", "true")));
  }
}
