package io.infill.fill;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;

/** All that a released folder must hold, to be compared with it through the public API alone. */
final class Facts {
  /** One series. A value is its bits as a decimal number, or its bytes in hex. */
  record Held(DataType type, Map<String, String> properties, NavigableMap<Long, String> points) {}

  final Map<String, Held> series = new TreeMap<>();
  private final Map<String, Long> ttls = new TreeMap<>();
  private final Map<String, String> metadata = new TreeMap<>();
  private String precision;

  Facts(Path file) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      Held held = null;
      for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
        String[] words = line.split("\t", -1);
        switch (words[0]) {
          case "precision" -> precision = words[1];
          case "group" -> ttls.put(words[1], Long.valueOf(words[2]));
          case "metadata" -> metadata.put(words[1], words[2]);
          case "series" -> held = add(words[1], DataType.valueOf(words[2]));
          case "property" -> held.properties.put(words[1], words[2]);
          case "point" -> {
            long before = held.points.isEmpty() ? 0 : held.points.lastKey();
            held.points.put(before + Long.parseLong(words[1]), words[2]);
          }
          default -> throw new IOException("Unknown line: " + line);
        }
      }
    }
  }

  Held add(String path, DataType type) {
    Held held = new Held(type, new TreeMap<>(), new TreeMap<>());
    series.put(path, held);
    return held;
  }

  /** Compares the schema and every point, by a scan each way, by fills and by aggregates. */
  void require(Database db) {
    assertThat(db.precision().symbol()).isEqualTo(precision);
    FillQueryExecutor executor = new FillQueryExecutor(db);
    try (Snapshot snapshot = db.snapshot()) {
      Map<String, Long> groups = new TreeMap<>();
      snapshot.storageGroups().forEach(group -> groups.put(group.path(), group.ttl().orElse(0)));
      assertThat(groups).isEqualTo(ttls);
      assertThat(snapshot.metadata("")).isEqualTo(metadata);
      List<Series> found = snapshot.listSeries(PathPattern.parse("root.**"));
      assertThat(found.stream().map(Series::path).sorted().toList())
          .isEqualTo(List.copyOf(series.keySet()));
      for (Series one : found) {
        Held held = series.get(one.path());
        assertThat(one.type()).as(one.path()).isEqualTo(held.type);
        assertThat(snapshot.properties(one)).as(one.path()).isEqualTo(held.properties);
        requireRows(executor, Query.select(one), held.points, one);
        requireRows(executor, Query.select(one).descending(), held.points.descendingMap(), one);
        requireFills(executor, one, held.points);
        requireAggregates(executor, one, held.points);
      }
    }
  }

  private static void requireFills(
      FillQueryExecutor executor, Series one, NavigableMap<Long, String> points) {
    long[] instants =
        points.keySet().stream()
            .flatMapToLong(time -> LongStream.of(time - 1, time))
            .sorted()
            .distinct()
            .toArray();
    Sample sample = new Sample();
    Map<Long, String> held = new TreeMap<>();
    for (long time : instants) {
      Map.Entry<Long, String> before = points.floorEntry(time);
      held.put(time, before == null ? null : before.getValue());
      Long after = points.ceilingKey(time);
      executor.fill(one, time, Fill.next(), sample);
      long found = sample.isStored() ? time : sample.nextTime().orElse(0);
      if (sample.isNull() ? after != null : after == null || after != found) {
        throw new AssertionError(one.path() + ": " + sample + ", but the next is at " + after);
      }
    }
    if (instants.length > 0) {
      requireRows(executor, Query.select(one).at(instants).fill(Fill.previous()), held, one);
    }
  }

  private static void requireAggregates(
      FillQueryExecutor executor, Series one, NavigableMap<Long, String> points) {
    Query query =
        Query.select(
            Select.of(Aggregate.COUNT, one),
            Select.of(Aggregate.FIRST_VALUE, one),
            Select.of(Aggregate.LAST_VALUE, one));
    try (Rows rows = executor.run(query)) {
      Batch row = rows.next();
      assertThat(row.column(0).getLong(0)).as(one.path()).isEqualTo(points.size());
      if (!points.isEmpty()) {
        assertThat(text(row.column(1), 0)).as(one.path()).isEqualTo(points.firstEntry().getValue());
        assertThat(text(row.column(2), 0)).as(one.path()).isEqualTo(points.lastEntry().getValue());
      }
    }
  }

  private static void requireRows(
      FillQueryExecutor executor, Query query, Map<Long, String> expected, Series one) {
    List<String> wanted = new ArrayList<>();
    expected.forEach((time, value) -> wanted.add(time + "=" + value));
    int seen = 0;
    try (Rows rows = executor.run(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++, seen++) {
          String found = batch.time(row) + "=" + text(batch.column(0), row);
          String right = seen < wanted.size() ? wanted.get(seen) : "the end";
          if (!found.equals(right)) {
            throw new AssertionError(one.path() + " has " + found + " in place of " + right);
          }
        }
      }
    }
    assertThat(seen).as("rows of %s", one.path()).isEqualTo(wanted.size());
  }

  private static String text(Cells cells, int row) {
    if (cells.isNull(row)) {
      return null;
    }
    return cells.type().isBytes()
        ? HexFormat.of().formatHex(cells.bytes(row))
        : Long.toString(cells.bits(row));
  }
}
