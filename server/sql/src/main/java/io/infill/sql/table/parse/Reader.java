package io.infill.sql.table.parse;

import io.infill.engine.DataType;
import io.infill.fill.plan.Planned;
import io.infill.fill.table.TableName;
import io.infill.sql.run.Execution;
import io.infill.sql.session.Session;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.CachingParser;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.ExpressionReader;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.Script;
import io.infill.sql.syntax.TypeNames;
import io.infill.sql.table.grammar.TableSqlParser.ColumnListContext;
import io.infill.sql.table.grammar.TableSqlParser.ColumnOptionContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.LoneContext;
import io.infill.sql.table.grammar.TableSqlParser.TableNameContext;
import io.infill.sql.table.grammar.TableSqlParser.TypeContext;
import java.util.List;
import java.util.function.BiFunction;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Reads the parts of a parse tree in the words of one text. Trees are cached by their shape, and
 * hold no word themselves.
 *
 * @param values parses the values of rows and lists that are more than literals
 * @param paths plans a query on paths
 */
public record Reader(
    Arguments args,
    Session session,
    CachingParser<?, LoneContext> values,
    BiFunction<Execution, Script, Planned> paths) {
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
        ? session.table(name(context))
        : new TableName(name(context.name(0)), name(context.name(1)));
  }

  /** Returns a literal with its sign. What follows it in the text is not added to it. */
  public Constant constant(ParserRuleContext context) {
    return args.literals().signed(args.tokens().lexerAt(index(context)));
  }

  /** Reads an expression in which no window has a name. */
  public Node node(ExpressionContext context) {
    return new TableExpressions(this, List.of()).expression(context);
  }

  /** Reads the DEFAULT of a column. */
  public Node fallback(ColumnOptionContext option) {
    TableExpressions expressions = new TableExpressions(this, List.of());
    Node node = expressions.operand(option.operand());
    for (TypeContext type : option.type()) {
      node = expressions.cast(node, type);
    }
    return option.MINUS() == null ? node : ExpressionReader.negate(node);
  }

  public DataType type(TypeContext context) {
    DataType type = TypeNames.named(name(context));
    return type == DataType.INT32 && context.UNSIGNED() != null ? DataType.INT64 : type;
  }
}
