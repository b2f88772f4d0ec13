package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.ZoneWords;
import io.infill.files.source.SourceFile;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** The names of zones in a file, in a column of their own or after its times. */
final class ZoneNames {
  private static final int MAX_NAMES = 2000;

  private final SourceFile source;
  private final Map<String, Long> firstLines = new LinkedHashMap<>();

  ZoneNames(SourceFile source) {
    this.source = source;
  }

  void add(String name, long line) {
    if (firstLines.size() < MAX_NAMES && !firstLines.containsKey(name)) {
      firstLines.put(name, line);
    }
  }

  /** Returns the zone of each name that is known, and refuses one whose meaning stays open. */
  Map<String, ZoneId> settle(ZoneId given, boolean isAmerican, Consumer<String> notes) {
    Set<String> words = new HashSet<>(firstLines.keySet());
    if (isAmerican) {
      words.addAll(List.of("EST", "PDT"));
    }
    Map<String, ZoneId> zones = new HashMap<>();
    firstLines.forEach(
        (word, line) -> {
          Optional<ZoneId> usual = ZoneWords.find(word);
          Optional<ZoneId> zone =
              ZoneWords.settle(word, words, given).map(ZoneId.class::cast).or(() -> usual);
          String flags =
              ZoneWords.places(word).stream()
                  .map(place -> "--zone " + place)
                  .collect(Collectors.joining(" or "));
          if (zone.isEmpty() && !flags.isEmpty()) {
            throw source.refusal(
                "the zone %s on line %s has several meanings; name a place that uses it: %s"
                    .formatted(shown(word), line, flags));
          } else if (!flags.isEmpty()) {
            notes.accept(
                "Read the zone %s as UTC%s; it has several meanings, of which %s picks one."
                    .formatted(shown(word), zone.orElseThrow(), flags));
          }
          zone.ifPresent(found -> zones.put(word, found));
        });
    return zones;
  }

  /** Returns whether some settled zones are those of all the file's names. */
  boolean areAll(Map<String, ZoneId> zones) {
    return firstLines.size() < MAX_NAMES && zones.size() == firstLines.size();
  }
}
