package io.infill.files.sheet;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.options.ReadOptions;
import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.TimeColumns.Form;
import io.infill.files.sheet.TimeColumns.Part;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds the columns that hold the time, by their titles and by the first rows. */
final class TimeColumnSearch {
  private static final int LEAST_SCORE = 2;

  private final Glance glance;
  private final ClockSearch clocks;
  private final ReadOptions options;
  private final List<String> remarks;
  private @Nullable String doubt;

  TimeColumnSearch(Glance glance, ReadOptions options, List<String> remarks) {
    this.options = options;
    this.glance = glance;
    this.clocks = new ClockSearch(glance);
    this.remarks = remarks;
  }

  /** Returns why the columns that were found would lose rows, if so. */
  @Nullable String doubt() {
    return doubt;
  }

  Optional<TimeColumns> find() {
    List<String> named = options.timeColumns();
    Optional<TimeColumns> found =
        (named.isEmpty() ? guess().map(clocks::withMillis) : ofNames(named))
            .map(clocks::withHalfDay);
    found
        .filter(time -> !time.isOneCell() && time.all().size() != named.size())
        .map(time -> time.all().stream().map(glance::name).collect(Collectors.joining(", ")))
        .ifPresent(names -> remarks.add("Put the time together from " + names + "."));
    return found.map(time -> withZone(time, options.zoneColumn()));
  }

  private TimeColumns withZone(TimeColumns time, @Nullable String named) {
    if (named == null) {
      TimeColumns zoned = clocks.withZone(time);
      if (zoned.zone() >= 0) {
        remarks.add(
            "Took each row's zone from %s; --zone-column none stores it as a value."
                .formatted(glance.name(zoned.zone())));
      }
      return zoned;
    }
    int column = SheetLayout.find(glance.titles(), named);
    if (!named.equals("none") && (column < 0 || time.all().contains(column))) {
      doubt = "--zone-column names %s, which is no column beside the time".formatted(shown(named));
    }
    return named.equals("none") ? time : time.withZone(column);
  }

  private Optional<TimeColumns> ofNames(List<String> named) {
    List<Integer> columns =
        named.stream().map(name -> SheetLayout.find(glance.titles(), name)).toList();
    if (columns.contains(-1)) {
      return Optional.empty();
    }
    int first = columns.get(0);
    boolean isSplit = isYear(first) || (columns.size() > 2 && !glance.isDateAlone(first));
    boolean isOrdinal =
        (isSplit || glance.counts(first, 1000, 9999))
            && columns.size() > 1
            && isDayOfYear(columns.get(1), columns);
    int dateSize = isOrdinal ? 2 : isSplit ? Math.min(columns.size(), 3) : 1;
    Part date =
        new Part(
            columns.subList(0, dateSize),
            isOrdinal
                ? Form.ORDINAL
                : isSplit
                    ? Form.SPLIT
                    : isShortDate(first) && (columns.size() > 1 || options.dateOrder() != null)
                        ? Form.SHORT
                        : Form.WHOLE);
    List<Integer> clock = columns.subList(dateSize, columns.size());
    return Optional.of(
        TimeColumns.of(
            date,
            clock.isEmpty()
                ? Part.NONE
                : clock.size() == 1
                    ? clocks.read(clock.get(0), date, true)
                    : new Part(clock, Form.SPLIT)));
  }

  private boolean isDayOfYear(int column, List<Integer> named) {
    return glance.isTitled(column, DatePart.DAY_OF_YEAR)
        || glance.isTitled(column, DatePart.DAY)
        || (glance.kind(column).isNumber()
            && !glance.isTitled(column, DatePart.MONTH)
            && (!glance.counts(column, 1, 12)
                || (named.size() == 3 && !glance.counts(named.get(2), 1, 31))));
  }

  private Optional<TimeColumns> guess() {
    Optional<Integer> best = best(column -> score(column) >= LEAST_SCORE);
    OptionalInt year = glance.columns(this::isYear).findFirst();
    if (year.isPresent() && best.filter(this::mayStandAlone).isEmpty()) {
      Part date = dateFrom(year.getAsInt());
      // A year alone may only label rows whose time is a count.
      if (date.columns().size() == 3 || date.form() == Form.ORDINAL || best.isEmpty()) {
        return Optional.of(withClock(date));
      }
    }
    return (best.filter(this::mayStandAlone).isEmpty()
            ? withShortDate()
            : Optional.<TimeColumns>empty())
        .or(() -> best.map(this::around))
        .or(this::untitled);
  }

  /** Six digits may be a count or a month, unless a time of day or the user shows a date. */
  private Optional<TimeColumns> withShortDate() {
    return glance
        .columns(column -> glance.title(column).namesDate() && isShortDate(column))
        .mapToObj(column -> clocks.after(Part.of(column, Form.SHORT)))
        .filter(time -> !time.clock().columns().isEmpty() || options.dateOrder() != null)
        .findFirst();
  }

