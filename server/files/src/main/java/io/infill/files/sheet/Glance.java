package io.infill.files.sheet;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.TimeCell;
import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.FirstLines.Line;
import io.infill.files.sheet.TimeColumns.Form;
import io.infill.files.sheet.TimeColumns.Part;
import io.infill.files.source.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the titles and the first rows show about each column. */
final class Glance {
  private final List<Title> titles;
  private final List<Line> lines;
  private final List<Kind> kinds;

  Glance(List<Title> titles, FirstLines body) {
    this.titles = titles;
    this.lines =
        body.lines().stream()
            .filter(line -> line.hasValue() && !Asides.isTotal(line.bareCell(0)))
            .toList();
    this.kinds = IntStream.range(0, titles.size()).mapToObj(body::kind).toList();
  }

  List<Title> titles() {
    return titles;
  }

  Title title(int column) {
    return titles.get(column);
  }

  Kind kind(int column) {
    return kinds.get(column);
  }

  IntStream columns(IntPredicate test) {
    return IntStream.range(0, titles.size()).filter(test);
  }

  /** Returns the cells of the column's usual kind. */
  List<String> cells(int column) {
    return lines.stream()
        .filter(line -> line.kind(column) == kinds.get(column))
        .map(line -> line.bareCell(column))
        .toList();
  }

  /** Looks at the cells of the column's usual kind, of which there must be some. */
  boolean all(int column, Predicate<String> test) {
    List<String> usual = cells(column);
    return !usual.isEmpty() && usual.stream().allMatch(test);
  }

  /** The same as {@link #all}, but one bad cell in five is left for the list of bad rows. */
  boolean most(int column, Predicate<String> test) {
    List<String> usual = cells(column);
    return !usual.isEmpty() && 5 * usual.stream().filter(test.negate()).count() <= usual.size();
  }

  /** Returns whether a column holds whole numbers within a range. */
  boolean counts(int column, int least, int most) {
    return column >= 0
        && column < titles.size()
        && all(column, cell -> TimeColumns.whole(cell) >= least && TimeColumns.whole(cell) <= most);
  }

  boolean isTitled(int column, DatePart part) {
    return part.names(titles.get(column));
  }

  /** Returns a column and those for the parts after it, up to the first that is missing. */
  Part split(int first, int reach, List<Integer> taken, DatePart... later) {
    List<Integer> parts = new ArrayList<>(List.of(first));
    for (int i = 0; i < later.length && parts.size() == i + 1; i++) {
      DatePart part = later[i];
      // A minute or a month stands next to its fellows; elsewhere "min" is a minimum.
      columns(
              column ->
                  isTitled(column, part) && !taken.contains(column) && !parts.contains(column))
          .filter(column -> parts.stream().anyMatch(other -> Math.abs(other - column) <= reach))
          .findFirst()
          .ifPresent(parts::add);
    }
    return new Part(parts, Form.SPLIT);
  }

  /** Returns whether most rows have a date and a time of day that pass a test. */
  boolean mostly(TimeColumns time, Predicate<TimeCell> test) {
    TimeCell reader = new TimeCell();
    long read =
        lines.stream()
            .filter(
                line ->
                    reader.scan(Row.cellOf(time.join(line::bareCell)))
                        && reader.hasDate()
                        && reader.clock().isSet()
                        && test.test(reader))
            .count();
    return 2 * read > lines.size();
  }

  boolean isReadable(TimeColumns time) {
    return mostly(time, cell -> true);
  }

  boolean repeats(TimeColumns time) {
    return lines.stream().map(line -> time.join(line::bareCell)).distinct().count() < lines.size();
  }

  /** Returns whether, within each day, a column's numbers nearly always rise or always fall. */
  boolean runsOneWay(Part date, int column) {
    TimeColumns days = TimeColumns.of(date, Part.NONE);
    int rises = 0;
    int falls = 0;
    for (int i = 1; i < lines.size(); i++) {
      Line before = lines.get(i - 1);
      Line line = lines.get(i);
      if (days.join(before::bareCell).equals(days.join(line::bareCell))) {
        int step =
            TimeColumns.whole(line.bareCell(column)) - TimeColumns.whole(before.bareCell(column));
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
      }
    }
    return Math.max(rises, falls) > 9 * Math.min(rises, falls);
  }

  boolean isDateAlone(int column) {
    return kinds.get(column) == Kind.DATE
        || all(column, cell -> cell.matches("\\d{8}(?:\\.0+)?"))
        || all(column, TimeColumns::isAtMidnight)
        || (titles.get(column).namesDate() && all(column, TimeColumns::isSerial));
  }

  boolean isDay(TimeColumns time) {
    return time.clock().columns().isEmpty()
        && (time.date().form() != Form.WHOLE
            || isDateAlone(time.first())
            || all(time.first(), TimeColumns::isSerial));
  }

  String name(int column) {
    String title = titles.get(column).name();
    return "column " + (title.isEmpty() ? column + 1 : shown(title));
  }
}
