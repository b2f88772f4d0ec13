package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.fill.Rows;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Runner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Any text gives an answer or an InfillException. An open result is listed and can be killed, what
 * it holds is counted, and nothing stays behind. To fuzz, and not only replay: {@code JAZZER_FUZZ=1
 * mvn -pl server/sql -am test -Dtest='StatementFuzzTest#anyText'
 * -Dsurefire.failIfNoSpecifiedTests=false}.
 */
class StatementFuzzTest {
  private static final int MUTANTS = Integer.getInteger("infill.sql.mutants", 1_000);

  @TempDir static Path folder;
  private static SqlSession session;

  @BeforeAll
  static void open() {
    Settings settings =
        Settings.defaults()
            .with("max_windows", "1000")
            .with("query_timeout", "100ms")
            .with("query_memory", "64m");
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
      Optional<Rows> result = session.execute(statement);
      if (result.isPresent()) {
        assertThat(runner().running()).as(statement.text()).hasSize(1);
        if (statement.text().hashCode() % 4 == 0) {
          kill(result.get());
        } else {
          Answer.of(result.get());
        }
      }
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
    } finally {
      assertThat(runner().running()).as(statement.text()).isEmpty();
      assertThat(runner().memoryInUse() + runner().spilled()).as(statement.text()).isZero();
    }
  }

  private static Runner runner() {
    return Fronts.inner(session).newContext().runner();
  }

  private static void kill(Rows rows) {
    session.execute("kill all queries");
    assertThat(runner().memoryInUse()).isZero();
    assertThat(assertThrows(InfillException.class, rows::next).kind())
        .isEqualTo(InfillException.Kind.CANCELLED);
  }

  /**
   * Repeats a random part of a query until it would matter, and weighs the heap under its open
   * result.
   */
  @Test
  void whatAWideStatementHoldsIsCounted() {
    WriteBatch batch = WriteBatch.create();
    for (int time = 0; time < 1_000; time += time % 100 == 50 ? 9 : 1) {
      for (int device = 0; device < 20; device++) {
        batch
            .row("root.wide.d" + device, time)
            .add("v", time % 17 * 1.5)
            .add("s", "x".repeat(200) + time);
      }
    }
    session.database().write(batch);
    List<String> items =
        List.of(
            "v",
            "*",
            "v + %d",
            "concat(s, '%d')",
            "diff(v)",
            "fill_low(v)",
            "cast(v + %d as text)");
    List<String> clauses =
        List.of(
            "",
            "where v in (0, 3)",
            "fill(previous)",
            "fill(estimate)",
            "order by time desc",
            "align by device",
            "where time >= 0 and time < 999 every 1ms fill(linear)");
    SplittableRandom random = new SplittableRandom(Long.getLong("infill.sql.seed", 1));
    int weighed = 0;
    session.setTimeout(Duration.ofSeconds(2));
    for (int round = 0; round < MUTANTS / 50; round++) {
      String item = items.get(random.nextInt(items.size()));
      String list =
          IntStream.range(0, 1 << random.nextInt(5, 10))
              .mapToObj(i -> item.replace("%d", Integer.toString(i)))
              .collect(Collectors.joining(", "));
      String rest =
          " from root.wide."
              + (random.nextBoolean() ? "* " : "d1 ")
              + clauses.get(random.nextInt(clauses.size()));
      long before = Heap.used();
      try (Rows rows = session.query("select " + list + rest)) {
        rows.next();
        long counted = runner().memoryInUse();
        assertThat(Heap.used() - before).as(item + rest).isLessThan(2 * counted + (6 << 20));
        weighed++;
      } catch (InfillException e) {
        assertThat(e.kind())
            .as(item + rest)
            .isIn(
                InfillException.Kind.LIMIT,
                InfillException.Kind.TIMEOUT,
                InfillException.Kind.UNSUPPORTED);
      }
    }
    session.setTimeout(null);
    assertThat(weighed).isGreaterThan(MUTANTS / 100);
  }
}
