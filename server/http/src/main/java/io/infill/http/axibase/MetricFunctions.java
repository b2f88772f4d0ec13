package io.infill.http.axibase;

import static io.infill.http.axibase.CommandLine.invalid;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.Snapshot;
import io.infill.engine.WriteBatch;
import io.infill.fill.Interpolation;
import io.infill.http.axibase.CommandLine.Word;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Task;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The function that AUTO uses for a metric. It is kept for the metric, which may have no series
 * yet, and copied to the attribute of each series, where SQL finds it too.
 */
final class MetricFunctions {
  private static final String PREFIX = "infill.atsd.interpolate.";

  private static final int CHANGE_BYTES = 128;

  private MetricFunctions() {}

  /** Carries out a {@code metric} command. */
  static void declare(CommandLine line, SqlSession session) {
    String metric = "";
    String function = "";
    for (Word word : line.words) {
      switch (word.prefix()) {
        case "m" -> metric = SeriesKey.plainName(word.whole());
        case "i" -> function = function(word);
        default -> throw invalid(word + " is not supported; metric takes m: and i:");
      }
    }
    if (metric.isEmpty()) {
      throw invalid("metric needs a name, as m:name");
    }
    if (!function.isEmpty()) {
      WriteBatch batch = WriteBatch.create().putMetadata(PREFIX + metric, function);
      try (Task task = new Task(session, "Axibase's command metric m:" + metric)) {
        Map<String, String> property = Map.of(Interpolation.PROPERTY, function);
        SeriesKey.list(task, "*", metric)
            .forEach(
                series -> {
                  task.hold(CHANGE_BYTES);
                  batch.alterSeries(series, property, List.of());
                });
        session.database().write(batch);
      }
    }
  }

  private static String function(Word word) {
    String name = SeriesKey.name(word.whole());
    if (!name.equals("linear") && !name.equals("previous")) {
      throw invalid(word + " must be i:linear or i:previous");
    }
    return name;
  }

  /** Gives the series that some records have just created the functions of their metrics. */
  static void passOn(List<TextRecord> records, Database database) {
    Map<Series, String> lacking = new HashMap<>();
    try (Snapshot snapshot = database.snapshot()) {
      Map<String, String> functions = snapshot.metadata(PREFIX);
      for (TextRecord record : functions.isEmpty() ? List.<TextRecord>of() : records) {
        for (String metric : record.names()) {
          String function = functions.get(PREFIX + metric);
          if (function != null) {
            snapshot
                .findSeries(record.device() + '.' + SeriesPath.quote(metric))
                .filter(series -> !snapshot.properties(series).containsKey(Interpolation.PROPERTY))
                .ifPresent(series -> lacking.put(series, function));
          }
        }
      }
    }
    if (!lacking.isEmpty()) {
      WriteBatch batch = WriteBatch.create();
      lacking.forEach(
          (series, name) ->
              batch.alterSeries(series, Map.of(Interpolation.PROPERTY, name), List.of()));
      database.write(batch);
    }
  }
}
