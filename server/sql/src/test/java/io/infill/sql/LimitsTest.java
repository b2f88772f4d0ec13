package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException.Kind;
import io.infill.sql.syntax.Tokens;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Statements as large as real use makes them run, and larger ones are refused. */
class LimitsTest extends SessionFixture {
  private static String joined(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  private void insert(int rows) {
    String values = joined(rows, ", ", i -> "(" + 2 * i + ", " + i + ", 'v" + i + "')");
    session.execute("insert into root.a.d(time, s, t) values " + values);
  }

  @Test
  void takesAHundredThousandRowsAndInstants() {
    insert(100_000);
    String odd = joined(100_000, ", ", i -> Integer.toString(2 * i + 1));
    List<List<Object>> filled =
        rows("select s from root.a.d where time in (" + odd + ") fill(linear)");
    assertThat(filled).hasSize(100_000);
    assertThat(filled.get(99_998)).containsExactly(199_997L, 99_998.5);
    assertThat(cell("select count(s) from root.a.d where s in (" + odd + ")")).isEqualTo(50_000L);
    assertThat(cell("select count(s) from root.a.d where time not in (0, " + odd + ")"))
        .isEqualTo(99_999L);
  }

  @Test
  void takesTenThousandAlternatives() {
    insert(100);
    String ranges =
        joined(10_000, " or ", i -> "(time >= " + 4 * i + " and time < " + (4 * i + 1) + ")");
    assertThat(cell("select count(s) from root.a.d where " + ranges)).isEqualTo(50L);
    String values = joined(10_000, " or ", i -> "s = " + 10 * i);
    assertThat(cell("select count(s) from root.a.d where " + values)).isEqualTo(10L);
    assertThat(cell("select count(s) from root.a.d where " + "not ".repeat(50_001) + "s > 0"))
        .isEqualTo(1L);
  }

  @Test
  void takesTenThousandColumns() {
    String names = joined(10_000, ", ", i -> "s" + i);
    session.execute(
        "insert into root.a.d(time, "
            + names
            + ") values ("
            + joined(10_001, ", ", Integer::toString)
            + ")");
    assertThat(cell("select " + names + " from root.a.d")).isEqualTo(10_000.0);
    assertThat(rows("select last * from root.a.d")).hasSize(10_000);
    assertThat(rows("show timeseries")).hasSize(10_000);
  }

  @Test
  void nestsUpToTheLimit() {
    insert(3);
    String select = "select s from root.a.d where ";
    int depth = Tokens.MAX_DEPTH;
    String deep =
        joined(depth, "", i -> i % 2 == 0 ? "not (s > 5 or " : "not (s < 5 and ")
            + "s = 1"
            + ")".repeat(depth);
    assertThat(rows(select + deep)).containsExactly(List.of(2L, 1.0));
    assertThat(refusal(Kind.LIMIT, select + "(" + deep + ")")).hasMessageContaining("256 nested");
    refusal(Kind.LIMIT, select + "(".repeat(1_000_000));
    refusal(Kind.LIMIT, "select " + "avg(".repeat(100_000));
    refusal(Kind.SYNTAX, select + "s in " + "(".repeat(100_000) + ")".repeat(100_000));
  }

  @Test
  void takesTokensUpToTheLimit() {
    insert(3);
    String select = "select s from root.a.d where time = 2";
    int alternatives = (Tokens.MAX_TOKENS - 8) / 4;
    assertThat(rows(select + " or time = 2".repeat(alternatives))).hasSize(1);
    assertThat(refusal(Kind.LIMIT, select + " or time = 2".repeat(alternatives + 1)))
        .hasMessageContaining("tokens");
  }

  @Test
  void refusesWhatIsTooLong() {
    assertThat(refusal(Kind.LIMIT, "flush" + " ".repeat(SqlExecutor.MAX_STATEMENT_LENGTH)))
        .hasMessageContaining("characters");
    refusal(Kind.LIMIT, "select s from root.a.d fill(" + "9".repeat(1_000_000) + ")");
    refusal(Kind.LIMIT, "select s from root" + ".a".repeat(100_000));
    assertThat(refusal(Kind.SYNTAX, "x".repeat(1_000_000)).getMessage()).hasSizeLessThan(500);
  }
}
