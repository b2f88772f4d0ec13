package io.infill.files.load;

import static io.infill.files.report.Words.count;

import io.infill.engine.DataType;
import io.infill.engine.SeriesPath;
import io.infill.engine.TimePrecision;
import io.infill.files.store.DeviceTally;
import io.infill.files.store.SqlStore;
import io.infill.files.store.Stored;
import io.infill.files.store.StoredGaps;
import io.infill.fill.text.TimeText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;

/** What an import stored. */
public final class ImportSummary {
  private static final int SHOWN_SERIES = 8;

  private final SqlStore store;
  private final List<DeviceTally> tallies;
  private final long overwrites;
  private List<TableTarget> tables = List.of();
  private long rows = -1;
  private long setAside;
  private long off;
  private String skipped = "";

  private ImportSummary(SqlStore store, List<DeviceTally> tallies, long overwrites) {
    this.store = store;
    this.tallies = tallies;
    this.overwrites = overwrites;
  }

  /** A value that did not add a point has replaced one, of the file's or from before. */
  public static ImportSummary ofSeries(
      SqlStore store, List<DeviceTally> tallies, long storedBefore) {
    Stored stored = new Stored(store);
    long added = tallies.stream().mapToLong(stored::count).sum() - storedBefore;
    long written = tallies.stream().mapToLong(DeviceTally::values).sum();
    return new ImportSummary(store, tallies, Math.max(0, written - added));
  }

  /** Adds the tables that were written to. */
  public ImportSummary withTables(List<TableTarget> written) {
    tables = written;
    return this;
  }

  ImportSummary withRows(long count) {
    rows = count;
    return this;
  }

  ImportSummary withSetAside(long count) {
    setAside = count;
    return this;
  }

  ImportSummary withOff(long count) {
    off = count;
    return this;
  }

  ImportSummary withSkipped(long count, Path file, String options) {
    skipped =
        count(count, "bad row")
            + ", kept in "
            + file
            + (options.isEmpty() ? "" : "; import that with " + options);
    return this;
  }

  /** Returns what was written to each device. */
  public List<DeviceTally> tallies() {
    return tallies;
  }

  private long values() {
    return tallies.stream().mapToLong(DeviceTally::values).sum()
        + tables.stream().mapToLong(TableTarget::values).sum();
  }

  /** Returns how many values, or rows of tables, replaced an earlier one. */
  public long overwrites() {
    return overwrites + tables.stream().mapToLong(TableTarget::overwrites).sum();
  }

  /**
   * Returns whether so many rows of a table were overwritten that it is hardly a matter of a few
   * corrections.
   */
  boolean overwritesMuch() {
    return overwrites() > 0 && 4 * overwrites() >= rows;
  }

  /** Returns how many rows were skipped and where they are, or an empty text. */
  public String skipped() {
    return skipped;
  }

  /** Returns the summary for the user. It asks the database for the gaps. */
  public List<String> lines(String source) {
    Stored stored = new Stored(store);
    List<String> series = new ArrayList<>();
    StoredGaps gaps = new StoredGaps(store);
    for (DeviceTally tally : tallies) {
      Map<String, DataType> types = stored.types(tally.device());
      List<String> names = tally.series().keySet().stream().filter(types::containsKey).toList();
      names.forEach(
          name ->
              series.add(tally.device() + '.' + SeriesPath.quote(name) + ' ' + types.get(name)));
      gaps.add(tally, names);
    }
    String values = count(values(), "value");
    List<String> lines = new ArrayList<>();
    lines.add(
        "Imported %s from %s"
            .formatted(rows < 0 ? values : count(rows, "row") + " (" + values + ")", source));
    boolean hasSeries = tables.isEmpty() || !series.isEmpty();
    tables.forEach(table -> lines.add("  table       " + table.describe()));
    if (hasSeries) {
      lines.add("  series      " + list(series));
    }
    lines.add("  range       " + range());
    if (hasSeries) {
      lines.add("  gaps        " + gaps(gaps));
    }
    lines.add(String.format(Locale.ROOT, "  overwrites  %,d", overwrites()));
    if (setAside > 0) {
      lines.add("  set aside   " + count(setAside, "cell") + " that meant no value");
    }
    if (off > 0) {
      lines.add("  off         " + count(off, "cell") + " that marked time off");
    }
    if (!skipped.isEmpty()) {
      lines.add("  skipped     " + skipped);
    }
    return lines;
  }

  private static String list(List<String> series) {
    List<String> shown = series.subList(0, Math.min(series.size(), SHOWN_SERIES));
    String rest = series.size() > shown.size() ? ", ..." : "";
    return series.isEmpty() ? "0" : series.size() + ": " + String.join(", ", shown) + rest;
  }

  private String range() {
    DeviceTally all = new DeviceTally("");
    tallies.forEach(tally -> all.cover(tally.first(), tally.last()));
    tables.forEach(table -> all.cover(table.range().first(), table.range().last()));
    return all.first() > all.last() ? "none" : time(all.first()) + " to " + time(all.last());
  }

  private String time(long time) {
    return TimeText.format(time, store.precision(), store.zone());
  }

  private String gaps(StoredGaps gaps) {
    LongSummaryStatistics lengths = gaps.lengths();
    if (lengths.getCount() == 0) {
      return "0";
    }
    String limit =
        gaps.sharedCadence()
            .map(cadence -> length(cadence.tolerance()))
            .orElse("1.5 steps of their series");
    return String.format(
        Locale.ROOT,
        "%,d longer than %s; the longest %s",
        lengths.getCount(),
        limit,
        length(lengths.getMax()));
  }

  private String length(long ticks) {
    TimePrecision precision = store.precision();
    Duration length = Duration.ofSeconds(ticks / precision.ticksPerSecond());
    long[] amounts = {
      length.toDays(),
      length.toHoursPart(),
      length.toMinutesPart(),
      length.toSecondsPart(),
      ticks % precision.ticksPerSecond()
    };
    String[] units = {"d", "h", "m", "s", precision.symbol()};
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < units.length; i++) {
      text.append(amounts[i] == 0 ? "" : amounts[i] + units[i]);
    }
    return text.toString();
  }
}
