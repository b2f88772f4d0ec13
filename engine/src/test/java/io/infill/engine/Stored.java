package io.infill.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.read.SeriesScan;
import io.infill.tsfile.value.PointBuffer;
import java.util.Map;
import java.util.TreeMap;

/** Reads a whole series back as Java values. */
public final class Stored {
  private Stored() {}

  public static Map<Long, Object> points(Database database, String path) {
    try (Snapshot snapshot = database.snapshot()) {
      return points(snapshot, path);
    }
  }

  public static Map<Long, Object> points(Snapshot snapshot, String path) {
    Series series = snapshot.findSeries(path).orElseThrow();
    SeriesScan scan = new SeriesScan(snapshot, series, false, null);
    scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    Map<Long, Object> all = new TreeMap<>();
    while (scan.nextPoints()) {
      for (int i = scan.start(); i < scan.end(); i++) {
        all.put(scan.points().times[i], value(series.type(), scan.points(), i));
      }
    }
    return all;
  }

  private static Object value(DataType type, PointBuffer points, int i) {
    return switch (type.storage()) {
      case BOOLEAN -> points.values[i] != 0;
      case INT32 -> (int) points.values[i];
      case FLOAT -> Float.intBitsToFloat((int) points.values[i]);
      case DOUBLE -> Double.longBitsToDouble(points.values[i]);
      case TEXT -> new String(points.texts[i], UTF_8);
      default -> points.values[i];
    };
  }
}
