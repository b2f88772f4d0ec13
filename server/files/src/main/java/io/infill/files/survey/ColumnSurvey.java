package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.cells.Keywords;
import io.infill.files.cells.Marks;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.NumberCell.Shape;
import io.infill.files.cells.Symbols;
import io.infill.files.options.ReadOption;
import io.infill.files.sheet.Title;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.Row;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Gathers what all the cells of one column show about its type. */
final class ColumnSurvey {
  private static final int MAX_WORDS = 32;
  private static final Pattern LIST =
      Pattern.compile("(?:[5-9]\\d|[1-9]\\d\\d)(?:,[1-9]\\d\\d){2,}+");
  private static final Pattern GLUED =
      Pattern.compile(
          "[-+]?\\d++(?:[.,]\\d++)?+(?: [^\\d\\s]{1,6}+|°\\p{L}?|(?<=[.,]\\d{1,9})[^\\d\\s]{1,6}+)|[^\\s,;|]*+(?:[,;|\\t][-+]?[\\d.]++)++");
  private static final int LONGEST_GLUED = 200;

  /** Whether the file lets points, and commas, group the thousands of a column. */
  record Grouping(boolean points, boolean commas) {}

  private final String name;
  private final boolean isPlain;
  private final boolean isCoordinate;
  private final Absence absence;
  private final NumberCell number;
  private final Sighting[] shapes = new Sighting[Shape.values().length];
  private final Extremes extremes = new Extremes();
  private final Map<String, Sighting> absent = new LinkedHashMap<>();
  private @Nullable Extremes unsurePoints;
  private @Nullable Extremes unsureCommas;
  private final Sighting statuses = new Sighting();
  private final Sighting nans = new Sighting();
  private final Sighting truths = new Sighting();

  private final Sighting nullWords = new Sighting();
  private final Sighting padded = new Sighting();
  private final Sighting respelled = new Sighting();
  private final Sighting beyondDouble = new Sighting();

  private final Sighting withSymbol = new Sighting();
  private final Sighting marked = new Sighting();
  private final Sighting lists = new Sighting();
  private long levels;
  private boolean areWordsGlued = true;
  private char symbol = Symbols.NONE;
  private long numbers;
  private boolean isBeyondLong;

  /** The surveys of one file share the reader of numbers. */
  ColumnSurvey(Title title, Absence absence, NumberCell number) {
    this.name = title.name();
    this.isPlain = title.type() == null;
    this.absence = absence;
    this.isCoordinate = title.namesCoordinate();
    this.number = number;
    Arrays.setAll(shapes, unused -> new Sighting());
  }

  void add(Row.Cell cell, long line, boolean quotesMarkText) {
    if (cell.isBlank() || (absence.hasNulls() && absence.isNull(cell, number))) {
      return;
    }
    Shape shape = number.scan(cell);
    if (shape != Shape.NONE && symbol == Symbols.NONE) {
      addNumber(shape, cell, line);
    } else {
      addOther(shape, cell, line, quotesMarkText);
    }
  }

  private void addOther(Shape bare, Row.Cell cell, long line, boolean quotesMarkText) {
    char beside = bare == Shape.NONE ? Symbols.of(cell) : Symbols.NONE;
    Shape shape = beside == Symbols.NONE ? Shape.NONE : number.scan(Symbols.without(cell, beside));
    Row.Cell unmarked =
        isPlain && symbol == Symbols.NONE ? Marks.without(cell, isCoordinate) : null;
    // Numbers with different symbols, or with and without one, are not of one kind.
    if (shape != Shape.NONE && (numbers == 0 || beside == symbol)) {
      symbol = beside;
      withSymbol.add(cell, line);
      addNumber(shape, cell, line);
    } else if (unmarked != null && number.scan(unmarked) != Shape.NONE) {
      marked.add(cell, line);
      addNumber(number.scan(unmarked), cell, line);
    } else if (Keywords.isBoolean(cell)) {
      truths.add(cell, line);
    } else if (absence.isMissing(cell)) {
      addAbsent(cell, line);
      if (Keywords.isNull(cell) && !(quotesMarkText && cell.isQuoted())) {
        nullWords.add(cell, line);
      }
    } else if (isPlain && seen(Shape.NONE).count() < MAX_WORDS && absence.isStatus(cell)) {
      addAbsent(cell, line);
      statuses.add(cell, line);
      levels += Keywords.isLevel(cell) ? 1 : 0;
    } else {
      areWordsGlued =
          areWordsGlued
              && cell.end() - cell.start() <= LONGEST_GLUED
              && GLUED.matcher(cell.toString()).matches();
      seen(Shape.NONE).add(cell, line);
    }
  }

