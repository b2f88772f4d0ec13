package io.infill.spark;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;

/** Writes the folders that tests read. */
final class Histories {
  static final List<String> PATHS = List.of("root.a.d.s", "root.a.d.t", "root.a.e.s");

  private Histories() {}

  static Database open(Path folder) {
    return Database.open(
        folder, Settings.defaults().with("compaction", "off").with("page_points", "16"));
  }

  /** Writes one DOUBLE series whose values are its times. */
  static Path simple(Path folder, String precision, long... times) {
    try (Database db = Database.open(folder, Settings.defaults().with("precision", precision))) {
      for (long time : times) {
        db.write("root.a.d.s", time, (double) time);
      }
    }
    return folder;
  }

  /**
   * Leaves open a database with points in [-1000, 9000): several files, long gaps, late points,
   * deletions and a log.
   */
  static Database random(Path folder, long seed) {
    Random random = new Random(seed);
    Database db = open(folder);
    for (int round = 0; round < 5; round++) {
      db.flush();
      for (String path : PATHS) {
        long start = -1000 + 2000L * round;
        long time = start + random.nextInt(300);
        while (time < start + 2000) {
          db.write(path, time, random.nextInt(1000) / 8.0);
          time += random.nextInt(25) == 0 ? 900 : 5L * (1 + random.nextInt(8));
        }
        db.write(path, start - random.nextInt(1 + 2000 * round), random.nextDouble());
        long cut = start + random.nextInt(1500);
        db.write(WriteBatch.create().delete(List.of(db.series(path)), cut, cut + 300));
      }
    }
    return db;
  }
}
