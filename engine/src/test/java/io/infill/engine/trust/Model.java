package io.infill.engine.trust;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.read.SeriesScan;
import io.infill.tsfile.value.PointBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** All that a database holds, as one sorted map of facts, so that two states compare whole. */
record Model(NavigableMap<String, String> facts) {
  /** Added to times, which are small, so that their texts sort as they do. */
  private static final long TIME_BASE = 1_000_000;

  private static final PathPattern ALL = PathPattern.parse("root.**");

  static Model empty() {
    return new Model(new TreeMap<>());
  }

  Model copy() {
    return new Model(new TreeMap<>(facts));
  }

  static Model of(Database database) {
    try (Snapshot snapshot = database.snapshot()) {
      Model model = empty();
      snapshot.metadata("").forEach(model::putMetadata);
      snapshot.storageGroups().forEach(g -> model.putGroup(g.path(), g.ttl().orElse(0)));
      for (Series series : snapshot.listSeries(ALL)) {
        model.putSeries(series.path(), series.type());
        snapshot.properties(series).forEach((k, v) -> model.putProperty(series.path(), k, v));
        scan(snapshot, series, (time, value) -> model.putPoint(series.path(), time, value));
      }
      return model;
    }
  }

  /** Gives each point of a series, with its bits or its bytes as a text. */
  static void scan(Snapshot snapshot, Series series, BiConsumer<Long, String> to) {
    SeriesScan scan = new SeriesScan(snapshot, series, false, null);
    scan.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    while (scan.nextPoints()) {
      PointBuffer points = scan.points();
      for (int i = scan.start(); i < scan.end(); i++) {
        to.accept(
            points.times[i],
            series.type().isBytes()
                ? new String(points.texts[i], StandardCharsets.UTF_8)
                : Long.toString(points.values[i]));
      }
    }
  }

  void putMetadata(String key, String value) {
    facts.put("metadata " + key, value);
  }

  void putGroup(String group, long ttl) {
    facts.put(group + " ttl", Long.toString(ttl));
  }

  /** Returns a group's time to live, 0 if it has none, or -1 if there is no such group. */
  long ttl(String group) {
    return Long.parseLong(facts.getOrDefault(group + " ttl", "-1"));
  }

  void putSeries(String path, DataType type) {
    facts.put(path + " type", type.name());
  }

  Optional<DataType> type(String path) {
    return Optional.ofNullable(facts.get(path + " type")).map(DataType::valueOf);
  }

  /** Returns the paths of the series that start with a text. */
  List<String> series(String prefix) {
    return facts.subMap(prefix, prefix + Character.MAX_VALUE).keySet().stream()
        .filter(key -> key.endsWith(" type"))
        .map(key -> key.substring(0, key.length() - " type".length()))
        .toList();
  }

  void putProperty(String path, String key, String value) {
    facts.put(path + " property " + key, value);
  }

  void putPoint(String path, long time, String value) {
    facts.put(pointKey(path, time), value);
  }

  void delete(String path, long from, long to) {
    if (from <= to) {
      facts.subMap(pointKey(path, from), true, pointKey(path, to), true).clear();
    }
  }

  /** Removes a series or a group, with all in it. */
  void drop(String path) {
    facts.subMap(path + " ", path + "/").clear();
  }

  private static String pointKey(String path, long time) {
    return path + " at " + (TIME_BASE + time);
  }

  /** Describes the first few facts in which this differs from what was expected. */
  String differenceFrom(Model expected) {
    return Stream.concat(facts.keySet().stream(), expected.facts.keySet().stream())
        .distinct()
        .filter(key -> !Objects.equals(facts.get(key), expected.facts.get(key)))
        .limit(6)
        .map(key -> key + " is " + facts.get(key) + ", not " + expected.facts.get(key))
        .collect(Collectors.joining("; "));
  }
}
