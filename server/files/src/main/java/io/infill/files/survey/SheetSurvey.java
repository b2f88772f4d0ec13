package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.files.cells.NumberCell;
import io.infill.files.options.ReadOption;
import io.infill.files.report.Progress;
import io.infill.files.report.Words;
import io.infill.files.sheet.Sheet;
import io.infill.files.store.SqlStore;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a pass over all of a sheet found. Series, types, missing values, the decimal mark and the
 * order of dates are settled before anything is stored, so a late cell counts as much as an early
 * one.
 */
public final class SheetSurvey {
  private static final int FIRST_ROWS = 2000;
  private static final int MAX_TEXT_NOTES = 10;

  private final Sheet sheet;
  private final Pass pass;
  private final Consumer<String> notes;
  private final DecimalMarks marks;
  private final Findings findings;
  private final boolean takesNines;
  private final Map<Integer, DataType> namedTypes = new HashMap<>();
  private final Map<List<Object>, ValueReader> readers = new HashMap<>();
  private final Map<ColumnSurvey, Outliers> outliers = new HashMap<>();
  private final Map<Integer, Character> marksTaken = new HashMap<>();
  private int textNotes;
  private boolean isSure;

  private SheetSurvey(Pass pass, Consumer<String> notes) {
    boolean hasGoodRows = pass.rows > pass.badRows;
    this.pass = pass;
    this.notes = notes;
    this.sheet = hasGoodRows ? pass.legend.cut(notes) : pass.sheet;
    this.isSure = pass.badRows == (hasGoodRows ? pass.legend.rows() : 0);
    this.findings = new Findings(pass.columns.size() - pass.keys.size());
    // Tables of fixed widths fill a column with nines where it has no value.
    this.takesNines =
        sheet.grid().isAligned()
            && pass.columns.values().stream().mapToInt(ColumnSurvey::signsOfNines).sum() > 1;
    this.marks = new DecimalMarks(sheet, pass.columns.values(), pass.times.hasDottedDates());
    sheet
        .options()
        .types()
        .forEach((name, type) -> namedTypes.put(sheet.column("--type", name), type));
  }

  /** Reads a sheet: once, unless its first rows mislead about its series or its titles. */
  public static SheetSurvey of(Sheet sheet, Progress progress) throws IOException {
    Set<String> told = new HashSet<>();
    Consumer<String> notes =
        note -> {
          if (told.add(note)) {
            progress.note(note);
          }
        };
    Pass pass = read(sheet, notes, progress);
    Optional<Sheet> stacked = pass.sawTitles ? sheet.withLaterTables(notes) : Optional.empty();
    pass = stacked.isPresent() ? read(stacked.get(), notes, progress) : pass;
    List<Integer> keys = pass.search.choose();
    return new SheetSurvey(
        keys.equals(pass.keys)
            ? pass
            : new Pass(pass.sheet, keys, notes).read(Long.MAX_VALUE, notes, progress),
        notes);
  }

  private static Pass read(Sheet sheet, Consumer<String> notes, Progress progress)
      throws IOException {
    Pass first = new Pass(sheet, List.of(), notes);
    List<Integer> keys =
        first.read(first.search.isOpen() ? FIRST_ROWS : 0, notes, progress).search.choose();
    return new Pass(sheet, keys, notes).read(Long.MAX_VALUE, notes, progress);
  }

  /** Returns the sheet that was surveyed, without any legend. */
  public Sheet sheet() {
    return sheet;
  }

  /** Returns the number of rows, good and bad. */
  public long rows() {
    return pass.rows;
  }

  /** Tells the user something, unless that was done before. */
  public void note(String note) {
    notes.accept(note);
  }

  /** Returns the columns that name each row's series. */
  public List<Integer> keyColumns() {
    return pass.keys;
  }

  /** Returns the different keys of the rows, as {@link KeyReader} gives them. */
  public List<String> devices() {
    return pass.devices();
  }

  /** Tells the user how rows are told apart as series, and where they may not be. */
  public void reportSeries() {
    List<String> titles = pass.keys.stream().map(column -> sheet.title(column).name()).toList();
    boolean hasPaths =
        titles.size() == 1 && devices().stream().anyMatch(key -> key.startsWith("root."));
    if (!titles.isEmpty() && !hasPaths && !devices().isEmpty()) {
      notes.accept(
          (titles.size() == 1
                  ? "Column %s names each row's device, %s in all; --device-column none stores it as a value."
                  : "Columns %s name each row's device, %s in all; --device-column names others, or none.")
              .formatted(Words.some(titles), String.format(Locale.ROOT, "%,d", devices().size())));
    }
    pass.search.warn(pass.keys, notes);
  }