  // A status may hold a code or a time, so that no two are alike.
  private void addAbsent(Row.Cell cell, long line) {
    String word = cell.toString();
    absent
        .computeIfAbsent(
            absent.size() < MAX_WORDS || absent.containsKey(word) ? word : "all",
            unused -> new Sighting())
        .add(cell, line);
  }

  private void addNumber(Shape shape, Row.Cell cell, long line) {
    numbers++;
    seen(shape).add(cell, line);
    double value = number.toDouble();
    isBeyondLong =
        isBeyondLong || !(number.fitsLong() || (Double.isNaN(value) && absence.dropsNan()));
    if (!number.isOrdinary()) {
      addUnusual(cell, line, value);
    }
    if (Double.isFinite(value)) {
      extremes(shape).add(value);
    }
  }

  private void addUnusual(Row.Cell cell, long line, double value) {
    if (number.isPadded()) {
      padded.add(cell, line);
    }
    if (number.isRespelled()) {
      respelled.add(cell, line);
      if (cell.isQuoted() && LIST.matcher(cell.toString()).matches()) {
        lists.add(cell, line);
      }
    }
    if (number.exceedsDouble()) {
      beyondDouble.add(cell, line);
    }
    if (Double.isNaN(value)) {
      nans.add(cell, line);
    }
  }

  /** Lets rows in bulk have the forms of numbers that this column has shown. */
  void allow(AlikeRows alike, int column) {
    boolean hasPoints = seen(Shape.POINT).any() || seen(Shape.UNSURE_POINT).any();
    int forms =
        (seen(Shape.PLAIN).any() ? AlikeRows.WHOLE : 0)
            | (seen(hasPoints ? Shape.POINT : Shape.COMMA).any() ? AlikeRows.DECIMAL : 0)
            | (seen(hasPoints ? Shape.UNSURE_POINT : Shape.UNSURE_COMMA).any()
                ? AlikeRows.UNSURE
                : 0);
    alike.allow(column, symbol == Symbols.NONE ? forms : AlikeRows.EMPTY, hasPoints ? '.' : ',');
  }

  void add(AlikeRows alike, int column) {
    boolean hasPoints = seen(Shape.POINT).any() || seen(Shape.UNSURE_POINT).any();
    boolean hasNulls = absence.hasNulls();
    for (int row = 0; row < alike.size(); row++) {
      int form = alike.form(column, row);
      double value = alike.value(column, row);
      if (form != AlikeRows.EMPTY && !(hasNulls && absence.isNull(value))) {
        numbers++;
        isBeyondLong = isBeyondLong || value != Math.rint(value) || Math.abs(value) >= 1e15;
        (form == AlikeRows.UNSURE
                ? extremes(hasPoints ? Shape.UNSURE_POINT : Shape.UNSURE_COMMA)
                : extremes)
            .add(value);
      }
    }
  }

