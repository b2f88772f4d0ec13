package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.BadCell;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The cells of a column of zones, and the clock that each stands for. */
final class Zones {

  private final Sheet sheet;
  private final int column;
  private final ZoneNames names;
  private final Map<String, LocalClock> clocks = new HashMap<>();
  private String last = "";

  Zones(Sheet sheet, int column) {
    this.sheet = sheet;
    this.column = column;
    this.names = new ZoneNames(sheet.source());
  }

  private String cell(Body body) {
    Row.Cell cell = body.cell(column);
    last = cell.is(last) ? last : cell.toString();
    return last;
  }

  /** Takes a row, and returns a hash of its zone. */
  int add(Body body) {
    String zone = cell(body);
    names.add(zone, body.line());
    return zone.hashCode();
  }

  /** Finds each zone, and returns whether all are fixed offsets. */
  boolean settle(ZoneId given, Consumer<String> notes) {
    // The title that the US Geological Survey writes.
    Map<String, ZoneId> zones =
        names.settle(given, sheet.title(column).name().equals("tz_cd"), notes);
    zones.forEach(
        (word, zone) ->
            clocks.put(word, new LocalClock(zone, sheet.options().clockChange(), sheet.source())));
    return names.areAll(zones)
        && zones.values().stream().allMatch(zone -> zone.getRules().isFixedOffset());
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
