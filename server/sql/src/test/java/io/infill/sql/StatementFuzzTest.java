package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any text gives an answer or an InfillException. To fuzz, and not only replay: {@code
 * JAZZER_FUZZ=1 mvn -pl server/sql -am test -Dtest='StatementFuzzTest#anyText'
 * -Dsurefire.failIfNoSpecifiedTests=false}.
 */
class StatementFuzzTest {
  private static final int MUTANTS = Integer.getInteger("infill.sql.mutants", 1_000);

  @TempDir static Path folder;
  private static SqlSession session;

  @BeforeAll
  static void open() {
    Settings settings =
        Settings.defaults().with("max_windows", "1000").with("query_timeout", "100ms");
    // Remote, so that no mutant of SNAPSHOT writes a folder.
    session = new SqlExecutor(Database.open(folder, settings)).newSession().setRemote(true);
  }

  @AfterAll
  static void close() {
    session.database().close();
  }

  static List<String> statements() throws IOException {
    List<String> statements = new ArrayList<>();
    for (Path file : CaseTest.files()) {
      if (!file.getParent().endsWith("random")) {
        statements.addAll(CaseFile.statements(Files.readAllLines(file)));
      }
    }
    return statements;
  }

  @MethodSource("statements")
  @FuzzTest(maxDuration = "1m")
  void anyText(String script) {
    StatementSplitter splitter = new StatementSplitter();
    List<ScriptStatement> statements = new ArrayList<>(splitter.feed(script == null ? "" : script));
    splitter.finish().ifPresent(statements::add);
    statements.forEach(StatementFuzzTest::run);
  }

  /** Swapping whole words between real statements reaches deeper than flipping bytes does. */
  @Test
  void statementsWithWordsOfOthers() throws IOException {
    List<List<String>> all =
        statements().stream().map(sql -> List.of(sql.split("(?<=[ (,])|(?=[),])"))).toList();
    SplittableRandom random = new SplittableRandom(Long.getLong("infill.sql.seed", 1));
    int answered = 0;
    for (int i = 0; i < MUTANTS; i++) {
      List<String> words = new ArrayList<>(all.get(i % all.size()));
      for (int edits = random.nextInt(3); edits > 0; edits--) {
        List<String> donor = all.get(random.nextInt(all.size()));
        String word = donor.get(random.nextInt(donor.size()));
        int at = random.nextInt(words.size());
        words.set(at, List.of("", word, word + words.get(at)).get(random.nextInt(3)));
      }
      answered += run(new ScriptStatement(String.join("", words), 1, 1)) ? 1 : 0;
    }
    assertThat(answered).isBetween(MUTANTS / 10, MUTANTS * 9 / 10);
  }

  private static boolean run(ScriptStatement statement) {
    try {
      session.execute(statement).ifPresent(Answer::of);
      return true;
    } catch (InfillException e) {
      assertThat(e.getMessage()).isNotBlank();
      assertThat(e.kind())
          .as(statement.text())
          .isNotIn(InfillException.Kind.IO, InfillException.Kind.CORRUPT);
      if (e.kind() == InfillException.Kind.SYNTAX) {
        assertThat(SyntaxError.of(e)).as(statement.text()).isPresent();
      }
      return false;
    } catch (RuntimeException e) {
      throw new AssertionError(statement.text(), e);
    }
  }
}
