package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.Keywords;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.NumberCell.Shape;
import io.infill.files.options.ReadOption;
import io.infill.files.options.ReadOptions;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the user and the kind of file say about cells that hold no value. */
final class Absence {
  private final Set<String> nulls;
  private final Set<String> kept;
  private final List<BigDecimal> nullNumbers;
  private final double[] nullValues;
  private final List<BigDecimal> keptNumbers;
  private final boolean namesNan;
  private final boolean dropsNan;

  /** Knows the words of --off as its only nulls. */
  private final @Nullable Absence off;

  private Absence(
      Sheet sheet, List<String> nullWords, List<String> offWords, List<String> keptWords) {
    ReadOptions options = sheet.options();
    nulls = Stream.concat(nullWords.stream(), offWords.stream()).collect(Collectors.toSet());
    off = offWords.isEmpty() ? null : new Absence(sheet, offWords, List.of(), keptWords);
    kept =
        keptWords.stream().map(word -> word.toLowerCase(Locale.ROOT)).collect(Collectors.toSet());
    nullNumbers = numbers(nulls);
    nullValues = nullNumbers.stream().mapToDouble(BigDecimal::doubleValue).toArray();
    keptNumbers = numbers(kept);
    namesNan = nulls.stream().anyMatch("nan"::equalsIgnoreCase);
    dropsNan = namesNan || ((sheet.isCampbell() || options.isNanHole()) && !keeps("nan"));
  }

  /** Returns what holds for each column. A word such as wind=99 holds for one. */
  static IntFunction<Absence> of(Sheet sheet, Consumer<String> notes) {
    List<String> nulls = sheet.options().nulls();
    List<String> kept = sheet.options().kept();
    Map<Integer, List<String>> ownNulls = byColumn(sheet, ReadOption.NULL, nulls, notes);
    Map<Integer, List<String>> ownKept = byColumn(sheet, ReadOption.KEEP, kept, notes);
    List<String> offs = sheet.options().offs();
    Map<Integer, List<String>> ownOffs = byColumn(sheet, ReadOption.OFF, offs, notes);
    Absence shared = new Absence(sheet, nulls, offs, kept);
    Map<Integer, Absence> own = new HashMap<>();
    Stream.of(ownNulls, ownOffs, ownKept)
        .flatMap(words -> words.keySet().stream())
        .forEach(
            column ->
                own.put(
                    column,
                    new Absence(
                        sheet,
                        ownNulls.getOrDefault(column, nulls),
                        ownOffs.getOrDefault(column, offs),
                        ownKept.getOrDefault(column, kept))));
    return column -> own.getOrDefault(column, shared);
  }

  private static Map<Integer, List<String>> byColumn(
      Sheet sheet, ReadOption option, List<String> words, Consumer<String> notes) {
    Map<Integer, List<String>> own = new HashMap<>();
    for (String word : words) {
      int equals = word.lastIndexOf('=');
      if (equals > 0) {
        String name = word.substring(0, equals);
        sheet
            .findColumn(name)
            .ifPresentOrElse(
                column ->
                    own.computeIfAbsent(column, unused -> new ArrayList<>(words))
                        .add(word.substring(equals + 1)),
                () ->
                    notes.accept(
                        "No column of values is called %s, so %s names a whole cell."
                            .formatted(shown(name), option.with(word))));
      }
    }
    return own;
  }

  private static List<BigDecimal> numbers(Set<String> words) {
    NumberCell number = new NumberCell();
    List<BigDecimal> numbers = new ArrayList<>();
    for (String word : words) {
      if (number.scan(Row.cellOf(word)) != Shape.NONE && !number.isSpecial()) {
        numbers.add(number.toDecimal());
      }
    }
    return numbers;
  }

  /** Returns the rules by which a cell means that its series is off, if --off was given. */
  @Nullable Absence off() {
    return off;
  }

  /** Returns whether --null or --off was given at all. */
  boolean hasNulls() {
    return !nulls.isEmpty();
  }

  /**
   * Returns whether --null names a cell as it is written, or a number that needs no decimal mark
   * settled.
   */
  boolean isNull(Row.Cell cell, NumberCell number) {
    Shape shape = number.scan(cell);
    return (shape != Shape.NONE
            && shape != Shape.UNSURE_POINT
            && shape != Shape.UNSURE_COMMA
            && isNull(number))
        || nulls.stream().anyMatch(cell::is);
  }

  /** Returns whether --null names a number, however it is spelled. */
  boolean isNull(NumberCell number) {
    double value = number.toDouble();
    if (number.isSpecial()) {
      return namesNan && Double.isNaN(value);
    }
    return isNull(value)
        && (!number.exceedsDouble()
            || nullNumbers.stream().anyMatch(named -> named.compareTo(number.toDecimal()) == 0));
  }

  boolean isNull(double value) {
    for (double named : nullValues) {
      if (named == value) {
        return true;
      }
    }
    return false;
  }

  boolean dropsNan() {
    return dropsNan;
  }

  /**
   * Returns whether a cell among numbers says that there is none, in a word that every program
   * knows.
   */
  boolean isMissing(Row.Cell cell) {
    return Keywords.isMissing(cell) && !keeps(cell.toString());
  }

  /** Returns whether a cell among numbers tells why there is none. */
  boolean isStatus(Row.Cell cell) {
    return Keywords.isStatus(cell) && !keeps(cell.toString());
  }

  boolean keeps(String word) {
    return !kept.isEmpty()
        && (kept.contains("all") || kept.contains(word.toLowerCase(Locale.ROOT)));
  }

  boolean keeps(double value) {
    return kept.contains("all")
        || keptNumbers.stream().anyMatch(number -> number.doubleValue() == value);
  }
}
