package io.infill.files.sheet;

import static io.infill.sql.shared.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.cells.TimeCell;
import io.infill.files.sheet.Sample.Kind;
import io.infill.files.sheet.Sample.Line;
import io.infill.files.sheet.TimeColumns.Part;
import io.infill.files.source.Row;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the columns that hold the time, by their titles and by the first rows. */
final class TimeColumnSearch {
  private static final int LEAST_SCORE = 2;
  private static final List<String> DATE_PARTS =
      List.of("year|yr|yyyy|jahr|año|année", "month|mon?|monat|mes|mois", "day|dy|dd|tag|día|jour");
  private static final List<String> CLOCK_PARTS =
      List.of("hour|hr|hh|stunde", "minute|min|mi|mn", "second|sec|ss|sekunde");

  private final List<Title> titles;
  private final List<Line> lines;
  private final List<Kind> kinds;
  private final List<String> remarks;
  private @Nullable String doubt;

  TimeColumnSearch(List<Title> titles, Sample body, List<String> remarks) {
    this.titles = titles;
    this.lines = body.lines().stream().filter(Line::hasValue).toList();
    this.kinds = IntStream.range(0, titles.size()).mapToObj(body::kind).toList();
    this.remarks = remarks;
  }

  /** Returns why the columns that were found would lose rows, if so. */
  @Nullable String doubt() {
    return doubt;
  }

  Optional<TimeColumns> find(List<String> named) {
    Optional<TimeColumns> found =
        (named.isEmpty() ? guess() : ofNames(named)).map(this::withHalfDay);
    found
        .filter(time -> !time.isOneCell() && time.all().size() != named.size())
        .map(time -> time.all().stream().map(this::name).collect(Collectors.joining(", ")))
        .ifPresent(names -> remarks.add("Put the time together from " + names + "."));
    return found;
  }

  private Optional<TimeColumns> ofNames(List<String> named) {
    List<Integer> columns = named.stream().map(name -> Layout.find(titles, name)).toList();
    if (columns.contains(-1)) {
      return Optional.empty();
    }
    int first = columns.get(0);
    boolean isSplit = isYear(first) || (columns.size() > 2 && !isDateAlone(first));
    int dateSize = isSplit ? Math.min(columns.size(), DATE_PARTS.size()) : 1;
    List<Integer> clock = columns.subList(dateSize, columns.size());
    boolean countsHours = clock.size() > 1 || (clock.size() == 1 && holdsHours(clock.get(0)));
    return Optional.of(
        new TimeColumns(
            new Part(columns.subList(0, dateSize), isSplit), new Part(clock, countsHours), -1));
  }

  private Optional<TimeColumns> guess() {
    Optional<Integer> best = best(column -> score(column) >= LEAST_SCORE);
    boolean hasYear = columns(this::isYear).findAny().isPresent();
    if (hasYear && best.filter(this::mayStandAlone).isEmpty()) {
      Part date = split(DATE_PARTS, 2);
      // A year alone may only label rows whose time is a count.
      if (date.columns().size() == DATE_PARTS.size() || best.isEmpty()) {
        return Optional.of(withClock(date));
      }
    }
    return best.map(this::around);
  }

  private boolean mayStandAlone(int column) {
    return kinds.get(column).isDate()
        || kinds.get(column) == Kind.EPOCH
        || titles.get(column).type() != null;
  }

  private TimeColumns around(int column) {
    boolean isDate = isDateAlone(column);
    TimeColumns time = isDate ? withClock(Part.whole(column)) : alone(column);
    if (doubt != null || (time.isOneCell() && isDate && repeats(time))) {
      Optional<Integer> finer =
          best(other -> score(other) > LEAST_SCORE && mayStandAlone(other) && !isDateAlone(other));
      doubt = finer.isPresent() ? null : doubt;
      time = finer.map(TimeColumnSearch::alone).orElse(time);
    }
    List<Integer> used = time.all();
    int first = time.first();
    if (columns(other -> !used.contains(other) && score(other) > LEAST_SCORE).findAny().isPresent()
        || (titles.get(first).timeRank() < 3 && kinds.get(first).isNumber())) {
      remarks.add("Took the time from %s; --time-column names another.".formatted(name(first)));
    }
    return time;
  }

  private static TimeColumns alone(int column) {
    return new TimeColumns(Part.whole(column), Part.NONE, -1);
  }

