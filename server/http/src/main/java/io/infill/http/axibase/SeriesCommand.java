package io.infill.http.axibase;

import static io.infill.http.axibase.CommandLine.invalid;

import io.infill.engine.Database;
import io.infill.engine.TimePrecision;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.http.axibase.CommandLine.Word;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/** Turns a {@code series} command into the record that it inserts. */
final class SeriesCommand {
  private SeriesCommand() {}

  static TextRecord read(CommandLine line, Database database) {
    List<String> entities = new ArrayList<>();
    List<Long> times = new ArrayList<>();
    List<String> metrics = new ArrayList<>();
    List<String> values = new ArrayList<>();
    SortedMap<String, String> tags = new TreeMap<>();
    for (Word word : line.words) {
      switch (word.prefix()) {
        case "e" -> entities.add(SeriesKey.name(word.whole()));
        case "d", "s", "ms" -> times.add(time(word, database.precision()));
        case "t" -> tags.put(SeriesKey.plainName(word.name()), word.assigned());
        case "m" -> {
          metrics.add(SeriesKey.plainName(word.name()));
          values.add(number(word));
        }
        default -> throw invalid(word + " is not supported; series takes e:, m:, t:, d:, s:, ms:");
      }
    }
    if (entities.size() != 1 || entities.get(0).isEmpty()) {
      throw invalid("series needs one entity, as e:name");
    } else if (metrics.isEmpty()) {
      throw invalid("series needs a metric, as m:name=value");
    } else if (times.size() > 1) {
      throw invalid("series takes only one of d:, s: and ms:");
    }
    long time = times.isEmpty() ? database.now() : times.get(0);
    return new TextRecord(SeriesKey.device(entities.get(0), tags), time, metrics, values);
  }

  private static String number(Word word) {
    if (!ValueText.infer(word.assigned()).isNumeric()) {
      throw invalid("The value of " + word + " is not a number");
    }
    return word.assigned();
  }

  private static long time(Word word, TimePrecision precision) {
    if (word.prefix().equals("d")) {
      if (TimeText.end(word.whole(), 0) == 0) {
        throw invalid(word + " is not a date such as 2017-01-01T00:30:00Z");
      }
      return TimeText.parse(word.whole(), precision, ZoneOffset.UTC);
    }
    try {
      long count = Long.parseLong(word.whole());
      return precision.ticks(
          word.prefix().equals("s") ? Duration.ofSeconds(count) : Duration.ofMillis(count));
    } catch (NumberFormatException e) {
      throw invalid(word + " is not a whole number");
    }
  }
}
