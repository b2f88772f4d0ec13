package io.infill.files.sheet;

import io.infill.files.options.ReadOptions;
import io.infill.files.sheet.Sample.Line;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the titles, the time column and the first row of data in a sample. */
final class LayoutSearch {
  private final Sample sample;
  private final ReadOptions options;
  private final List<String> remarks = new ArrayList<>();
  private List<Title> titles = List.of();
  private Sample body;
  private @Nullable String doubt;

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
    return findTime().map(time -> layout(time, 0, 1));
  }

  Optional<Layout> ofCsv() {
    HeaderSearch search = new HeaderSearch(sample, options.timeColumns());
    Long named = options.headerLine();
    int header = named == null ? search.find() : named > 0 ? 0 : HeaderSearch.NONE;
    if (sample.lines().isEmpty()) {
      return Optional.empty();
    } else if (header == HeaderSearch.NONE) {
      return withoutHeader();
    }
    Line line = sample.lines().get(header);
    titles = line.cells().stream().map(cell -> Title.of(cell, true)).toList();
    body = sample.from(header + 1);
    return titles.size() < 2
        ? Optional.empty()
        : findTime().map(time -> below(header, search, time));
  }

  private Layout below(int header, HeaderSearch search, TimeColumns time) {
    Line line = sample.lines().get(header);
    if (header > 0) {
      remarks.add("Took line %s as the header and skipped those above.".formatted(line.number()));
    }
    int first = search.skipUnits(header, time.first());
    if (first > header + 1) {
      remarks.add(
          "Skipped the units or remarks on line %s, below the header."
              .formatted(range(header + 1, first - 1)));
    }
    long firstDataLine = sample.lines().get(first - 1).number() + 1;
    return layout(time, line.number(), firstDataLine);
  }

  private Optional<Layout> withoutHeader() {
    List<Line> lines = sample.lines();
    int first = (int) lines.stream().takeWhile(l -> l.filled() < 2 && !l.hasValue()).count();
    if (first == lines.size()) {
      return Optional.empty();
    }
    titles =
        new ArrayList<>(Collections.nCopies(lines.get(first).cells().size(), new Title("", null)));
    long firstLine = lines.get(first).number();
    return titles.size() < 2 ? Optional.empty() : findTime().map(time -> untitled(time, firstLine));
  }

  private Layout untitled(TimeColumns time, long firstLine) {
    int count = 0;
    boolean isSingle = titles.size() == time.all().size() + 1;
    for (int i = 0; i < titles.size(); i++) {
      boolean isTime = time.all().contains(i);
      titles.set(i, new Title(isTime ? "time" : isSingle ? "value" : "value" + ++count, null));
    }
    remarks.add(
        "Found no header; the data starts on line %s, and its %s. --header-line names one."
            .formatted(
                firstLine,
                isSingle
                    ? "column is called value"
                    : "columns are called value1 to value" + count));
    return layout(time, 0, firstLine);
  }

  private String range(int from, int to) {
    long last = sample.lines().get(to).number();
    return from == to ? Long.toString(last) : sample.lines().get(from).number() + " to " + last;
  }

  private Layout layout(TimeColumns time, long headerLine, long firstDataLine) {
    long fit =
        body.lines().stream()
            .filter(line -> line.kind(time.first()).mayBeTime())
            .filter(line -> Math.abs(line.cells().size() - titles.size()) <= 1)
            .count();
    return new Layout(
        headerLine, firstDataLine, List.copyOf(titles), time, (int) fit, remarks, doubt);
  }

  private Optional<TimeColumns> findTime() {
    TimeColumnSearch search = new TimeColumnSearch(titles, body, remarks);
    Optional<TimeColumns> time = search.find(options.timeColumns());
    doubt = search.doubt();
    return time;
  }
}
