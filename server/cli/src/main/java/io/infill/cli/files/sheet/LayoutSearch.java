package io.infill.cli.files.sheet;

import static io.infill.sql.shared.ValueText.shown;

import io.infill.cli.files.sheet.Sample.Kind;
import io.infill.cli.files.sheet.Sample.Line;
import io.infill.engine.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the titles, the time column and the first row of data in a sample. */
final class LayoutSearch {
  private static final int LEAST_SCORE = 2;

  private final Sample sample;
  private final ReadOptions options;
  private final List<String> remarks = new ArrayList<>();
  private List<Title> titles = List.of();
  private Sample body;
  private int timeColumn = -1;
  private int clockColumn = -1;

  LayoutSearch(Sample sample, ReadOptions options) {
    this.sample = sample;
    this.options = options;
    this.body = sample;
  }

  /** Returns the titles that the last search saw, for a message. */
  List<Title> titles() {
    return titles;
  }

  Optional<Layout> ofJson(List<String> keys) {
    titles = keys.stream().map(key -> Title.of(key, false)).toList();
    return findTime() ? Optional.of(layout(0, 1)) : Optional.empty();
  }

  Optional<Layout> ofCsv() {
    HeaderSearch search = new HeaderSearch(sample, options.timeColumns);
    Long named = options.headerLine;
    int header = named == null ? search.find() : named > 0 ? 0 : HeaderSearch.NONE;
    if (sample.lines().isEmpty()) {
      return Optional.empty();
    } else if (header == HeaderSearch.NONE) {
      return withoutHeader();
    }
    Line line = sample.lines().get(header);
    titles = line.cells().stream().map(cell -> Title.of(cell, true)).toList();
    body = sample.from(header + 1);
    if (titles.size() < 2 || !findTime()) {
      return Optional.empty();
    }
    if (header > 0) {
      remarks.add("Took line %s as the header and skipped those above.".formatted(line.number()));
    }
    int first = search.skipUnits(header, timeColumn);
    if (first > header + 1) {
      remarks.add(
          "Skipped the units or remarks on line %s, below the header."
              .formatted(range(header + 1, first - 1)));
    }
    long firstDataLine = sample.lines().get(first - 1).number() + 1;
    return Optional.of(layout(line.number(), firstDataLine));
  }

  private Optional<Layout> withoutHeader() {
    List<Line> lines = sample.lines();
    int first = (int) lines.stream().takeWhile(l -> l.filled() < 2 && !l.hasValue()).count();
    if (first == lines.size()) {
      return Optional.empty();
    }
    titles =
        new ArrayList<>(Collections.nCopies(lines.get(first).cells().size(), new Title("", null)));
    if (titles.size() < 2 || !findTime()) {
      return Optional.empty();
    }
    int count = 0;
    boolean isSingle = titles.size() == (clockColumn < 0 ? 2 : 3);
    for (int i = 0; i < titles.size(); i++) {
      boolean isTime = i == timeColumn || i == clockColumn;
      titles.set(i, new Title(isTime ? "time" : isSingle ? "value" : "value" + ++count, null));
    }
    remarks.add(
        "Found no header; the data starts on line %s, and its %s. --header-line names one."
            .formatted(
                lines.get(first).number(),
                isSingle
                    ? "column is called value"
                    : "columns are called value1 to value" + count));
    return Optional.of(layout(0, lines.get(first).number()));
  }

  private String range(int from, int to) {
    long last = sample.lines().get(to).number();
    return from == to ? Long.toString(last) : sample.lines().get(from).number() + " to " + last;
  }

  private Layout layout(long headerLine, long firstDataLine) {
    long fit =
        body.lines().stream()
            .filter(line -> line.kind(timeColumn).mayBeTime())
            .filter(line -> Math.abs(line.cells().size() - titles.size()) <= 1)
            .count();
    return new Layout(
        headerLine,
        firstDataLine,
        List.copyOf(titles),
        timeColumn,
        clockColumn,
        (int) fit,
        remarks);
  }

  private boolean findTime() {
    List<String> named = options.timeColumns;
    if (!named.isEmpty()) {
      timeColumn = Layout.find(titles, named.get(0));
      clockColumn = named.size() == 1 ? -1 : Layout.find(titles, named.get(1));
      return timeColumn >= 0 && (named.size() == 1 || clockColumn >= 0);
    }
    List<Kind> kinds = IntStream.range(0, titles.size()).mapToObj(body::kind).toList();
    List<Integer> scores =
        IntStream.range(0, titles.size())
            .mapToObj(i -> score(titles.get(i), kinds.get(i)))
            .toList();
    int best = scores.stream().max(Integer::compare).orElse(0);
    if (best < LEAST_SCORE) {
      return false;
    }
    timeColumn = scores.indexOf(best);
    findClock(kinds);
    boolean hasRival =
        IntStream.range(0, scores.size()).anyMatch(i -> i != timeColumn && scores.get(i) >= 3);
    if (hasRival || (titles.get(timeColumn).timeRank() < 3 && kinds.get(timeColumn).isNumber())) {
      String name = titles.get(timeColumn).name();
      remarks.add(
          "Took the time from column %s; --time-column names another."
              .formatted(name.isEmpty() ? timeColumn + 1 : shown(name)));
    }
    return true;
  }

  private static int score(Title title, Kind kind) {
    // A table's export has its time among the typed columns.
    if (title.type() == DataType.TIMESTAMP && !title.name().startsWith("root.")) {
      return new Title(title.name(), null).timeRank() == 3 ? 3 : LEAST_SCORE;
    } else if (title.type() != null || title.name().startsWith("root.")) {
      return 0;
    }
    int rank = title.timeRank();
    return switch (kind) {
      case DATE_TIME -> rank + 4;
      case DATE -> rank + 3;
      case EPOCH -> rank + 2;
      case NUMBER -> rank;
      case CLOCK, BLANK, WORD, TRUTH -> rank - 1;
    };
  }

  /** A date without a time of day takes it from a column that is named so or comes next. */
  private void findClock(List<Kind> kinds) {
    boolean isDateAlone =
        kinds.get(timeColumn) == Kind.DATE
            || body.lines().stream().anyMatch(line -> line.cell(timeColumn).matches("\\d{8}"));
    for (int i = 0; i < titles.size() && isDateAlone && clockColumn < 0; i++) {
      Title title = titles.get(i);
      if (kinds.get(i) == Kind.CLOCK
          && title.type() == null
          && (title.timeRank() == 3 || Math.abs(i - timeColumn) == 1)) {
        clockColumn = i;
        remarks.add(
            "Took the date from column %s and the time of day from column %s."
                .formatted(timeColumn + 1, i + 1));
      }
    }
  }
}
