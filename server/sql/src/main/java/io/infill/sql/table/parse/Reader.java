package io.infill.sql.table.parse;

import io.infill.sql.SqlSession;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.Constant;
import io.infill.sql.table.grammar.TableSqlParser.ColumnListContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.LoneContext;
import io.infill.sql.table.grammar.TableSqlParser.SignedContext;
import io.infill.sql.table.grammar.TableSqlParser.TableNameContext;
import io.infill.sql.table.store.TableName;
import java.util.List;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Reads the parts of a parse tree in the words of one text. Trees are cached by their shape, and
 * hold no word themselves.
 *
 * @param values parses the values of rows and lists that are more than literals
 */
public record Reader(Arguments args, SqlSession session, CachingParser<?, LoneContext> values) {
  public static int index(ParserRuleContext context) {
    return context.start.getTokenIndex();
  }

  public static int index(TerminalNode terminal) {
    return terminal.getSymbol().getTokenIndex();
  }

  /** Returns the first token of a rule, without its quotes. */
  public String name(ParserRuleContext context) {
    return args.name(index(context));
  }

  public String text(TerminalNode terminal) {
    return args.name(index(terminal));
  }

  public String text(Token token) {
    return args.name(token.getTokenIndex());
  }

  public List<String> names(ColumnListContext list) {
    return list.name().stream().map(this::name).toList();
  }

  public TableName table(TableNameContext context) {
    return context.DOT() == null
        ? TableName.in(session, name(context))
        : new TableName(name(context.name(0)), name(context.name(1)));
  }

  /** Returns a literal with its sign. What follows it in the text is not added to it. */
  public Constant constant(ParserRuleContext context) {
    return args.literals().signed(args.tokens().lexerAt(index(context)));
  }

  /** Reads an expression, whose columns may follow one of some table names, in lower case. */
  public Node node(ExpressionContext context, Set<String> tables) {
    return new NodeBuilder(this, tables).visit(context);
  }

  public Node node(SignedContext context) {
    return new NodeBuilder(this, Set.of()).visit(context);
  }
}
