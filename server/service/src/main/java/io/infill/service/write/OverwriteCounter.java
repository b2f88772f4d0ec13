package io.infill.service.write;

import io.infill.engine.SeriesPath;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** Counts the points of one request that share device, measurement and time with a later one. */
public final class OverwriteCounter {
  private static final long SPREAD = 0x9e3779b97f4a7c15L;

  private final Map<String, Map<String, LongStream.Builder>> times = new HashMap<>();

  /** Starts with no points. */
  public OverwriteCounter() {}

  /** Adds points that were stored. */
  public void add(Sent points) {
    if (points.size() == 0) {
      // Its device was never checked.
      return;
    }
    Map<String, LongStream.Builder> byName =
        times.computeIfAbsent(
            SeriesPath.parse(points.device()).toString(), device -> new HashMap<>());
    points.forEach(
        (name, time) -> byName.computeIfAbsent(name, key -> LongStream.builder()).add(time));
  }

  /** Returns the count, after which nothing can be added. */
  public long count() {
    return times.values().stream()
        .flatMap(byName -> byName.values().stream())
        .mapToLong(series -> repeats(series.build().toArray()))
        .sum();
  }

  /** Counts those of a whole request. Most have none, which its rows show without their values. */
  static long among(List<? extends Sent> request) {
    if (!mayRepeat(request)) {
      return 0;
    }
    OverwriteCounter all = new OverwriteCounter();
    request.forEach(all::add);
    return all.count();
  }

  private static boolean mayRepeat(List<? extends Sent> request) {
    long[] rows = new long[request.size()];
    int size = 0;
    List<String> distinct = List.of();
    for (Sent part : request) {
      List<String> names = part.measurements();
      if (!names.equals(distinct) && new HashSet<>(names).size() < names.size()) {
        return true;
      }
      distinct = names;
      long[] times = part.times();
      if (size + times.length > rows.length) {
        rows = Arrays.copyOf(rows, Math.max(size + times.length, 2 * rows.length));
      }
      long device = looseHash(part.device()) * SPREAD;
      for (long time : times) {
        rows[size++] = device + time;
      }
    }
    return repeats(size == rows.length ? rows : Arrays.copyOf(rows, size)) > 0;
  }

  /** Gives all spellings of a path one hash: back-quotes and the case of root mean nothing. */
  private static long looseHash(String path) {
    long hash = 0;
    for (int i = path.indexOf('.') + 1; i < path.length(); i++) {
      hash = path.charAt(i) == '`' ? hash : 31 * hash + path.charAt(i);
    }
    return hash;
  }

  private static long repeats(long[] values) {
    Arrays.sort(values);
    long count = 0;
    for (int i = 1; i < values.length; i++) {
      count += values[i] == values[i - 1] ? 1 : 0;
    }
    return count;
  }

  /** Returns what to tell a client of a count: nothing, if it is nought. */
  public static List<String> warnings(long count) {
    return count == 0
        ? List.of()
        : List.of("Points overwritten by later ones of the same request: " + count);
  }
}
