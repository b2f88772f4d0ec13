package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;

import io.infill.files.cells.Keywords;
import io.infill.files.options.ReadOption;
import io.infill.files.report.Words;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers what was taken for no value, so that a code in a hundred columns gets one note. */
final class Findings {
  private static final int MAX_NOTES = 20;
  private static final int SHOWN_COLUMNS = 6;
  private static final int MAX_FLAGS = 20;

  /** What was done with a cell. */
  enum Kind {
    WORD,
    CODE,
    SUSPECT,
    NAN
  }

  private final int valueColumns;

  private record Key(Kind kind, String cell) {}

  private final Map<Key, Map<ColumnSurvey, Long>> counts = new LinkedHashMap<>();
  private final Map<Key, String> examples = new HashMap<>();

  Findings(int valueColumns) {
    this.valueColumns = valueColumns;
  }

  /** Takes the count of one column, or of one series in it. To take it twice changes nothing. */
  void add(Kind kind, String cell, String example, ColumnSurvey where, long count) {
    Key key = new Key(kind, cell);
    examples.putIfAbsent(key, example);
    counts.computeIfAbsent(key, unused -> new LinkedHashMap<>()).put(where, count);
  }

  /** Returns the flags that name the codes that were taken for no value. */
  Stream<String> codeFlags() {
    return counts.keySet().stream().filter(key -> key.kind == Kind.CODE).flatMap(this::nullFlags);
  }

  /** The same number may be a reading in another column. */
  private Stream<String> nullFlags(Key key) {
    List<String> columns =
        counts.getOrDefault(key, Map.of()).keySet().stream()
            .map(ColumnSurvey::name)
            .distinct()
            .toList();
    return columns.size() == valueColumns || columns.size() > MAX_FLAGS
        ? Stream.of(ReadOption.NULL.with(key.cell))
        : columns.stream().map(column -> ReadOption.NULL.with(column + "=" + key.cell));
  }

  void report(Consumer<String> notes) {
    List<Key> keys =
        counts.keySet().stream()
            .sorted(Comparator.comparing(key -> key.kind == Kind.WORD))
            .toList();
    keys.stream().limit(MAX_NOTES).forEach(key -> notes.accept(note(key)));
    if (keys.size() > MAX_NOTES) {
      long cells = keys.stream().skip(MAX_NOTES).mapToLong(this::total).sum();
      notes.accept(
          "... and %s like these, in %s; --keep all keeps every one."
              .formatted(
                  Words.count(keys.size() - MAX_NOTES, "more word"), Words.count(cells, "cell")));
    }
  }

  private long total(Key key) {
    return counts.getOrDefault(key, Map.of()).values().stream().mapToLong(Long::longValue).sum();
  }

  private String note(Key key) {
    Map<String, Long> byColumn = new LinkedHashMap<>();
    counts
        .getOrDefault(key, Map.of())
        .forEach((where, count) -> byColumn.merge(where.name(), count, Long::sum));
    String columns =
        byColumn.entrySet().stream()
            .limit(SHOWN_COLUMNS)
            .map(
                entry ->
                    shown(entry.getKey())
                        + (byColumn.size() > 1 ? " (" + entry.getValue() + ")" : ""))
            .collect(Collectors.joining(", "));
    String where =
        (total(key) == 1 ? "once" : Words.count(total(key), "time"))
            + " in "
            + (byColumn.size() > 1 ? "columns " : "column ")
            + columns
            + (byColumn.size() > SHOWN_COLUMNS
                ? " and " + (byColumn.size() - SHOWN_COLUMNS) + " more"
                : "");
    String example = examples.get(key);
    String keep = ReadOption.KEEP.with(key.cell);
    String drop =
        key.kind == Kind.SUSPECT
            ? nullFlags(key).collect(Collectors.joining(" "))
            : ReadOption.NULL.with(key.cell);
    if (key.cell.equals(Keywords.UNCALCULATED)) {
      return "Read a formula that was never calculated as no value, %s; to get its results, open the workbook in a spreadsheet program and save it."
          .formatted(where);
    }
    return switch (key.kind) {
      case WORD -> "Read %s as no value, %s; %s keeps it.".formatted(example, where, keep);
      case CODE ->
          "Read %s as no value, %s, since it is a usual code and no other value comes near it; %s keeps it."
              .formatted(example, where, keep);
      case SUSPECT ->
          "Kept %s, which stands %s and far outside the other values; if it means no value, give %s."
              .formatted(example, where, drop);
      case NAN ->
          "Kept %s as a value, %s; if it means no value, give %s.".formatted(example, where, drop);
    };
  }
}
