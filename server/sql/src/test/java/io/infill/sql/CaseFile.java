package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Runs a {@code .case} file on an empty database. A line that starts with a space continues the
 * statement above; the others start with one of these:
 *
 * <pre>
 * zone Z       the session's zone
 * set K V      a setting, from the next restart on
 * restart      closes the database and opens it again
 * &gt; statement  must succeed
 * ? query      must give the titles after =, the types after : and the rows after |
 * ! statement  must be refused, with the words after each ~ in its message
 * </pre>
 *
 * Text is quoted, and a decimal matches to six digits, or exactly if ! follows it.
 */
final class CaseFile implements AutoCloseable {
  private record Step(int line, String kind, StringBuilder text, List<String> expected) {}

  private final Path folder;
  private Settings settings = Settings.defaults();
  private ZoneId zone = ZoneOffset.UTC;
  private SqlSession session;

  CaseFile(Path folder) {
    this.folder = folder;
  }

  /** Returns what went otherwise than the lines say. */
  List<String> run(List<String> lines) {
    List<String> faults = new ArrayList<>();
    for (Step step : parse(lines)) {
      try {
        run(step);
      } catch (AssertionError | InfillException e) {
        faults.add("line " + step.line + ": " + step.text + "\n    " + e.getMessage() + "\n");
      }
    }
    return faults;
  }

  @Override
  public void close() {
    if (session != null) {
      session.database().close();
      session = null;
    }
  }

  static List<String> statements(List<String> lines) {
    return parse(lines).stream()
        .filter(step -> step.kind.length() == 1)
        .map(step -> step.text.toString())
        .toList();
  }

  /** Returns the statements of one kind, such as "?". */
  static List<String> statements(List<String> lines, String kind) {
    return parse(lines).stream()
        .filter(step -> step.kind.equals(kind))
        .map(step -> step.text.toString())
        .toList();
  }

  private static List<Step> parse(List<String> lines) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.isBlank() || line.startsWith("#")) {
        continue;
      }
      String[] parts = (line + " ").split(" ", 2);
      if (parts[0].isEmpty()) {
        steps.get(steps.size() - 1).text.append(' ').append(line.strip());
      } else if (List.of("=", ":", "|", "~").contains(parts[0])) {
        steps.get(steps.size() - 1).expected.add(line);
      } else {
        steps.add(
            new Step(i + 1, parts[0], new StringBuilder(parts[1].strip()), new ArrayList<>()));
      }
    }
    return steps;
  }

  private void run(Step step) {
    String text = step.text.toString();
    switch (step.kind) {
      case "zone" -> zone = ZoneId.of(text);
      case "set" -> settings = settings.with(text.split(" ", 2)[0], text.split(" ", 2)[1]);
      case "restart" -> close();
      case ">" -> session().execute(text).ifPresent(Answer::of);
      case "?" -> check(Answer.of(session().query(text)), step.expected);
      case "!" -> checkRefused(text, step.expected);
      default -> throw new AssertionError("Unknown directive " + step.kind);
    }
  }

  private SqlSession session() {
    if (session == null) {
      session = new SqlExecutor(Database.open(folder, settings)).newSession();
    }
    return session.setZone(zone);
  }

  private void checkRefused(String sql, List<String> mentions) {
    try {
      session().execute(sql).ifPresent(Answer::of);
    } catch (InfillException e) {
      mentions.forEach(line -> assertThat(e.getMessage()).containsIgnoringCase(line.substring(2)));
      return;
    }
    throw new AssertionError("It succeeded, but must be refused");
  }

  private void check(Answer answer, List<String> expected) {
    int row = 0;
    for (String line : expected) {
      List<String> cells =
          Arrays.stream(line.substring(2).split("\\|", -1)).map(String::strip).toList();
      if (line.startsWith("=")) {
        assertThat(answer.titles()).isEqualTo(cells);
      } else if (line.startsWith(":")) {
        assertThat(answer.columns()).map(column -> column.type().name()).isEqualTo(cells);
      } else if (row == answer.rows().size() || !matches(cells, answer.rows().get(row++))) {
        throw new AssertionError("No row " + line + " in its place among " + answer.rows());
      }
    }
    assertThat(answer.rows()).hasSize(row);
  }

  private boolean matches(List<String> wanted, List<Object> row) {
    return wanted.size() == row.size()
        && IntStream.range(0, row.size()).allMatch(i -> matches(wanted.get(i), row.get(i)));
  }

  private boolean matches(String wanted, Object value) {
    if (value instanceof String) {
      return wanted.equals("'" + value + "'");
    }
    if (!(value instanceof Number number) || !Double.isFinite(number.doubleValue())) {
      return wanted.equals(String.valueOf(value));
    }
    if (wanted.matches("\\d{4}-\\d\\d-\\d\\d.*")) {
      return value.equals(session.database().precision().ticks(instant(wanted)));
    }
    if (!wanted.matches("-?[\\d.]+([eE]-?\\d+)?!?")) {
      return false;
    }
    BigDecimal exact = new BigDecimal(wanted.replace("!", ""));
    if (wanted.matches("-?\\d+|.*!")) {
      return exact.compareTo(new BigDecimal(number.toString())) == 0;
    }
    double error = Math.abs(exact.doubleValue() - number.doubleValue());
    return error <= Math.max(1e-5, 1e-6 * Math.abs(exact.doubleValue()));
  }

  private Instant instant(String time) {
    return time.matches(".*T.*[Z+-].*")
        ? OffsetDateTime.parse(time).toInstant()
        : LocalDateTime.parse(time).atZone(zone).toInstant();
  }
}
