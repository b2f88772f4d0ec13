package io.infill.files.survey;

import static io.infill.query.text.ValueText.shown;

import io.infill.files.cells.BadCell;
import io.infill.files.cells.ZoneWords;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The cells of a column of zones, and the clock that each stands for. */
final class Zones {
  private static final int MAX_ZONES = 2000;

  private final Sheet sheet;
  private final int column;
  private final Map<String, Long> firstLines = new LinkedHashMap<>();
  private final Map<String, LocalClock> clocks = new HashMap<>();
  private String last = "";

  Zones(Sheet sheet, int column) {
    this.sheet = sheet;
    this.column = column;
  }

  private String cell(Body body) {
    Row.Cell cell = body.cell(column);
    last = cell.is(last) ? last : cell.toString();
    return last;
  }

  /** Takes a row, and returns a hash of its zone. */
  int add(Body body) {
    String zone = cell(body);
    if (firstLines.size() < MAX_ZONES && !firstLines.containsKey(zone)) {
      firstLines.put(zone, body.line());
    }
    return zone.hashCode();
  }

  /** Finds each zone, and returns whether all are fixed offsets. */
  boolean settle(ZoneId given) {
    Set<String> words = new HashSet<>(firstLines.keySet());
    // The title that the US Geological Survey writes.
    if (sheet.title(column).name().equals("tz_cd")) {
      words.add("EST");
    }
    boolean areFixed = firstLines.size() < MAX_ZONES;
    for (Map.Entry<String, Long> first : firstLines.entrySet()) {
      String word = first.getKey();
      Optional<String> example = ZoneWords.exampleOfShared(word);
      Optional<ZoneId> zone =
          example.isEmpty() ? ZoneWords.find(word) : ZoneWords.settle(word, words, given);
      if (zone.isEmpty() && example.isPresent()) {
        throw sheet
            .source()
            .refusal(
                "the zone %s on line %s has several meanings; name a place that uses it, as in --zone %s"
                    .formatted(shown(word), first.getValue(), example.get()));
      }
      zone.ifPresent(
          found ->
              clocks.put(
                  word, new LocalClock(found, sheet.options().clockChange(), sheet.source())));
      areFixed &= zone.filter(found -> found.getRules().isFixedOffset()).isPresent();
    }
    return areFixed;
  }

  LocalClock clock(Body body) throws BadCell {
    LocalClock clock = clocks.get(cell(body));
    if (clock == null) {
      throw new BadCell(
          shown(last) + " is no known zone (with --zone-column none, all times are in --zone)");
    }
    return clock;
  }
}
