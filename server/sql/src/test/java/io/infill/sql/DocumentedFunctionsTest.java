package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Every function that the manual names, or that SHOW FUNCTIONS lists, has an answer in
 * cases/functions. Where paths or tables lack it, a case shows the refusal.
 */
class DocumentedFunctionsTest extends SessionFixture {
  private static final List<String> PAGES =
      List.of("sql.md", "tables.md", "sensors.md", "coming-from.md");

  /** Words of the manual that stand before a bracket, and are syntax or placeholders. */
  private static final Set<String> NO_FUNCTIONS = Set.of("f", "device", "path");

  @Test
  void eachIsCalledOnPathsAndOnTables() throws IOException {
    Set<String> functions = documented();
    rows("show functions").forEach(row -> functions.add(lower((String) row.get(0))));
    List<String> answered = statements("?");
    List<String> all = new ArrayList<>(answered);
    all.addAll(statements("!"));
    List<String> onPaths = all.stream().filter(sql -> sql.contains(" from root.")).toList();
    all.removeAll(onPaths);
    assertThat(uncalled(functions, answered)).as("without an answer").isEmpty();
    assertThat(uncalled(functions, onPaths)).as("not called on paths").isEmpty();
    assertThat(uncalled(functions, all)).as("not called on tables").isEmpty();
  }

  @Test
  void theManualIsReadInEachOfItsSpellings() {
    String page =
        """
        Also `one(x)`, but not `word` or `FILL(LINEAR)`.

        | Function | Notes |
        |---|---|
        | `two three`, `FOUR(x [, y])`, `bit_and`, `_or` | gives `null` |

        | `f(…) OVER (…)` | f is `five` or `six(x)` |
        | `word` | in another table |
        """;
    assertThat(namedIn(page))
        .containsOnly("one", "two", "three", "four", "bit_and", "bit_or", "five", "six");
    assertThat(uncalled(Set.of("sin", "asin"), List.of("select asin(x) as sin")))
        .containsOnly("sin");
  }

  private static Set<String> documented() throws IOException {
    Set<String> names = new TreeSet<>();
    for (String page : PAGES) {
      names.addAll(namedIn(Files.readString(Path.of("../../docs", page))));
    }
    assertThat(names).contains("cbrt", "bitwise_xor", "ntile", "ts_last_value", "estimate");
    return names;
  }

  /** Takes calls in lower case anywhere, and bare names from the lists of functions. */
  private static Set<String> namedIn(String page) {
    Set<String> names = new TreeSet<>(find("(?<!`)`([a-z][a-z0-9_]*)\\(", page));
    boolean inFunctions = false;
    for (String line : page.lines().toList()) {
      inFunctions = line.startsWith("| Function |") || (inFunctions && line.startsWith("|"));
      if (line.contains(" OVER (") && line.startsWith("| `f(")) {
        names.addAll(find("`(\\w+)[`(]", line));
      } else if (inFunctions && line.startsWith("| `")) {
        String family = "";
        for (String code : find("`([^`(]+)[^`]*`", line.split(" \\| ", -1)[0])) {
          for (String name : lower(code).split(" ", -1)) {
            family = name.indexOf('_') > 0 ? name.substring(0, name.indexOf('_')) : family;
            names.add(name.startsWith("_") ? family + name : name);
          }
        }
      }
    }
    names.removeAll(NO_FUNCTIONS);
    return names;
  }

  private static List<String> statements(String kind) throws IOException {
    List<String> statements = new ArrayList<>();
    for (Path file : CaseTest.files()) {
      if (file.getParent().endsWith("functions")) {
        statements.addAll(CaseFile.statements(Files.readAllLines(file), kind));
      }
    }
    return statements;
  }

  private static Set<String> uncalled(Set<String> functions, List<String> statements) {
    Set<String> left = new TreeSet<>(functions);
    statements.forEach(sql -> find("(\\w+)\\(", lower(sql)).forEach(left::remove));
    return left;
  }

  private static List<String> find(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }
}
