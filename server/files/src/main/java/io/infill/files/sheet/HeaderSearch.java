package io.infill.files.sheet;

import io.infill.files.cells.Keywords;
import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.FirstLines.Line;
import io.infill.files.source.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the row of titles among a file's first lines, which may start with a title or remarks. */
final class HeaderSearch {
  static final int NONE = -1;

  private static final int MAX_UNIT_ROWS = 3;
  private static final int MAX_ROWS_BELOW = 8;
  private static final int MAX_SETTINGS = 100;
  private static final int MAX_DATES_ABOVE = 2;
  private static final Pattern UNIT_OF_TIME =
      Pattern.compile(
          "(?is)[-=:\\s]*|[#(\\[].*|.*(?:yy|jj|hh|utc|gmt|local|unit|einheit|iso).*|[mnuµ]?s|sec|seconds|min|h|\\d+[sdn]");

  private static final Pattern UNIT =
      Pattern.compile("(?iu)[\\[(].*|.*[°%/].*|deg.*|[hk]pa|mbar|[kmc]?[mwva]|[km]?wh|ft|[cfk-]");

  private record Candidate(int index, int rank, int timesAbove, int filled, long units) {}

  private static final Pattern LABEL =
      Pattern.compile(
          "(?iu)(?:units?|sensor|channel|serial|height|depth|description|type|statistic|aggregat\\w+|process\\w*|interval|parameter|variable|station|tag|name|id|kanal|beschreibung)\\b.{0,16}");

  private final FirstLines sample;
  private final List<Line> lines;
  private final List<String> namedTimeColumns;

  HeaderSearch(FirstLines sample, List<String> namedTimeColumns) {
    this.sample = sample;
    this.lines = sample.lines();
    this.namedTimeColumns = namedTimeColumns;
  }

  /** Returns the header's index in the sample, or {@link #NONE}. */
  int find() {
    return byName().map(Candidate::index).orElseGet(this::byContent);
  }

  /** Returns the index of the first line after a header and its rows of units. */
  int skipUnits(int header, int timeColumn) {
    int first = header + 1;
    while (first < lines.size()
        && first
            <= header
                + (lines.get(first).kind(timeColumn) == Kind.BLANK
                    ? MAX_SETTINGS
                    : MAX_ROWS_BELOW)) {
      Line line = lines.get(first);
      if (!isBelowTitles(line, timeColumn)
          && !hasSomeUnits(line, lines.get(header))
          && !isSetting(first, timeColumn)) {
        return first;
      }
      first++;
    }
    return first < lines.size() && lines.get(first).hasValue() ? first : header + 1;
  }

  /** Between spaces, the units of the last columns move up to the first. */
  private static boolean hasSomeUnits(Line line, Line header) {
    return !line.hasValue()
        && line.cells().size() < header.filled()
        && line.cells().stream().anyMatch(cell -> UNIT.matcher(cell.strip()).matches());
  }

  /** A row that merely lost its time has the words of the other rows, or none. */
  private boolean isSetting(int index, int timeColumn) {
    Line line = lines.get(index);
    if (line.kind(timeColumn) != Kind.BLANK) {
      return false;
    }
    List<Line> rows =
        lines.stream().skip(index).filter(row -> row.kind(timeColumn).mayBeTime()).toList();
    return !rows.isEmpty()
        && IntStream.range(0, line.cells().size())
            .filter(
                column ->
                    line.kind(column) == Kind.WORD
                        && !Keywords.isMissing(Row.cellOf(line.cell(column))))
            .anyMatch(
                column ->
                    rows.stream()
                        .noneMatch(row -> row.bareCell(column).equals(line.bareCell(column))));
  }

  private boolean isBelowTitles(Line line, int timeColumn) {
    String time = line.bareCell(timeColumn);
    if (line.hasValue()) {
      // Such as the height or the number of each sensor.
      return !line.kind(timeColumn).mayBeTime()
          && !line.hasDateOrClock()
          && LABEL.matcher(time).matches();
    }
    return isUnitOfTime(time)
        || LABEL.matcher(time).matches()
        || (!time.isEmpty() && DatePart.YEAR.names(Title.of(time, true)));
  }

