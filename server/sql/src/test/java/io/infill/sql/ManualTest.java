package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.text.TimeText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs the examples of a page in order, on one database. A text block shows the answer to the last
 * statement before it; in it, … stands for any value.
 */
class ManualTest extends SessionFixture {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```(sql|text)\\n(.*?)^```$");

  @ParameterizedTest
  @CsvSource({"sql.md, 15", "coming-from.md, 3", "tables.md, 3", "marks.md, 3", "gaps.md, 5"})
  void everyExampleGivesItsPrintedAnswer(String page, int moreThan) throws IOException {
    Matcher block = BLOCK.matcher(Files.readString(Path.of("../../docs", page)));
    List<List<String>> answer = List.of();
    int checked = 0;
    while (block.find()) {
      if (block.group(1).equals("text")) {
        assertPrinted(block.group(2), answer);
        answer = List.of();
        checked++;
        continue;
      }
      StatementSplitter splitter = new StatementSplitter();
      for (ScriptStatement statement : splitter.feed(block.group(2))) {
        assertThat(answer).as("an answer that the page does not show").isEmpty();
        answer = run(statement);
      }
      assertThat(splitter.isIdle()).as(block.group(2)).isTrue();
    }
    assertThat(answer).isEmpty();
    assertThat(checked).isGreaterThan(moreThan);
  }

  private static void assertPrinted(String printed, List<List<String>> answer) {
    List<String> lines = printed.lines().toList();
    assertThat(answer).as(printed).hasSameSizeAs(lines);
    for (int i = 0; i < lines.size(); i++) {
      String pattern =
          Pattern.quote(lines.get(i).replaceAll(" *\\| *", "|")).replace("…", "\\E[^|]+\\Q");
      assertThat(String.join("|", answer.get(i))).as(printed).matches(pattern);
    }
  }

  private List<List<String>> run(ScriptStatement statement) {
    try {
      return session.execute(statement).map(Answer::of).map(this::spelled).orElse(List.of());
    } catch (InfillException e) {
      return List.of(List.of(e.getMessage()));
    }
  }

  private List<List<String>> spelled(Answer answer) {
    List<List<String>> lines = new ArrayList<>(List.of(answer.titles()));
    for (List<Object> row : answer.rows()) {
      List<String> cells = new ArrayList<>();
      for (int i = 0; i < row.size(); i++) {
        cells.add(
            answer.columns().get(i).type() == DataType.TIMESTAMP
                ? TimeText.format((Long) row.get(i), database.precision(), session.zone())
                : String.valueOf(row.get(i)));
      }
      lines.add(cells);
    }
    return lines;
  }
}