  /** Whether 9.999 is about ten or ten thousand is only known in the end. */
  private Extremes extremes(Shape shape) {
    if (shape == Shape.UNSURE_POINT) {
      if (unsurePoints == null) {
        unsurePoints = new Extremes();
      }
      return unsurePoints;
    } else if (shape == Shape.UNSURE_COMMA) {
      if (unsureCommas == null) {
        unsureCommas = new Extremes();
      }
      return unsureCommas;
    }
    return extremes;
  }

  /** Judges the column's lowest and highest numbers. An export's are all values. */
  Outliers outliers(char decimalMark, boolean takesNines) {
    return isPlain
        ? Outliers.of(
            counts(decimalMark), takesNines ? nines(decimalMark) : Optional.empty(), absence::keeps)
        : Outliers.NONE;
  }

  private Optional<Double> nines(char decimalMark) {
    boolean hasDecimals =
        Stream.of(Shape.POINT, Shape.COMMA, Shape.UNSURE_POINT, Shape.UNSURE_COMMA)
            .anyMatch(shape -> seen(shape).any());
    return Outliers.nines(counts(decimalMark), hasDecimals);
  }

  /** Returns how much speaks for nines meaning no value: 2 if they repeat beside readings. */
  int signsOfNines() {
    Map<Double, Long> counts = counts('.');
    return nines('.')
        .map(code -> counts.size() > 1 && counts.getOrDefault(code, 0L) > 1 ? 2 : 1)
        .orElse(0);
  }

  private Map<Double, Long> counts(char decimalMark) {
    Map<Double, Long> counts = new HashMap<>();
    extremes.addTo(counts, false);
    if (unsurePoints != null) {
      unsurePoints.addTo(counts, decimalMark != '.');
    }
    if (unsureCommas != null) {
      unsureCommas.addTo(counts, decimalMark != ',');
    }
    counts.keySet().removeIf(absence::isNull);
    return counts;
  }

  /** Returns whether each cell with several commas could be a list, such as "204,205,204". */
  boolean mayHoldLists() {
    return lists.any() && lists.count() == respelled.count();
  }

  /** Returns whether a cell has thousands marks that cannot be the commas of a list. */
  boolean groupsThousands() {
    return respelled.count() > lists.count() && largest() >= 1000;
  }

  /** Returns the largest size of the numbers whose mark is sure. */
  double largest() {
    return extremes.largest();
  }

  /** Returns the first word, if every word is a number that has a unit or further cells on it. */
  Optional<Sighting> gluedWord() {
    return Optional.of(seen(Shape.NONE)).filter(words -> areWordsGlued && words.any());
  }

  /** Returns whether the cells are such as High and Low, with no number that they could qualify. */
  boolean holdsLevels() {
    return levels > 0 && !hasValues();
  }

  Absence absence() {
    return absence;
  }

  /** Returns whether every cell is blank or named by --null. */
  boolean isEmpty() {
    return !hasValues() && !hasWords() && absent.isEmpty();
  }

  /** Returns whether any cell is a number or a truth value. */
  boolean hasValues() {
    return numbers > 0 || truths.any();
  }

  /** Returns whether any cell is a word that does not say that there is no value. */
  boolean hasWords() {
    return seen(Shape.NONE).any();
  }

  /** Returns whether every cell fits a type that the file's format gives the column. */
  boolean surelyFits(DataType type) {
    boolean isReal = type == DataType.DOUBLE || type == DataType.FLOAT;
    return holdsNumbers() && type.isNumeric() && !(isReal ? beyondDouble.any() : isBeyondLong);
  }

  String name() {
    return name;
  }

  /** Returns the symbol beside each number, or {@link Symbols#NONE}. */
  char symbol() {
    return symbol;
  }

  /** Returns whether the column is of numbers but for a few words. */
  boolean hasStrayWords() {
    return seen(Shape.NONE).any() && numbers >= seen(Shape.NONE).count();
  }

  /** Returns whether each cell is an integer that prints as it is written. */
  boolean holdsIntegers() {
    return holdsNumbers()
        && Arrays.stream(Shape.values())
            .allMatch(shape -> shape == Shape.PLAIN || !seen(shape).any())
        && !isBeyondLong
        && Stream.of(padded, respelled, withSymbol, marked).noneMatch(Sighting::any);
  }

