package io.infill.files.sheet;

import io.infill.files.options.ReadOptions;
import io.infill.files.report.Words;
import io.infill.files.sheet.FirstLines.Kind;
import io.infill.files.sheet.FirstLines.Line;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the titles, the time and the first row of data in a sample. */
final class LayoutSearch {
  private static final int MAX_ROWS_ABOVE = 6;

  private FirstLines sample;
  private int skipped;
  private final ReadOptions options;
  private final List<String> remarks = new ArrayList<>();
  private List<Title> titles = new ArrayList<>();
  private FirstLines body;
  private List<Kind> kinds = List.of();
  private @Nullable LineFold fold;
  private @Nullable String doubt;

  LayoutSearch(FirstLines sample, ReadOptions options) {
    this.sample = sample;
    this.options = options;
    this.body = sample;
  }

  /** Returns the titles that the last search saw, for a message. */
  List<Title> titles() {
    return titles;
  }

  /** Searches below the titles that the format gives. */
  Optional<SheetLayout> below(List<String> names) {
    names.forEach(name -> titles.add(Title.of(name, false)));
    return findTime()
        .map(
            time -> {
              new UniqueTitles(titles, valueColumns(time), remarks::add).number();
              return layout(new Header(0, 1, List.of(), false), time);
            });
  }

  /** Searches for the titles too. */
  Optional<SheetLayout> find() {
    skipped = options.headerLine() == null ? Preamble.length(sample) : 0;
    sample = sample.from(skipped);
    body = sample;
    if (sample.lines().isEmpty()) {
      return Optional.empty();
    }
    HeaderSearch search = new HeaderSearch(sample, options.timeColumns());
    Long named = options.headerLine();
    int header = named == null ? search.find() : named > 0 ? 0 : HeaderSearch.NONE;
    if (header == HeaderSearch.NONE) {
      return withoutHeader();
    }
    sample.lines().get(header).cells().forEach(cell -> titles.add(Title.of(cell, true)));
    body = sample.from(header + 1);
    return titles.size() < 2
        ? Optional.empty()
        : findTime().map(time -> titled(header, search.skipUnits(header, time.first()), time));
  }

  private SheetLayout titled(int header, int first, TimeColumns time) {
    List<Line> lines = sample.lines();
    Line line = lines.get(header);
    if (header + skipped > 0) {
      remarks.add("Took line %s as the header and skipped those above.".formatted(line.number()));
    }
    if (first > header + 1) {
      boolean hasSettings =
          lines.subList(header + 1, first).stream()
              .anyMatch(below -> below.hasValue() && below.kind(time.first()) == Kind.BLANK);
      remarks.add(
          (hasSettings
                  ? "Skipped line %s, below the header, as settings: they have no time and are unlike the rows."
                  : "Skipped the units or remarks on line %s, below the header.")
              .formatted(range(header + 1, first - 1)));
    }
    body = sample.from(first);
    List<Line> others = new ArrayList<>(lines.subList(header + 1, first));
    for (int i = header - 1;
        i >= Math.max(0, header - MAX_ROWS_ABOVE) && isPartOfHeader(lines.get(i), time);
        i--) {
      others.add(lines.get(i));
    }
    // A header whose first row ends in a merged cell is narrower than the rows below it.
    int widest =
        lines.subList(header, first).stream()
            .mapToInt(below -> below.cells().size())
            .max()
            .orElseThrow();
    while (titles.size() < Math.min(widest, body.width())) {
      titles.add(Title.NONE);
    }
    kinds = IntStream.range(0, titles.size()).mapToObj(body::kind).toList();
    List<Title> written = List.copyOf(titles);
    UniqueTitles names = new UniqueTitles(titles, valueColumns(time), remarks::add);
    names.join(line, fold == null || fold.parts().get(1).seconds() == 0 ? others : List.of());
    boolean isVerbatim = titles.equals(written);
    names.number();
    List<List<String>> above =
        lines.subList(0, first).stream()
            .map(each -> each.cells().stream().map(String::strip).toList())
            .toList();
    return layout(
        new Header(line.number(), lines.get(first - 1).number() + 1, above, isVerbatim), time);
  }

  /**
   * A row of groups lies above the values; a remark such as "Site, 7" starts in the first column.
   */
  private boolean isPartOfHeader(Line line, TimeColumns time) {
    boolean isFull = line.filled() >= titles.size() - time.all().size() && titles.size() > 2;
    return !line.hasDateOrClock()
        && line.cells().size() <= titles.size() + 1
        && !Header.isCampbellMark(line.bareCell(0))
        && (line.kind(0) == Kind.BLANK || (isFull && !line.hasValue()));
  }

  /** Leaves out empty columns without a title, and a first one without, which numbers the rows. */
  private List<Integer> valueColumns(TimeColumns time) {
    return IntStream.range(0, titles.size())
        .filter(i -> !time.all().contains(i) && (fold == null || !fold.hidden().contains(i)))
        .filter(i -> !titles.get(i).name().isEmpty() || (i > 0 && !body.isEmpty(i)))
        .boxed()
        .toList();
  }

