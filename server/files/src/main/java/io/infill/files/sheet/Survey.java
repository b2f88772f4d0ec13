package io.infill.files.sheet;

import static io.infill.sql.shared.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.files.cells.BadCell;
import io.infill.files.source.Row;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What one pass over all of a sheet found. Types, the decimal mark and the order of dates are
 * settled from it before anything is stored, so a late cell counts as much as an early one.
 */
public final class Survey {
  private static final int MAX_DEVICES = 1_000_000;

  private final Sheet sheet;
  private final Consumer<String> notes;
  private final TimeSurvey times;
  private final Map<Integer, ColumnSurvey> columns = new LinkedHashMap<>();
  private final Map<Integer, DataType> namedTypes = new HashMap<>();
  private final Set<String> devices = new LinkedHashSet<>();
  private @Nullable DecimalMarks marks;
  private long rows;
  private boolean hasGoodRows;
  private boolean isSure = true;

  private Survey(Sheet sheet, Consumer<String> notes) {
    Set<String> told = new HashSet<>();
    this.sheet = sheet;
    this.notes =
        note -> {
          if (told.add(note)) {
            notes.accept(note);
          }
        };
    this.times = new TimeSurvey(sheet);
    for (int column : sheet.valueColumns()) {
      columns.put(column, new ColumnSurvey(sheet.title(column).name(), sheet.options().nulls()));
    }
    sheet
        .options()
        .types()
        .forEach((name, type) -> namedTypes.put(sheet.column("--type", name), type));
  }

  /** Reads the sheet, giving the count of rows to {@code progress} as it grows. */
  public static Survey of(Sheet sheet, Consumer<String> notes, LongConsumer progress)
      throws IOException {
    Survey survey = new Survey(sheet, notes);
    int[] indexes = survey.columns.keySet().stream().mapToInt(Integer::intValue).toArray();
    ColumnSurvey[] surveys = survey.columns.values().toArray(ColumnSurvey[]::new);
    int device = sheet.deviceColumn().orElse(-1);
    try (Body body = sheet.body(notes)) {
      while (body.next()) {
        progress.accept(++survey.rows);
        survey.add(body, indexes, surveys, device);
      }
    }
    return survey;
  }

  // The cells of a row without a time must not sway the types: it may be any stray text.
  private void add(Body body, int[] indexes, ColumnSurvey[] surveys, int device) {
    Row row = body.row();
    if (!hasTime(body)) {
      isSure = false;
      return;
    }
    hasGoodRows = true;
    boolean quotesMarkText = body.quotesMarkText();
    for (int i = 0; i < indexes.length; i++) {
      surveys[i].add(row.cell(indexes[i]), row.line(), quotesMarkText);
    }
    if (device >= 0 && devices.add(row.cell(device).text()) && devices.size() > MAX_DEVICES) {
      throw sheet.source().refusal("it passes the limit of " + MAX_DEVICES + " devices");
    }
  }

  private boolean hasTime(Body body) {
    try {
      return times.add(body.time(), body.row().line());
    } catch (BadCell e) {
      return false;
    }
  }

  /** Returns the sheet that was surveyed. */
  public Sheet sheet() {
    return sheet;
  }

  /** Returns the number of rows, good or bad. */
  public long rows() {
    return rows;
  }

  /** Returns the different cells of the device column. */
  public List<String> devices() {
    return List.copyOf(devices);
  }

  /** Returns the coarsest precision that keeps every time as it is written. */
  public TimePrecision precision() {
    return times.precision();
  }

  /** Returns whether the readers given out so far are sure to accept every row. */
  public boolean isSure() {
    return isSure;
  }

  /** Settles how times are read, or refuses if the file leaves that open. */
  public TimeReader timeReader(TimePrecision precision, ZoneId zone) {
    TimeReader reader = times.reader(precision, zone, notes);
    isSure &= reader.isInfallible();
    return reader;
  }

  /**
   * Settles how a column is read. The type is that of the existing series, else the user's, else
   * the title's, else the cells'. Empty if there is none, because the column has no value.
   */
  public Optional<ValueReader> valueReader(
      int column, Optional<DataType> existing, TimePrecision precision, ZoneId zone) {
    Title title = sheet.title(column);
    ColumnSurvey cells = cells(column);
    Optional<DataType> named = Optional.ofNullable(namedTypes.get(column));
    if (existing.isPresent() && named.isPresent() && !existing.equals(named)) {
      throw sheet
          .source()
          .refusal(
              "--type makes %s %s, but it exists as %s"
                  .formatted(shown(title.name()), named.get(), existing.get()));
    }
    Optional<DataType> given = existing.or(() -> named).or(() -> Optional.ofNullable(title.type()));
    isSure &= given.isEmpty() && sheet.options().decimal() == null;
    return given
        .or(() -> hasGoodRows ? cells.infer(marks().pointsGroup(cells), notes) : Optional.empty())
        .map(
            type -> {
              cells.report(type, notes);
              char mark = type.isNumeric() ? marks().of(cells, notes) : '.';
              return new ValueReader(sheet, column, type, mark, cells.symbol(), precision, zone);
            });
  }

  /** Returns whether a column is of numbers but for a few words, and so no name of a source. */
  public boolean hasStrayWords(int column) {
    return cells(column).hasStrayWords();
  }

  /** Returns the type that keeps a tag as it is written, unless the column has been given one. */
  public Optional<DataType> tagType(int column) {
    return namedTypes.containsKey(column) || sheet.title(column).type() != null
        ? Optional.empty()
        : Optional.of(cells(column).holdsIntegers() ? DataType.INT64 : DataType.TEXT);
  }

  /** Returns the options that would make a few of the rows be read as all of them were. */
  public String settledOptions(TimePrecision precision) {
    List<String> options = new ArrayList<>(times.settledOptions(precision));
    marks().settledOption().ifPresent(options::add);
    return String.join(" ", options).toLowerCase(Locale.ROOT);
  }

  private ColumnSurvey cells(int column) {
    ColumnSurvey cells = columns.get(column);
    if (cells == null) {
      throw new IllegalArgumentException("Column " + column + " holds no values");
    }
    return cells;
  }

  private DecimalMarks marks() {
    if (marks == null) {
      marks = new DecimalMarks(sheet, columns.values(), times.hasDottedDates());
    }
    return marks;
  }

  /** Tells the user something, unless that was done before. */
  public void note(String note) {
    notes.accept(note);
  }
}
