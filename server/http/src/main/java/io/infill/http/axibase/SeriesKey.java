package io.infill.http.axibase;

import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.fill.text.ValueText;
import io.infill.sql.client.Task;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * How Axibase names a series, and its path here: {@code root.atsd.entity.`tag=value`.metric}, with
 * one level for each tag in the order of their names.
 */
record SeriesKey(String entity, SortedMap<String, String> tags, String metric) {
  private static final String ROOT = "root.atsd";
  private static final int ENTITY_LEVEL = 2;

  /** Returns the name of an entity, a metric or a tag as it is stored: in lower case. */
  static String name(String given) {
    return given.toLowerCase(Locale.ROOT);
  }

  /** Does the same for a metric or a tag, where an equals sign would make paths ambiguous. */
  static String plainName(String given) {
    if (given.isEmpty() || given.contains("=")) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "The name " + ValueText.shown(given) + " must not be empty or hold an equals sign");
    }
    return name(given);
  }

  static String device(String entity, SortedMap<String, String> tags) {
    StringBuilder path = new StringBuilder(ROOT).append('.').append(SeriesPath.quote(entity));
    for (Map.Entry<String, String> tag : tags.entrySet()) {
      path.append('.').append(SeriesPath.quote(tag.getKey() + '=' + tag.getValue()));
    }
    return path.toString();
  }

  /** Returns the key of a series, unless SQL made it with levels that are not tags. */
  static Optional<SeriesKey> of(Series series) {
    List<String> levels = SeriesPath.parse(series.path()).levels();
    SortedMap<String, String> tags = new TreeMap<>();
    for (String level : levels.subList(ENTITY_LEVEL + 1, levels.size() - 1)) {
      int equals = level.indexOf('=');
      if (equals <= 0) {
        return Optional.empty();
      }
      tags.put(level.substring(0, equals), level.substring(equals + 1));
    }
    return Optional.of(new SeriesKey(levels.get(ENTITY_LEVEL), tags, series.measurement()));
  }

  /** Returns the series of a metric: of one entity, or of all if its name has a wildcard. */
  static Stream<Series> list(Task task, String entity, String metric) {
    String prefix = ROOT + '.' + (Glob.isWild(entity) ? "*" : SeriesPath.quote(entity));
    String name = SeriesPath.quote(metric);
    return Stream.concat(
        task.series(PathPattern.parse(prefix + '.' + name)),
        task.series(PathPattern.parse(prefix + ".**." + name)));
  }
}
