package io.infill.files.sheet;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.cells.ZoneWords;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A file whose format, titles and time columns are known. Columns count from 0. */
public final class Sheet {
  private final SourceFile source;
  private final CellGrid grid;
  private final SheetLayout layout;
  private final ReadOptions options;
  private final long lastLine;

  private Sheet(
      SourceFile source, CellGrid grid, SheetLayout layout, ReadOptions options, long lastLine) {
    this.source = source;
    this.grid = grid;
    this.layout = layout;
    this.options = options;
    this.lastLine = lastLine;
  }

  /** Works out how a file is laid out, and tells the user whatever was not plain. */
  public static Sheet open(SourceFile source, ReadOptions options, Consumer<String> notes)
      throws IOException {
    if (options.timeColumns().size() > 6) {
      throw source.refusal("--time-column names at most six columns, from the year to the second");
    }
    SheetSearch.Found found = new SheetSearch(source, options).find(notes);
    String doubt = found.layout().doubt();
    if (doubt != null) {
      throw source.refusal(doubt);
    }
    found.grid().remarks().forEach(notes);
    found.layout().remarks().forEach(notes);
    return new Sheet(
        source,
        found.grid(),
        found.layout(),
        options,
        Objects.requireNonNullElse(options.lastLine(), Long.MAX_VALUE));
  }

  /** Returns the sheet up to a line. */
  public Sheet until(long line) {
    return new Sheet(source, grid, layout, options, line);
  }

  /** Returns the sheet with the columns of the further tables below its own, if it has any. */
  public Optional<Sheet> withLaterTables(Consumer<String> notes) throws IOException {
    if (!layout.header().isVerbatim() || layout.header().line() == 0 || layout.fold() != null) {
      return Optional.empty();
    }
    return Stacked.of(grid, layout, lastLine, notes)
        .map(all -> new Sheet(source, all, all.layout(), options, lastLine));
  }

  /** Starts a reading of the rows of data. */
  public Body body(Consumer<String> notes) throws IOException {
    return new Body(grid, layout, lastLine, new TimePattern(options.timePattern()), notes);
  }

  public SourceFile source() {
    return source;
  }

  public CellGrid grid() {
    return grid;
  }

  public ReadOptions options() {
    return options;
  }

  /** Returns whether the format keeps titles apart from rows, so that each row is data. */
  public boolean hasOnlyData() {
    return grid.titles().isPresent();
  }

  /** Returns whether a Campbell Scientific logger wrote the file. */
  public boolean isCampbell() {
    return layout.header().isCampbell();
  }

  public Title title(int column) {
    return layout.titles().get(column);
  }

  /** Returns whether most of a column's first cells are words. */
  public boolean startsWithWords(int column) {
    return layout.kinds().get(column) == FirstLines.Kind.WORD;
  }

  /** Returns whether the format says that a column holds text, whatever its cells look like. */
  public boolean isText(int column) {
    return grid.type(column).equals(Optional.of(DataType.TEXT));
  }

  /** Returns the column of values with a title or a number, if there is one. */
  public Optional<Integer> findColumn(String name) {
    return Optional.of(SheetLayout.find(layout.titles(), name)).filter(valueColumns()::contains);
  }

  /** Returns the column that holds the time, or its first part. */
  public int timeColumn() {
    return layout.timeColumn();
  }

  /** Returns the column that holds each row's zone. */
  public Optional<Integer> zoneColumn() {
    return Optional.of(layout.time().zone()).filter(column -> column >= 0);
  }

  /** Returns the columns that have a title and no part in the time. */
  public List<Integer> valueColumns() {
    List<Integer> time = layout.time().all();
    return IntStream.range(0, layout.titles().size())
        .filter(i -> !time.contains(i) && !title(i).name().isEmpty())
        .boxed()
        .toList();
  }

  /** Returns the column of values that an option names. */
  public int column(String option, String name) {
    return findColumn(name)
        .orElseThrow(
            () ->
                source.refusal(
                    "%s names %s, which is no column of values%s"
                        .formatted(option, shown(name), SheetSearch.among(layout.titles()))));
  }

  /** Returns how an option names a column: by its title, unless that cannot be typed. */
  public String optionName(int column) {
    String name = title(column).name();
    return name.length() <= 60 && !name.equals("none") && Printable.line(name).equals(name)
        ? name
        : Integer.toString(column + 1);
  }

  /** Returns the offset that a title of the time names, as "Time (UTC+01:00)" does. */
  public Optional<ZoneOffset> titledOffset(ZoneId given) {
    return layout.time().all().stream()
        .map(this::title)
        .flatMap(
            title ->
                title
                    .offset()
                    .map(usual -> ZoneWords.settle(title.name(), Set.of(), given).orElse(usual))
                    .stream())
        .findFirst();
  }

  /** Returns whether some of the file's lines, below its {@link #headerLine}, read as it does. */
  public boolean isVerbatim() {
    return layout.header().isVerbatim() || grid.isJsonLines();
  }

  /** Returns the titles as a line of the file, or as cells if it has no such line. */
  public <T> Optional<T> headerLine(Function<GridRows, T> ofLine, Function<List<String>, T> ofCells)
      throws IOException {
    if (!isVerbatim()) {
      return Optional.of(
          ofCells.apply(
              layout.titles().stream()
                  .map(
                      title ->
                          title.type() == null
                              ? title.name()
                              : title.name() + "(" + title.type() + ")")
                  .toList()));
    }
    try (GridRows rows = grid.rows()) {
      while (rows.next() && rows.row().line() <= layout.header().line()) {
        if (rows.row().line() == layout.header().line()) {
          return Optional.of(ofLine.apply(rows));
        }
      }
    }
    return Optional.empty();
  }

  /** Returns how the file is read, in a few lines. */
  public List<String> describe() {
    Header header = layout.header();
    String last = lastLine == Long.MAX_VALUE ? "" : " to " + lastLine;
    return List.of(
        "format  " + grid.describe(),
        "titles  "
            + (hasOnlyData()
                ? "as the format names them"
                : (header.line() > 0 ? "line " + header.line() : "none")
                    + "; data from line "
                    + header.firstDataLine()
                    + last),
        "time    "
            + Words.some(
                layout.time().all().stream()
                    .map(i -> title(i).name().isEmpty() ? "column " + (i + 1) : title(i).name())
                    .toList()));
  }
}
