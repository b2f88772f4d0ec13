package io.infill.files.sheet;

import static io.infill.sql.shared.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.cells.Keywords;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.NumberCell.Shape;
import io.infill.files.cells.Symbols;
import io.infill.files.source.Row;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Gathers what all the cells of one column show about its type. */
final class ColumnSurvey {
  private final String name;
  private final List<String> nulls;
  private final NumberCell number = new NumberCell();
  private final Map<Shape, Sighting> shapes = new EnumMap<>(Shape.class);
  private final Sighting truths = new Sighting();
  private final Sighting missing = new Sighting();
  private final Sighting nullWords = new Sighting();
  private final Sighting padded = new Sighting();
  private final Sighting respelled = new Sighting();
  private final Sighting beyondDouble = new Sighting();
  private final Sighting beyondLong = new Sighting();
  private final Sighting withSymbol = new Sighting();
  private char symbol = Symbols.NONE;
  private long numbers;

  ColumnSurvey(String name, List<String> nulls) {
    this.name = name;
    this.nulls = nulls;
    for (Shape shape : Shape.values()) {
      shapes.put(shape, new Sighting());
    }
  }

  void add(Row.Cell cell, long line, boolean quotesMarkText) {
    if (cell.isBlank() || (!nulls.isEmpty() && nulls.contains(cell.toString()))) {
      return;
    }
    Shape shape = number.scan(cell);
    char beside = shape == Shape.NONE ? Symbols.of(cell) : Symbols.NONE;
    if (beside != Symbols.NONE) {
      shape = number.scan(Symbols.without(cell, beside));
    }
    // Numbers with different symbols, or with and without one, are not of one kind.
    if (shape != Shape.NONE && (numbers == 0 || beside == symbol)) {
      symbol = beside;
      if (beside != Symbols.NONE) {
        withSymbol.add(cell, line);
      }
      seen(shape).add(cell, line);
      addNumber(cell, line);
    } else if (Keywords.isBoolean(cell)) {
      truths.add(cell, line);
    } else if (Keywords.isMissing(cell)) {
      missing.add(cell, line);
      if (Keywords.isNull(cell) && !(quotesMarkText && cell.isQuoted())) {
        nullWords.add(cell, line);
      }
    } else {
      seen(Shape.NONE).add(cell, line);
    }
  }

  private void addNumber(Row.Cell cell, long line) {
    numbers++;
    if (number.isPadded()) {
      padded.add(cell, line);
    }
    if (number.isRespelled()) {
      respelled.add(cell, line);
    }
    if (number.exceedsDouble()) {
      beyondDouble.add(cell, line);
    }
    if (!beyondLong.any() && !number.fitsLong()) {
      beyondLong.add(cell, line);
    }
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
        && seen(Shape.PLAIN).count() == numbers
        && Stream.of(padded, respelled, beyondLong, withSymbol).noneMatch(Sighting::any);
  }

  Sighting seen(Shape shape) {
    return Objects.requireNonNull(shapes.get(shape));
  }

  /** Returns whether every cell is a number or says that there is none. */
  boolean holdsNumbers() {
    return numbers > 0 && !seen(Shape.NONE).any() && !truths.any();
  }

  /** Returns the narrowest type that loses no cell; empty if the column has no value. */
  Optional<DataType> infer(boolean pointsGroup, Consumer<String> notes) {
    if (numbers == 0 && !truths.any() && !seen(Shape.NONE).any()) {
      notes.accept("Column %s has no values, so it makes no series.".formatted(shown(name)));
      return Optional.empty();
    } else if (seen(Shape.NONE).any()) {
      boolean isSurprise = numbers + truths.count() >= seen(Shape.NONE).count();
      return text(seen(Shape.NONE), isSurprise ? notes : note -> {});
    } else if (truths.any()) {
      return numbers == 0 ? Optional.of(DataType.BOOLEAN) : text(truths, notes);
    } else if (padded.any()) {
      return text(padded, notes);
    } else if (seen(Shape.POINT_GROUPS).any() && !pointsGroup) {
      return text(seen(Shape.POINT_GROUPS), notes);
    } else if (beyondDouble.any()) {
      return beyondLong.any() ? text(beyondDouble, notes) : Optional.of(DataType.INT64);
    }
    return Optional.of(DataType.DOUBLE);
  }

  private Optional<DataType> text(Sighting cause, Consumer<String> notes) {
    notes.accept(
        ("Column %s is TEXT, to keep %s as it is. For numbers give --type %s=DOUBLE, with --null"
                + " WORD or --skip-bad-rows for the other cells.")
            .formatted(shown(name), cause, name));
    return Optional.of(DataType.TEXT);
  }

  /** Tells the user which cells a type reads otherwise than they are written. */
  void report(DataType type, Consumer<String> notes) {
    Sighting absent = type.isBytes() ? nullWords : missing;
    if (absent.any()) {
      notes.accept(
          "Column %s has no value where it says %s (%s in all)."
              .formatted(shown(name), absent, absent.count()));
    }
    if (type.isNumeric() && withSymbol.any()) {
      notes.accept("Column %s: read %s without its %s.".formatted(shown(name), withSymbol, symbol));
    }
    if (type.isNumeric() && respelled.any()) {
      notes.accept("Column %s: read %s as a number.".formatted(shown(name), respelled));
    }
  }
}