  /**
   * Refuses a reading in which all rows overwrite each other, unless the user has explained the
   * time.
   */
  public void requireSeveralTimes() {
    if (sheet.options().timeColumns().isEmpty()
        && sheet.options().timeUnit() == null
        && pass.search.collapses(pass.keys)) {
      throw sheet
          .source()
          .refusal(
              "all rows would lie at one instant and overwrite each other; give --time-column for each column of the time (%s, if this is meant), or --device-column for one that tells their sources apart"
                  .formatted(ReadOption.TIME_COLUMN.with(sheet.optionName(sheet.timeColumn()))));
    }
  }

  /** Refuses a reading that leaves no number, if the cells look badly split or carry units. */
  public void requireNumbers() {
    boolean isDeclared =
        !namedTypes.isEmpty()
            || pass.columns.keySet().stream()
                .anyMatch(
                    column ->
                        sheet.title(column).type() != null
                            || sheet.grid().type(column).isPresent());
    if (isDeclared || pass.columns.values().stream().anyMatch(ColumnSurvey::hasValues)) {
      return;
    }
    boolean isGuessed = sheet.grid().isAligned() && sheet.options().separator() == null;
    pass.columns.forEach(
        (column, cells) -> {
          if (cells.gluedWord().isPresent() || (isGuessed && cells.hasWords())) {
            throw sheet
                .source()
                .refusal(
                    "read as %s, it has no number, only text such as %s; give --separator or --time-pattern if it is split wrongly, or %s to store the text"
                        .formatted(
                            sheet.grid().describe(),
                            cells.seen(NumberCell.Shape.NONE),
                            ReadOption.TYPE.with(sheet.optionName(column) + "=TEXT")));
          }
        });
  }

  /** Tells the user which cells the readers given out so far take for no value. */
  public void reportMissing() {
    findings.report(notes);
  }

  /** Returns the coarsest precision that keeps every time as it is written. */
  public TimePrecision precision() {
    return pass.times.precision();
  }

  /** Returns whether the readers given out so far are sure to accept every row. */
  public boolean isSure() {
    return isSure;
  }

  /** Settles how times are read, or refuses if the file leaves that open. */
  public TimeReader timeReader(TimePrecision precision, ZoneId zone) {
    TimeReader reader = pass.times.reader(precision, zone, notes);
    isSure &= reader.isInfallible();
    return reader;
  }

  /**
   * Settles how a column is read, for the rows with one key or, with null, for all. The type is
   * that of the existing series, else the user's, the title's, the format's or the cells'. Empty if
   * there is none, because there is no value.
   */
  public Optional<ValueReader> valueReader(
      int column, @Nullable String key, Optional<DataType> existing, SqlStore store) {
    ColumnSurvey whole = cells(column);
    ColumnSurvey own = key == null ? whole : pass.own(key, column).orElse(whole);
    Optional<DataType> given = givenType(column, existing);
    Optional<DataType> ofFormat = own.isEmpty() ? Optional.empty() : sheet.grid().type(column);
    isSure &=
        given.isEmpty()
            && sheet.options().decimal() == null
            && ofFormat.map(whole::surelyFits).orElse(true);
    Optional<DataType> type = given.or(() -> ofFormat).or(() -> infer(column, own, key));
    if (type.isEmpty()) {
      own.list(DataType.DOUBLE, Outliers.NONE, findings);
      return Optional.empty();
    }
    boolean isNumeric = type.get().isNumeric();
    // A number that the format has typed is spelled by us, whatever --decimal says.
    boolean isSpelled = sheet.grid().spellsNumbers(column);
    if (given.isEmpty() && sheet.isText(column) && own.holdsNumbers()) {
      notes.accept(
          "Column %s is text in the file, and stays so; %s reads it as numbers."
              .formatted(
                  shown(whole.name()), ReadOption.TYPE.with(sheet.optionName(column) + "=DOUBLE")));
    }
    char mark =
        isNumeric && !isSpelled
            ? marksTaken.computeIfAbsent(column, unused -> marks.of(whole, notes))
            : '.';
    Outliers odd =
        isNumeric
            ? outliers.computeIfAbsent(own, cells -> cells.outliers(mark, takesNines))
            : Outliers.NONE;
    own.list(type.get(), odd, findings);
    whole.report(type.get(), notes);
    ValueReader.Rules rules =
        new ValueReader.Rules(column, type.get(), mark, own.symbol(), odd.codes().keySet());
    return Optional.of(
        readers.computeIfAbsent(
            List.of(rules, store.precision(), store.zone()),
            unused ->
                new ValueReader(sheet, rules, whole.absence(), store.precision(), store.zone())));
  }