  // Any other word below the time's title is a bad time, and must be reported as one.
  private static boolean isUnitOfTime(String cell) {
    return UNIT_OF_TIME.matcher(cell).matches() || Title.of(cell, true).timeRank() > 0;
  }

  private Optional<Candidate> byName() {
    return IntStream.range(0, lines.size())
        .filter(index -> lines.get(index).filled() >= 2 && !lines.get(index).hasDateOrClock())
        .boxed()
        .flatMap(
            index ->
                IntStream.range(0, lines.get(index).cells().size())
                    .mapToObj(column -> candidate(index, column))
                    .flatMap(Optional::stream))
        .max(
            Comparator.comparingInt(Candidate::rank)
                .thenComparingInt(candidate -> -candidate.timesAbove)
                .thenComparingInt(Candidate::filled)
                .thenComparingLong(candidate -> -candidate.units)
                .thenComparingInt(Candidate::index));
  }

  private Optional<Candidate> candidate(int index, int column) {
    Line line = lines.get(index);
    if (line.kind(column) != Kind.WORD) {
      return Optional.empty();
    }
    Title title = Title.of(line.cell(column), true);
    boolean isNamed = namedTimeColumns.stream().anyMatch(title.name()::equalsIgnoreCase);
    int rank = isNamed ? 4 : startsDate(line, title) ? 3 : title.timeRank();
    if (rank == 0) {
      return Optional.empty();
    }
    int above = countTimes(0, index, column);
    int reach =
        (rank >= 3
                ? Math.max(index + MAX_UNIT_ROWS + 1, skipUnits(index, column))
                : index + MAX_UNIT_ROWS + 1)
            + 1;
    // A first line that names the time is the header even over bad rows, which are then reported.
    boolean leadsTimes = countTimes(index + 1, Math.min(lines.size(), reach), column) > 0;
    if (above > (rank >= 3 ? MAX_DATES_ABOVE : 0) || !(leadsTimes || (index == 0 && rank >= 3))) {
      return Optional.empty();
    }
    long units = line.cells().stream().filter(cell -> UNIT.matcher(cell.strip()).matches()).count();
    return Optional.of(new Candidate(index, leadsTimes ? rank : 0, above, line.filled(), units));
  }

  private static boolean startsDate(Line line, Title title) {
    return DatePart.YEAR.names(title)
        && line.cells().stream()
            .map(cell -> Title.of(cell, true))
            .anyMatch(other -> DatePart.MONTH.names(other) || DatePart.DAY_OF_YEAR.names(other));
  }

  private int countTimes(int from, int to, int column) {
    return (int) lines.subList(from, to).stream().filter(l -> l.kind(column).mayBeTime()).count();
  }

  /** The header is the nearest row above the first time that has titles for the other columns. */
  private int byContent() {
    int column = likeliestTimeColumn();
    int first = 0;
    while (first < lines.size() && !isData(lines.get(first), column)) {
      first++;
    }
    int header = NONE;
    for (int i = first - 1; i >= Math.max(0, first - 1 - MAX_UNIT_ROWS); i--) {
      Line line = lines.get(i);
      if (hasTitles(line, column, first < lines.size() ? lines.get(first) : line)) {
        String title = line.cell(column).strip();
        if (!title.isEmpty() && !title.startsWith("[") && !title.startsWith("(")) {
          return i;
        }
        header = i;
      }
    }
    return header;
  }

  private int likeliestTimeColumn() {
    List<Kind> kinds = IntStream.range(0, sample.width()).mapToObj(sample::kind).toList();
    for (Kind kind : List.of(Kind.DATE_TIME, Kind.DATE, Kind.EPOCH)) {
      if (kinds.contains(kind)) {
        return kinds.indexOf(kind);
      }
    }
    return 0;
  }

  private static boolean isData(Line line, int column) {
    return line.cells().size() >= 2 && line.kind(column).mayBeTime();
  }

  // Numbers may be titles, but beside a word they are more likely values with a bad time.
  private static boolean hasTitles(Line line, int timeColumn, Line data) {
    boolean hasTimeTitle = line.kind(timeColumn) != Kind.BLANK;
    long words = line.kinds().stream().filter(kind -> kind == Kind.WORD).count();
    long titles = hasTimeTitle ? words - 1 : line.filled();
    return titles > 0 && 2 * titles >= data.filled() - 1 && !line.hasDateOrClock();
  }
}
