package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.options.ReadOption;
import io.infill.files.report.Words;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Meaning;
import io.infill.files.sheet.Sheet;
import io.infill.files.sheet.Title;
import io.infill.files.source.AlikeRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns that name each row's series, by their titles and by how the times repeat. */
final class KeySearch {
  private static final int MAX_CANDIDATES = 12;

  private final Sheet sheet;
  private final Optional<List<Integer>> given;
  private final Labels[] candidates;
  private final int[] others;
  private final TimeSample sample = new TimeSample();
  private double previous = Double.NaN;
  private long firstTime;
  private boolean hasSeveralTimes;

  KeySearch(Sheet sheet) {
    this.sheet = sheet;
    this.given = given(sheet);
    List<Integer> columns =
        given.orElseGet(
            () ->
                sheet.valueColumns().stream()
                    .filter(
                        column ->
                            sheet.startsWithWords(column)
                                || sheet.isText(column)
                                || meaning(column).mayName())
                    .sorted(Comparator.comparing(this::meaning))
                    .limit(MAX_CANDIDATES)
                    .toList());
    candidates = columns.stream().map(column -> new Labels(sheet, column)).toArray(Labels[]::new);
    others =
        sheet.valueColumns().stream()
            .filter(column -> !columns.contains(column))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  private static Optional<List<Integer>> given(Sheet sheet) {
    List<String> named = sheet.options().deviceColumns();
    if (named.isEmpty() || !sheet.grid().keyColumns().isEmpty()) {
      return Optional.of(sheet.grid().keyColumns()).filter(columns -> !columns.isEmpty());
    }
    return Optional.of(
        named.stream()
            .filter(name -> !name.equals("none"))
            .map(name -> sheet.column("--device-column", name))
            .distinct()
            .toList());
  }

  /**
   * Returns whether a column is IoTDB's Device, which names the series even if it never changes.
   */
  static boolean isDevice(Title title) {
    return title.type() == null && title.name().equalsIgnoreCase("device");
  }

  /** Returns whether the rows have a say in the choice. */
  boolean isOpen() {
    return given.isEmpty() && candidates.length > 0;
  }

  /** Takes a row, with a hash of its time and a number that grows with it. */
  void add(Body body, long time, double order) {
    addTime(time);
    int step = order > previous ? 1 : order < previous ? -1 : 0;
    previous = order;
    for (Labels labels : candidates) {
      labels.add(body, step);
    }
    if (sample.wants(time)) {
      addToSample(time, column -> body.cell(column).isBlank());
    }
  }

  /** Takes one of some rows that are alike, which have no labels. */
  void add(AlikeRows alike, int row, long time) {
    addTime(time);
    if (sample.wants(time)) {
      addToSample(time, column -> alike.form(column, row) == AlikeRows.EMPTY);
    }
  }

  private void addTime(long time) {
    if (!hasSeveralTimes) {
      firstTime = sample.size() == 0 ? time : firstTime;
      hasSeveralTimes = time != firstTime;
    }
  }

  /**
   * Returns whether all rows lie at one instant, and overwrite each other in spite of some keys.
   */
  boolean collapses(List<Integer> keys) {
    return !hasSeveralTimes
        && overwrites(where(labels -> keys.contains(labels.column())).toList()) > 0;
  }

  boolean hasLabels() {
    return candidates.length > 0;
  }

  private void addToSample(long time, IntPredicate isBlank) {
    long filled = others.length == 0 ? 1 : 0;
    for (int i = 0; i < others.length; i++) {
      filled |= isBlank.test(others[i]) ? 0 : 1L << i;
    }
    long[] labels = new long[candidates.length];
    for (int i = 0; i < labels.length; i++) {
      labels[i] = candidates[i].hash();
    }
    sample.add(time, filled, labels);
  }

  /** Returns the columns, in the order of the path's levels. */
  List<Integer> choose() {
    if (given.isPresent()) {
      return given.get();
    }
    List<Labels> chosen =
        new ArrayList<>(where(labels -> isDevice(sheet.title(labels.column()))).limit(1).toList());
    boolean hasDevice = !chosen.isEmpty();
    if (!hasDevice) {
      where(this::namesSeries).forEach(chosen::add);
    }
    chosen.addAll(toTellApart(chosen));
    if (!chosen.isEmpty() && !hasDevice) {
      where(
              labels ->
                  labels.count() == 1
                      && labels.mayBeNames()
                      && (labels.isText()
                          ? meaning(labels.column()).mayName()
                          : Meaning.isNumbering(sheet.title(labels.column()))))
          .forEach(chosen::add);
    }
    if (chosen.size() == sheet.valueColumns().size() && !hasDevice) {
      return List.of();
    }
    return chosen.stream()
        .map(Labels::column)
        .sorted(
            Comparator.<Integer, Boolean>comparing(column -> !isDevice(sheet.title(column)))
                .thenComparing(column -> column))
        .toList();
  }

  private boolean namesSeries(Labels labels) {
    if (labels.count() < 2 || !labels.mayBeNames()) {
      return false;
    }
    boolean leadsValue =
        IntStream.of(others)
                .anyMatch(column -> column > labels.column() && meaning(column) == Meaning.VALUE)
            || where(
                    other ->
                        other.column() > labels.column()
                            && meaning(other.column()) == Meaning.VALUE)
                .findAny()
                .isPresent();
    boolean hasValue =
        sheet.valueColumns().stream().anyMatch(column -> meaning(column) == Meaning.VALUE);
    boolean isName = labels.isText() || Meaning.isNumbering(sheet.title(labels.column()));
    return switch (meaning(labels.column())) {
      case SERIES ->
          isName
              ? labels.repeats() || (labels.isText() && hasValue)
              : labels.repeatsMuch() && (labels.restarts() || leadsValue);
      case PLACE ->
          isName
              && labels.repeats()
              && (labels.restarts() || leadsValue || (labels.repeatsMuch() && labels.alternates()));
      case UNKNOWN ->
          labels.isText()
              && labels.repeatsMuch()
              && (labels.restarts() || (leadsValue && others.length == 1));
      case REMARK, VALUE -> false;
    };
  }

  /**
   * Returns further columns that keep rows of one time apart, if many would overwrite each other.
   */
  private List<Labels> toTellApart(List<Labels> chosen) {
    int before = overwrites(chosen);
    List<Labels> all = new ArrayList<>(chosen);
    int left = before;
    while (10 * left > before) {
      int now = left;
      // Among equals the likelier title comes first.
      Optional<Labels> next =
          where(
                  labels ->
                      !all.contains(labels)
                          && labels.mayBeNames()
                          && (labels.repeats()
                              ? labels.isText() || meaning(labels.column()).mayName()
                              : meaning(labels.column()) == Meaning.SERIES))
              .filter(labels -> overwrites(with(all, labels)) < now)
              .min(
                  Comparator.<Labels, Meaning>comparing(labels -> meaning(labels.column()))
                      .thenComparingInt(labels -> overwrites(with(all, labels))));
      if (next.isEmpty()) {
        return List.of();
      }
      all.add(next.get());
      left = overwrites(all);
    }
    List<Labels> more = all.subList(chosen.size(), all.size());
    int rarest = more.stream().allMatch(labels -> meaning(labels.column()).mayName()) ? 20 : 4;
    return before * rarest >= sample.size() ? more : List.of();
  }

  /** Tells the user where rows of different sources may still go to one series. */
  void warn(List<Integer> keys, Consumer<String> notes) {
    int overwrites = overwrites(where(labels -> keys.contains(labels.column())).toList());
    if (overwrites > 0 && 4 * overwrites >= sample.size()) {
      notes.accept(
          "Many rows share a time, about %s%% of them, and only the last of each is kept. If a column tells their sources apart, name it with --device-column."
              .formatted(100 * overwrites / sample.size()));
    }
    for (Labels labels : given.isEmpty() && keys.isEmpty() ? candidates : new Labels[0]) {
      Meaning meaning = meaning(labels.column());
      boolean isName = labels.isText() || Meaning.isNumbering(sheet.title(labels.column()));
      String flag = ReadOption.DEVICE_COLUMN.with(sheet.optionName(labels.column()));
      String title = shown(sheet.title(labels.column()).name());
      if (!isName || !labels.mayBeNames()) {
        continue;
      }
      if (labels.count() == 1 && meaning == Meaning.SERIES) {
        notes.accept(
            "Column %s has only one name, which is stored as a value; %s puts it in the path."
                .formatted(title, flag));
      } else if (labels.count() > 1
          && labels.repeats()
          && (meaning.mayName()
              || (meaning == Meaning.UNKNOWN && labels.repeatsMuch() && labels.alternates()))) {
        notes.accept(
            "Column %s has %s, which are stored as values; if they name different sources, give %s."
                .formatted(title, Words.count(labels.count(), "different name"), flag));
      }
    }
  }

  private static List<Labels> with(List<Labels> some, Labels more) {
    return Stream.concat(some.stream(), Stream.of(more)).toList();
  }

  private int overwrites(List<Labels> keys) {
    return sample.overwrites(keys.stream().map(List.of(candidates)::indexOf).toList());
  }

  private Stream<Labels> where(Predicate<Labels> test) {
    return Arrays.stream(candidates).filter(test);
  }

  private Meaning meaning(int column) {
    return Meaning.of(sheet.title(column));
  }
}