  private Optional<SheetLayout> withoutHeader() {
    List<Line> lines = sample.lines();
    int first = (int) lines.stream().takeWhile(l -> l.filled() < 2 && !l.hasValue()).count();
    if (first == lines.size()) {
      return Optional.empty();
    }
    titles.addAll(Collections.nCopies(lines.get(first).cells().size(), Title.NONE));
    long firstLine = lines.get(first).number();
    return titles.size() < 2 ? Optional.empty() : findTime().map(time -> untitled(time, firstLine));
  }

  private SheetLayout untitled(TimeColumns time, long firstLine) {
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
    return layout(new Header(0, firstLine, List.of(), true), time);
  }

  private String range(int from, int to) {
    long last = sample.lines().get(to).number();
    return from == to ? Long.toString(last) : sample.lines().get(from).number() + " to " + last;
  }

  private SheetLayout layout(Header header, TimeColumns time) {
    List<Integer> widths =
        body.lines().stream()
            .filter(line -> line.kind(time.first()).mayBeTime())
            .map(this::width)
            .toList();
    int least = leastWidth(widths, time);
    SheetLayout.Fit fit =
        new SheetLayout.Fit(
            body.lines().size(),
            (int)
                widths.stream()
                    .filter(width -> width == least || Math.abs(width - titles.size()) <= 1)
                    .count(),
            Collections.frequency(widths, titles.size()),
            (int)
                body.lines().stream().filter(line -> line.cells().size() == titles.size()).count(),
            (int) IntStream.range(0, titles.size()).filter(body::isEmpty).count());
    return new SheetLayout(
        header, List.copyOf(titles), kinds, time, fold, least, fit, remarks, doubt);
  }

  private int width(Line line) {
    boolean isPadded = line.kinds().stream().skip(titles.size()).allMatch(Kind.BLANK::equals);
    return isPadded ? Math.min(line.cells().size(), titles.size()) : line.cells().size();
  }

  /**
   * Some loggers write their serial number in the first row alone, and notes only where they are.
   */
  private int leastWidth(List<Integer> widths, TimeColumns time) {
    int least = widths.stream().mapToInt(Integer::intValue).min().orElse(0);
    if (least >= titles.size()
        || least <= Math.max(Collections.max(time.all()), time.all().size())
        || 2 * Collections.frequency(widths, least) <= widths.size()) {
      return 0;
    }
    List<Title> last =
        titles.subList(least, titles.size()).stream()
            .filter(title -> !title.name().isEmpty())
            .toList();
    if (last.isEmpty()
        || !last.stream()
            .allMatch(
                title ->
                    title.isPlain()
                        && (Meaning.of(title) == Meaning.REMARK || Meaning.of(title).mayName()))) {
      return 0;
    }
    remarks.add(
        "Most rows end before %s, and have no value there."
            .formatted(Words.some(last.stream().map(Title::name).toList())));
    return least;
  }

  private Optional<TimeColumns> findTime() {
    kinds = IntStream.range(0, titles.size()).mapToObj(body::kind).toList();
    List<Title> written = List.copyOf(titles);
    List<String> said = new ArrayList<>();
    fold =
        options.findsIntervals()
            ? IntervalTitles.fold(titles, this::belongsToDay, said::add).orElse(null)
            : null;
    Optional<TimeColumns> time = searchTime(said);
    LineFold found = fold;
    if (found != null && time.filter(days -> new Glance(titles, body).isDay(days)).isPresent()) {
      fold =
          new LineFold(
              found.parts(),
              found.hidden(),
              found.once().stream().filter(column -> !time.get().all().contains(column)).toList());
      remarks.addAll(said);
      return time;
    }
    if (found != null) {
      titles = new ArrayList<>(written);
      said.clear();
    }
    Optional<TimeColumns> plain = found == null ? time : searchTime(said);
    fold =
        plain
            .filter(one -> one.all().size() == 1 && options.timeColumns().isEmpty())
            .flatMap(one -> LineFold.ofPairs(titles, kinds, one.first()))
            .orElse(null);
    if (fold != null) {
      said =
          List.of(
              "Read the values after each of the %s time columns at its times; --time-column names one for all."
                  .formatted(fold.parts().size()));
      fold.hidden().forEach(column -> titles.set(column, Title.NONE));
    }
    remarks.addAll(said);
    return plain;
  }

  private boolean belongsToDay(int column) {
    return kinds.get(column).isNumber()
        && !titles.get(column).name().isEmpty()
        && !Meaning.of(titles.get(column)).mayName()
        && options.deviceColumns().stream()
            .noneMatch(name -> SheetLayout.find(titles, name) == column);
  }

  private Optional<TimeColumns> searchTime(List<String> said) {
    TimeColumnSearch search = new TimeColumnSearch(new Glance(titles, body), options, said);
    Optional<TimeColumns> time = search.find();
    doubt = search.doubt();
    return time;
  }
}
