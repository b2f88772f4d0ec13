package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StatementSplitterTest {
  private static final String SCRIPT =
      """
      -- it's a comment; really
      flush; ;
        /* a;
      b **/ select `a;``b`, ';''', "-- ;" -- c;
       from root.a /*;*/ ;- 1;/;
      merge -- no end""";
  private static final List<ScriptStatement> STATEMENTS =
      List.of(
          new ScriptStatement("flush", 2, 1),
          new ScriptStatement("select `a;``b`, ';''', \"-- ;\" -- c;\n from root.a /*;*/", 4, 7),
          new ScriptStatement("- 1", 5, 21),
          new ScriptStatement("/", 5, 25),
          new ScriptStatement("merge -- no end", 6, 1));

  @Test
  void splitsAlikeHoweverTheTextArrives() {
    for (int size = 1; size <= SCRIPT.length(); size++) {
      StatementSplitter splitter = new StatementSplitter();
      List<ScriptStatement> found = new ArrayList<>();
      for (int at = 0; at < SCRIPT.length(); at += size) {
        found.addAll(splitter.feed(SCRIPT.substring(at, Math.min(SCRIPT.length(), at + size))));
      }
      splitter.finish().ifPresent(found::add);
      assertThat(found).isEqualTo(STATEMENTS);
    }
  }

  @Test
  void handsOverAStatementAtItsSemicolon() {
    StatementSplitter splitter = new StatementSplitter();
    assertThat(splitter.feed((char) 0xFEFF + "flush")).isEmpty();
    assertThat(splitter.isIdle()).isFalse();
    assertThat(splitter.feed(";")).containsExactly(new ScriptStatement("flush", 1, 1));
    assertThat(splitter.feed(" -- done")).isEmpty();
    assertThat(splitter.isIdle()).isTrue();
    assertThat(splitter.finish()).isEmpty();
  }

  @Test
  void anOpenCommentIsNotLost() {
    StatementSplitter splitter = new StatementSplitter();
    assertThat(splitter.feed("/* flush;")).isEmpty();
    assertThat(splitter.finish()).hasValue(new ScriptStatement("/* flush;", 1, 1));
  }

  @Test
  void aCutStatementStaysTooLong() {
    StatementSplitter splitter = new StatementSplitter();
    splitter.feed("delete from root.a.d.s");
    splitter.feed(" ".repeat(SqlExecutor.MAX_STATEMENT_LENGTH));
    List<ScriptStatement> found = splitter.feed("where time = 1; flush;");
    assertThat(found.get(0).text().length()).isEqualTo(SqlExecutor.MAX_STATEMENT_LENGTH + 1);
    assertThat(found.get(1).text()).isEqualTo("flush");
  }
}