  /** A date takes its time of day from a column that is named so or comes next. */
  private TimeColumns withClock(Part date) {
    TimeColumns days = new TimeColumns(date, Part.NONE, -1);
    int last = date.columns().get(date.columns().size() - 1);
    boolean daysRepeat = repeats(days);
    // Beside dates that do not repeat, a number titled Time is more likely a duration.
    boolean needsClock = daysRepeat || date.isSplit() || allCells(last, TimeColumns::isSerial);
    List<Integer> others =
        columns(i -> !date.columns().contains(i) && titles.get(i).type() == null).boxed().toList();
    for (int column : others) {
      boolean isClock = kinds.get(column) == Kind.CLOCK;
      boolean isNamed = titles.get(column).timeRank() == 3 || isTitled(column, CLOCK_PARTS.get(0));
      if (isClock ? isNamed || Math.abs(column - last) == 1 : isNamed && needsClock) {
        Part clock = isHour(column) ? split(CLOCK_PARTS, 1) : Part.whole(column);
        TimeColumns time = new TimeColumns(date, clock, -1);
        if (isClock || isReadable(time)) {
          doubt = null;
          return time;
        } else if (daysRepeat) {
          doubt =
              ("rows share a date, but %s cannot be read as their time of day; give --time-column"
                      + " for each column of the time, and --time-pattern if it is unusual")
                  .formatted(name(column));
        }
      }
    }
    return days;
  }

  private TimeColumns withHalfDay(TimeColumns time) {
    return columns(column -> allCells(column, cell -> cell.matches("(?i)[ap]\\.?m\\.?")))
        .mapToObj(column -> new TimeColumns(time.date(), time.clock(), column))
        .filter(this::isReadable)
        .findFirst()
        .orElse(time);
  }

  private boolean isReadable(TimeColumns time) {
    TimeCell reader = new TimeCell();
    long read =
        lines.stream()
            .filter(
                line ->
                    reader.scan(Row.cellOf(time.join(line::bareCell)))
                        && reader.hasDate()
                        && reader.clock().isSet())
            .count();
    return 2 * read > lines.size();
  }

  private boolean repeats(TimeColumns time) {
    return lines.stream().map(line -> time.join(line::bareCell)).distinct().count() < lines.size();
  }

  private boolean isDateAlone(int column) {
    return kinds.get(column) == Kind.DATE
        || allCells(column, cell -> cell.matches("\\d{8}"))
        || allCells(column, TimeColumns::isAtMidnight)
        || (titles.get(column).namesDate() && allCells(column, TimeColumns::isSerial));
  }

  private boolean isYear(int column) {
    return isTitled(column, DATE_PARTS.get(0)) && allCells(column, cell -> cell.matches("\\d{4}"));
  }

  private boolean isHour(int column) {
    return isTitled(column, CLOCK_PARTS.get(0)) && holdsHours(column);
  }

  private boolean holdsHours(int column) {
    return allCells(column, cell -> cell.matches("\\d\\d?"));
  }

  /** Returns the columns with these titles, up to the first title that is missing. */
  private Part split(List<String> names, int reach) {
    List<Integer> parts = new ArrayList<>();
    for (int i = 0; i < names.size() && parts.size() == i; i++) {
      String name = names.get(i);
      // A minute or a month stands next to its fellows; elsewhere "min" is a minimum.
      columns(column -> isTitled(column, name))
          .filter(
              column ->
                  parts.isEmpty() || parts.stream().anyMatch(p -> Math.abs(p - column) <= reach))
          .findFirst()
          .ifPresent(parts::add);
    }
    return new Part(parts, true);
  }

  private boolean isTitled(int column, String names) {
    return titles.get(column).type() == null && titles.get(column).name().matches("(?iu)" + names);
  }

  /** Looks at the cells of the column's usual kind, of which there must be some. */
  private boolean allCells(int column, Predicate<String> test) {
    List<Line> usual =
        lines.stream().filter(line -> line.kind(column) == kinds.get(column)).toList();
    return !usual.isEmpty() && usual.stream().allMatch(line -> test.test(line.bareCell(column)));
  }

  private IntStream columns(IntPredicate test) {
    return IntStream.range(0, titles.size()).filter(test);
  }

  private Optional<Integer> best(IntPredicate test) {
    return columns(test).boxed().min(Comparator.comparingInt(column -> -score(column)));
  }

  private int score(int column) {
    Title title = titles.get(column);
    // A table's export has its time among the typed columns.
    if (title.type() == DataType.TIMESTAMP && !title.name().startsWith("root.")) {
      return new Title(title.name(), null).timeRank() == 3 ? 3 : LEAST_SCORE;
    } else if (title.type() != null || title.name().startsWith("root.")) {
      return 0;
    }
    int rank = title.timeRank();
    return switch (kinds.get(column)) {
      case DATE_TIME -> rank + 4;
      case DATE -> rank + 3;
      case EPOCH -> rank + 2;
      case NUMBER -> rank;
      case CLOCK, BLANK, WORD, TRUTH -> rank - 1;
    };
  }

  private String name(int column) {
    String title = titles.get(column).name();
    return "column " + (title.isEmpty() ? column + 1 : shown(title));
  }
}