  @SuppressWarnings("EnumOrdinal") // An EnumMap would check the key's class for each cell.
  Sighting seen(Shape shape) {
    return shapes[shape.ordinal()];
  }

  /** Returns whether every cell is a number or says that there is none. */
  boolean holdsNumbers() {
    return numbers > 0 && !seen(Shape.NONE).any() && !truths.any();
  }

  /** Returns the narrowest type that loses no cell; empty if the column has no value. */
  Optional<DataType> infer(Grouping grouping, Consumer<Sighting> surprise) {
    if (!hasValues()) {
      return hasWords() || statuses.any() ? Optional.of(DataType.TEXT) : Optional.empty();
    } else if (hasWords()) {
      return text(
          seen(Shape.NONE),
          numbers + truths.count() >= seen(Shape.NONE).count() ? surprise : cause -> {});
    } else if (truths.any()) {
      return numbers == 0 ? Optional.of(DataType.BOOLEAN) : text(truths, surprise);
    } else if (padded.any()) {
      return text(padded, surprise);
    } else if (seen(Shape.POINT_GROUPS).any() && !grouping.points) {
      return text(seen(Shape.POINT_GROUPS), surprise);
    } else if (lists.any() && !grouping.commas) {
      return text(lists, surprise);
    } else if (beyondDouble.any()) {
      return isBeyondLong ? text(beyondDouble, surprise) : Optional.of(DataType.INT64);
    }
    return Optional.of(DataType.DOUBLE);
  }

  private static Optional<DataType> text(Sighting cause, Consumer<Sighting> surprise) {
    surprise.accept(cause);
    return Optional.of(DataType.TEXT);
  }

  /** Lists the cells that give a series of some type no value, and those that perhaps should. */
  void list(DataType type, Outliers outliers, Findings findings) {
    if (type.isBytes()) {
      if (nullWords.any()) {
        findings.add(
            Findings.Kind.WORD, nullWords.cell(), nullWords.toString(), this, nullWords.count());
      }
      return;
    }
    absent.forEach(
        (word, seen) ->
            findings.add(Findings.Kind.WORD, word, seen.toString(), this, seen.count()));
    if (nans.any() && (absence.dropsNan() || (isPlain && !absence.keeps("nan")))) {
      findings.add(
          absence.dropsNan() ? Findings.Kind.WORD : Findings.Kind.NAN,
          nans.cell(),
          nans.toString(),
          this,
          nans.count());
    }
    outliers
        .codes()
        .forEach(
            (code, count) ->
                findings.add(
                    Findings.Kind.CODE, Outliers.spell(code), Outliers.spell(code), this, count));
    outliers
        .suspects()
        .forEach(
            (code, count) ->
                findings.add(
                    Findings.Kind.SUSPECT,
                    Outliers.spell(code),
                    Outliers.spell(code),
                    this,
                    count));
  }

  /** Tells the user which cells a type reads otherwise than they are written. */
  void report(DataType type, Consumer<String> notes) {
    if (type.isNumeric() && withSymbol.any()) {
      notes.accept("Column %s: read %s without its %s.".formatted(shown(name), withSymbol, symbol));
    }
    if (type.isNumeric() && marked.any()) {
      notes.accept(
          "Column %s: read %s as a number, %s; %s keeps such cells as they are."
              .formatted(
                  shown(name),
                  marked,
                  marked.cell().matches(".*[NSEW].*")
                      ? "with S and W below zero"
                      : "without the mark of its footnote",
                  ReadOption.TYPE.with(name + "=TEXT")));
    }
    if (type.isNumeric() && respelled.any()) {
      notes.accept("Column %s: read %s as a number.".formatted(shown(name), respelled));
    }
  }
}