  private Optional<DataType> givenType(int column, Optional<DataType> existing) {
    Optional<DataType> named = Optional.ofNullable(namedTypes.get(column));
    if (existing.isPresent() && named.isPresent() && !existing.equals(named)) {
      throw sheet
          .source()
          .refusal(
              "--type makes %s %s, but it exists as %s"
                  .formatted(shown(sheet.title(column).name()), named.get(), existing.get()));
    }
    return existing.or(() -> named).or(() -> Optional.ofNullable(sheet.title(column).type()));
  }

  /** In a column that mixes numbers and words, each series has the type of its own cells. */
  private Optional<DataType> infer(int column, ColumnSurvey own, @Nullable String key) {
    ColumnSurvey whole = cells(column);
    ColumnSurvey.Grouping grouping = marks.grouping(whole);
    Optional<DataType> shared = whole.infer(grouping, cause -> {});
    if (shared.isEmpty() && pass.rows > pass.badRows) {
      notes.accept(
          "Column %s has no values, so it makes no series.".formatted(shown(whole.name())));
    }
    if (own.holdsLevels()) {
      return Optional.of(DataType.TEXT);
    } else if (own.isEmpty() || (whole.hasValues() && !own.hasValues() && !own.hasWords())) {
      return Optional.empty();
    } else if (!shared.equals(Optional.of(DataType.TEXT)) || !whole.hasValues()) {
      return shared;
    }
    String series =
        own.equals(whole) || key == null
            ? ""
            : " of " + shown(String.join(".", KeyReader.names(key)));
    return own.infer(
        grouping,
        cause -> {
          if (series.isEmpty() || textNotes++ < MAX_TEXT_NOTES) {
            notes.accept(
                "Column %s%s is TEXT, to keep %s as it is. For numbers give %s, with %s or --skip-bad-rows for the other cells."
                    .formatted(
                        shown(whole.name()),
                        series,
                        cause,
                        ReadOption.TYPE.with(sheet.optionName(column) + "=DOUBLE"),
                        own.hasWords() ? ReadOption.NULL.with(cause.cell()) : "--null WORD"));
          }
        });
  }

  /** Returns whether a column is of numbers but for a few words, and so no name of a source. */
  public boolean hasStrayWords(int column) {
    ColumnSurvey cells = cells(column);
    return cells.hasStrayWords()
        || (sheet.isText(column)
            && cells
                .infer(marks.grouping(cells), cause -> {})
                .filter(DataType::isNumeric)
                .isPresent());
  }

  /** Returns the type that keeps a tag as it is written, unless the column has been given one. */
  public Optional<DataType> tagType(int column) {
    return namedTypes.containsKey(column) || sheet.title(column).type() != null
        ? Optional.empty()
        : Optional.of(
            cells(column).holdsIntegers() && !sheet.isText(column)
                ? DataType.INT64
                : DataType.TEXT);
  }

  /** Returns the options that would make a few of the rows be read as all of them were. */
  public String settledOptions(TimePrecision precision, boolean areSeries) {
    List<String> options = new ArrayList<>(pass.times.settledOptions(precision));
    options.replaceAll(option -> option.toLowerCase(Locale.ROOT));
    marks.settledOption().ifPresent(options::add);
    findings.codeFlags().forEach(options::add);
    if (areSeries
        && (pass.keys.size() != 1 || !KeySearch.isDevice(sheet.title(pass.keys.get(0))))) {
      pass.keys.forEach(
          column -> options.add(ReadOption.DEVICE_COLUMN.with(sheet.optionName(column))));
    }
    return String.join(" ", options);
  }

  private ColumnSurvey cells(int column) {
    ColumnSurvey cells = pass.columns.get(column);
    if (cells == null) {
      throw new IllegalArgumentException("Column " + column + " holds no values");
    }
    return cells;
  }
}
