package io.infill.http.axibase;

import io.infill.engine.Series;
import io.infill.http.serve.JsonField;
import io.infill.sql.client.Task;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Which series a query names. Entities and tag values may have wildcards.
 *
 * @param tags for each tag that a series must have, the values of which one must match
 * @param exact whether a series may have no other tag
 */
record SeriesSelection(
    List<String> entities, String metric, Map<String, List<String>> tags, boolean exact) {
  static SeriesSelection read(JsonField query) {
    JsonField many = query.get("entities");
    if (many.isGiven() && (query.get("entity").isGiven() || many.texts().isEmpty())) {
      throw many.invalid("must name at least one entity, and does not go with entity");
    }
    List<String> entities = many.isGiven() ? many.texts() : List.of(query.get("entity").text());
    Map<String, List<String>> tags = new TreeMap<>();
    if (query.get("tags").isGiven()) {
      query.get("tags").members().forEach((tag, is) -> tags.put(SeriesKey.name(tag), is.texts()));
    }
    return new SeriesSelection(
        entities.stream().map(SeriesKey::name).toList(),
        query.get("metric").parse(SeriesKey::plainName),
        tags,
        query.get("exactMatch").flag());
  }

  private static final int KEY_BYTES = 256;

  Map<Series, SeriesKey> find(Task task) {
    Map<Series, SeriesKey> found = new LinkedHashMap<>();
    for (String entity : entities) {
      SeriesKey.list(task, entity, metric)
          .forEach(
              series ->
                  SeriesKey.of(series)
                      .filter(key -> Glob.matches(entity, key.entity()) && hasTags(key))
                      .ifPresent(key -> task.hold(found.put(series, key) == null ? KEY_BYTES : 0)));
    }
    return found;
  }

  private boolean hasTags(SeriesKey key) {
    for (Map.Entry<String, List<String>> tag : tags.entrySet()) {
      String value = key.tags().get(tag.getKey());
      if (value == null || tag.getValue().stream().noneMatch(glob -> Glob.matches(glob, value))) {
        return false;
      }
    }
    return !exact || key.tags().size() == tags.size();
  }

  /** Returns the name under which an empty answer is given when no series matches. */
  SeriesKey placeholder() {
    return new SeriesKey(entities.get(0), new TreeMap<>(), metric);
  }
}
