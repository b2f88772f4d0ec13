package io.infill.sql.path.query;

import static io.infill.sql.syntax.Arguments.ABSENT;

import io.infill.engine.DataType;
import io.infill.fill.Aggregate;
import io.infill.sql.path.grammar.PathSqlParser;
import io.infill.sql.path.grammar.PathSqlParser.ExpressionContext;
import io.infill.sql.syntax.Arguments;
import io.infill.sql.syntax.ExpressionReader;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.TokenKind;
import io.infill.sql.syntax.TypeNames;
import org.antlr.v4.runtime.ParserRuleContext;

/** Reads the expressions on paths. */
final class PathExpressions extends ExpressionReader {
  private int nameToken = ABSENT;

  PathExpressions(Arguments args) {
    super(args, PathSqlParser.ruleNames);
  }

  /**
   * A number, a duration or a text in double quotes names a series if it is all that is selected or
   * aggregated.
   */
  Node item(ExpressionContext item) {
    int token = index(item);
    while (tokens.kind(token + 1) == TokenKind.OPEN
        && (tokens.is(token, "filled")
            || tokens.is(token, "fill_low")
            || tokens.is(token, "fill_high")
            || tokens.is(token, "fill_method")
            || Aggregate.named(tokens.text(token)).isPresent())) {
      token += 2;
    }
    boolean alone =
        token == item.stop.getTokenIndex()
            || (token > index(item)
                && (tokens.kind(token + 1) == TokenKind.CLOSE
                    || tokens.kind(token + 1) == TokenKind.COMMA));
    TokenKind kind = tokens.kind(token);
    nameToken =
        alone
                && tokens.parameter(token) < 0
                && (kind == TokenKind.INTEGER
                    || kind == TokenKind.DURATION
                    || kind == TokenKind.STRING)
            ? token
            : ABSENT;
    return expression(item);
  }

  @Override
  protected Node literal(int token) {
    return token == nameToken ? name(token) : super.literal(token);
  }

  private Node name(int token) {
    return Node.leaf(Node.Op.NAME, args.path(token), token);
  }

  @Override
  protected Node star(int token) {
    return name(token);
  }

  @Override
  protected Node reference(ParserRuleContext reference) {
    return name(index(reference));
  }

  @Override
  protected Node special(ParserRuleContext time) {
    return Node.leaf(Node.Op.TIME, "Time", null);
  }

  @Override
  protected Node over(Node call, ParserRuleContext over) {
    throw tokens.unsupported(index(over), "A window function on paths");
  }

  @Override
  protected Node in(Node value, ParserRuleContext members) {
    int list = index(members);
    return listed(
        value,
        list,
        each ->
            args.literals().readList(tokens.lexerAt(list), member -> each.accept(Node.of(member))));
  }

  @Override
  protected DataType type(ParserRuleContext type) {
    return TypeNames.named(args.name(index(type)));
  }

  @Override
  protected boolean barsMeanOr() {
    return true;
  }
}