  private boolean isShortDate(int column) {
    return options.timeUnit() == null
        && options.timePattern() == null
        && glance.most(column, TimeColumns::isShortDate)
        && glance.cells(column).stream()
            .anyMatch(
                cell ->
                    cell.length() == 6
                        || (cell.length() == 5
                            && options.dateOrder() != null
                            && !TimeColumns.isSerial(cell)));
  }

  private Part dateFrom(int year) {
    Part date = glance.split(year, 2, List.of(), DatePart.MONTH, DatePart.DAY);
    OptionalInt day =
        glance
            .columns(
                column ->
                    glance.kind(column).isNumber()
                        && (glance.isTitled(column, DatePart.DAY_OF_YEAR)
                            || (date.columns().size() == 1
                                && glance.isTitled(column, DatePart.DAY))))
            .filter(
                column ->
                    glance.all(column, cell -> TimeColumns.DAY_OF_YEAR.matcher(cell).matches()))
            .findFirst();
    return date.columns().size() == 3 || day.isEmpty()
        ? date
        : new Part(List.of(year, day.getAsInt()), Form.ORDINAL);
  }

  /** Old loggers write no titles: a year, then its day and hhmm, or month, day, hour and minute. */
  private Optional<TimeColumns> untitled() {
    if (glance.titles().stream().anyMatch(title -> !title.name().isEmpty())) {
      return Optional.empty();
    }
    for (int year :
        glance.columns(column -> column < 3 && glance.counts(column, 1950, 2099)).toArray()) {
      if (glance.counts(year + 1, 1, 366)
          && !(glance.counts(year + 1, 1, 12) && glance.counts(year + 2, 1, 31))
          && glance.counts(year + 2, 0, 2400)) {
        Part date = new Part(List.of(year, year + 1), Form.ORDINAL);
        return Optional.of(TimeColumns.of(date, clocks.read(year + 2, date, false)))
            .filter(glance::isReadable);
      } else if (glance.counts(year + 1, 1, 12) && glance.counts(year + 2, 1, 31)) {
        Part date = new Part(List.of(year, year + 1, year + 2), Form.SPLIT);
        List<Integer> clock = new ArrayList<>();
        TimeColumns time = TimeColumns.of(date, Part.NONE);
        while (clock.size() < 3
            && glance.repeats(time)
            && glance.counts(year + 3 + clock.size(), 0, clock.isEmpty() ? 24 : 59)) {
          clock.add(year + 3 + clock.size());
          time = TimeColumns.of(date, new Part(List.copyOf(clock), Form.SPLIT));
        }
        return Optional.of(time);
      }
    }
    return Optional.empty();
  }

  private boolean mayStandAlone(int column) {
    return glance.kind(column).isDate()
        || glance.kind(column) == Kind.EPOCH
        || glance.title(column).type() != null;
  }

  private TimeColumns withClock(Part date) {
    TimeColumns time = clocks.after(date);
    doubt = clocks.doubt();
    return time;
  }

  private TimeColumns around(int column) {
    boolean isDate = glance.isDateAlone(column);
    TimeColumns time = isDate ? withClock(Part.of(column, Form.WHOLE)) : alone(column);
    if (doubt != null || (time.isOneCell() && isDate && glance.repeats(time))) {
      Optional<Integer> finer =
          best(
              other ->
                  score(other) > LEAST_SCORE && mayStandAlone(other) && !glance.isDateAlone(other));
      doubt = finer.isPresent() ? null : doubt;
      time = finer.map(TimeColumnSearch::alone).orElse(time);
    }
    List<Integer> used = time.all();
    int first = time.first();
    if (glance
            .columns(other -> !used.contains(other) && score(other) > LEAST_SCORE)
            .findAny()
            .isPresent()
        || (glance.title(first).timeRank() < 3 && glance.kind(first).isNumber())) {
      remarks.add(
          "Took the time from %s; --time-column names another.".formatted(glance.name(first)));
    }
    return time;
  }

  private static TimeColumns alone(int column) {
    return TimeColumns.of(Part.of(column, Form.WHOLE), Part.NONE);
  }

  private boolean isYear(int column) {
    return glance.isTitled(column, DatePart.YEAR)
        && (glance.counts(column, 1000, 9999)
            || (glance.all(column, cell -> cell.matches("\\d\\d"))
                && dateFrom(column).columns().size() > 1));
  }

  private Optional<Integer> best(IntPredicate test) {
    return glance.columns(test).boxed().min(Comparator.comparingInt(column -> -score(column)));
  }

  private int score(int column) {
    Title title = glance.title(column);
    // A table's export has its time among the typed columns.
    if (title.type() == DataType.TIMESTAMP && !title.name().startsWith("root.")) {
      return new Title(title.name(), null).timeRank() == 3 ? 3 : LEAST_SCORE;
    } else if (!title.isPlain()) {
      return 0;
    }
    int rank = title.timeRank();
    return switch (glance.kind(column)) {
      case DATE_TIME -> rank + 4;
      case DATE -> rank + 3;
      case EPOCH -> rank + 2;
      case NUMBER -> rank;
      case CLOCK, BLANK, WORD, TRUTH -> rank - 1;
    };
  }
}
