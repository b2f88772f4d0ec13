package io.infill.cli.files;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.files.report.Words;
import io.infill.files.store.Stored;
import io.infill.fill.Rows;
import io.infill.fill.SeriesMarks;
import io.infill.fill.text.TimeText;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import picocli.CommandLine.Option;

/** Sets a file's bad values aside before it is filled, and says which. Use as a mixin. */
final class BadValues {
  private static final int SHOWN_VALUES = 3;

  @Option(
      names = "--bad",
      paramLabel = "[COLUMNS:]CONDITION",
      description =
          "Fill over the values for which a condition of SQL holds, such as \"temp < -50 or spike(temp)\". They are those of the columns that it names, or of the ones before a colon; * is all. May be repeated.")
  private List<String> conditions = new ArrayList<>();

  void setAside(FileArguments.Loaded file, ZoneId zone, Consumer<String> notes) {
    if (conditions.isEmpty()) {
      return;
    }
    Map<String, List<Series>> byColumn = new LinkedHashMap<>();
    for (Series series : file.series().keySet()) {
      byColumn.computeIfAbsent(series.measurement(), unused -> new ArrayList<>()).add(series);
    }
    SqlSession session = new SqlExecutor(file.database()).newSession().setZone(zone);
    for (String condition : conditions) {
      try {
        BadCondition.parts(condition, byColumn.keySet())
            .forEach(part -> session.update(statement(part.columns(), part.test())));
      } catch (InfillException e) {
        throw new InfillException(
            e.kind(),
            "--bad %s: %s. The columns are %s"
                .formatted(
                    shown(condition), reasonOf(e), Words.some(List.copyOf(byColumn.keySet()))),
            e);
      }
    }
    List<String> lines =
        byColumn.entrySet().stream()
            .map(column -> describe(file, column.getKey(), column.getValue(), zone))
            .filter(line -> !line.isEmpty())
            .toList();
    (lines.isEmpty() ? List.of("No value meets --bad, so none was set aside.") : lines)
        .forEach(notes);
  }

  private static String statement(Set<String> columns, String test) {
    return columns.stream()
            .map(column -> "root.**." + Stored.name(column))
            .collect(Collectors.joining(", ", "MARK ", " BAD WHERE "))
        + test;
  }

  /** A place in our own statement would mean nothing to the user. */
  private static String reasonOf(InfillException failure) {
    return String.valueOf(failure.getMessage())
        .replaceFirst(" ?\\(?(at )?line \\d+, column \\d+\\)?", "")
        .replaceFirst("\\.$", "");
  }

  /** Returns what was set aside of a column, or an empty text. */
  private static String describe(
      FileArguments.Loaded file, String column, List<Series> series, ZoneId zone) {
    List<String> first = new ArrayList<>();
    long[] count = {0};
    try (Rows rows = new SeriesMarks(file.database()).bad(series)) {
      Stored.forEach(
          rows,
          (batch, row) -> {
            if (count[0]++ < SHOWN_VALUES) {
              Series own = file.database().series(batch.column(0).getString(row));
              first.add(
                  (own.type().isBytes()
                          ? shown(batch.column(2).getString(row))
                          : batch.column(2).getString(row))
                      + (series.size() > 1
                          ? " in " + shown(file.series().getOrDefault(own, column))
                          : "")
                      + " at "
                      + TimeText.format(
                          batch.column(1).getLong(row), file.database().precision(), zone));
            }
          });
    }
    return count[0] == 0
        ? ""
        : "Set aside %s of %s: %s%s."
            .formatted(
                Words.count(count[0], "bad value"),
                shown(column),
                String.join(", ", first),
                count[0] > first.size() ? " and others" : "");
  }
}
