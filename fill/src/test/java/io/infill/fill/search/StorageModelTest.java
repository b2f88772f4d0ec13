package io.infill.fill.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.read.SeriesScan;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The search and the scan against sorted maps. Raise {@code -Dinfill.seeds} for a long run. */
class StorageModelTest {
  private final NearestSearch search = new NearestSearch(null);

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("infill.seeds", 20));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void noHistoryChangesAnAnswer(long seed, @TempDir Path folder) {
    Random random = new Random(seed * 7919 + 1);
    try (RandomHistory history = new RandomHistory(folder, random)) {
      RandomHistory.Moment old = history.moment();
      for (int step = 0; step < 150; step++) {
        if (history.step()) {
          old = history.moment();
        }
        if (step % 3 == 0) {
          RandomHistory.Moment now = history.moment();
          check(now, history, random, true);
          check(old, history, random, false);
          boolean keep = random.nextInt(5) == 0;
          (keep ? old : now).snapshot().close();
          old = keep ? now : old;
        }
      }
      history.compactAndCheckThatNothingDeadIsLeft();
    }
  }

  private void check(
      RandomHistory.Moment moment, RandomHistory history, Random random, boolean latest) {
    Snapshot snapshot = moment.snapshot();
    moment
        .points()
        .forEach(
            (path, points) -> {
              Series series = snapshot.findSeries(path).orElseThrow();
              for (int i = 0; i < 12; i++) {
                long time = history.time();
                long earliest =
                    random.nextBoolean() ? Long.MIN_VALUE : Math.min(time, history.time());
                long last = random.nextBoolean() ? Long.MAX_VALUE : Math.max(time, history.time());
                Neighbours found =
                    latest && random.nextBoolean()
                        ? search.findLatest(history.database(), series, time, earliest, last)
                        : search.find(snapshot, series, time, earliest, last);
                assertThat(describe(found))
                    .as("%s at %d within [%d, %d]", path, time, earliest, last)
                    .isEqualTo(expected(points, time, earliest, last));
              }
              boolean descending = random.nextBoolean();
              SeriesScan scan = new SeriesScan(snapshot, series, descending, null);
              checkScan(scan, points, Long.MIN_VALUE, Long.MAX_VALUE, descending, series, random);
              for (int i = 0; i < 3; i++) {
                long a = history.time();
                long b = history.time();
                checkScan(scan, points, Math.min(a, b), Math.max(a, b), descending, series, random);
              }
            });
  }

  private static String expected(NavigableMap<Long, Long> points, long at, long from, long to) {
    Map.Entry<Long, Long> previous = points.subMap(from, true, at, true).lastEntry();
    Map.Entry<Long, Long> next = points.subMap(at, false, to, true).firstEntry();
    return previous + " " + (points.containsKey(at) ? null : next);
  }

  private static String describe(Neighbours found) {
    return (found.hasPrevious
            ? found.previousTime + "=" + RandomHistory.read(found.previousValue, found.previousText)
            : null)
        + " "
        + (found.hasNext
            ? found.nextTime + "=" + RandomHistory.read(found.nextValue, found.nextText)
            : null);
  }

  private static void checkScan(
      SeriesScan scan,
      NavigableMap<Long, Long> points,
      long from,
      long to,
      boolean descending,
      Series series,
      Random random) {
    NavigableMap<Long, Long> range = points.subMap(from, true, to, true);
    List<Map.Entry<Long, Long>> seen = new ArrayList<>();
    boolean text = series.type().isBytes();
    scan.seek(from, to);
    while (scan.next()) {
      Statistics summary = scan.summary();
      if (summary == null) {
        PointBuffer piece = scan.points();
        for (int i = scan.start(); i < scan.end(); i++) {
          long value = text ? RandomHistory.read(0, piece.texts[i]) : piece.values[i];
          seen.add(Map.entry(piece.times[i], value));
        }
      } else if (random.nextBoolean()) {
        scan.split();
      } else {
        NavigableMap<Long, Long> part =
            range.subMap(summary.firstTime(), true, summary.lastTime(), true);
        assertThat(summary.count()).isEqualTo(part.size());
        if (!text) {
          assertThat(summary.sum()).isEqualTo(part.values().stream().mapToDouble(v -> v).sum());
        }
        seen.addAll((descending ? part.descendingMap() : part).entrySet());
      }
    }
    assertThat(seen)
        .as("%s in [%d, %d]", series, from, to)
        .isEqualTo(new ArrayList<>((descending ? range.descendingMap() : range).entrySet()));
  }
}
