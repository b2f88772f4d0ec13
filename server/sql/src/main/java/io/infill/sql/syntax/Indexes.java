package io.infill.sql.syntax;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.sql.path.grammar.PathSqlParser.PathsContext;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Finds the first token of a part of a parse tree. */
public final class Indexes {
  private Indexes() {}

  public static int of(@Nullable ParserRuleContext rule) {
    return rule == null ? ABSENT : of(rule.start);
  }

  public static int of(@Nullable TerminalNode node) {
    return node == null ? ABSENT : of(node.getSymbol());
  }

  public static int of(@Nullable Token token) {
    return token == null ? ABSENT : token.getTokenIndex();
  }

  public static List<Integer> ofEach(List<? extends ParserRuleContext> rules) {
    List<Integer> indexes = new ArrayList<>();
    for (ParserRuleContext rule : rules) {
      indexes.add(of(rule));
    }
    return List.copyOf(indexes);
  }

  public static List<Integer> ofPaths(@Nullable PathsContext paths) {
    List<Integer> indexes = new ArrayList<>();
    if (paths != null) {
      for (TerminalNode path : paths.ROOT_PATH()) {
        indexes.add(of(path));
      }
    }
    return List.copyOf(indexes);
  }
}
