package io.infill.sql.syntax;

import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/**
 * Gives the operators of one flat expression their precedence. From the loosest: OR, AND, NOT, the
 * tests, sums, products, signs, and casts.
 */
final class Precedence {
  /** So many negations in a row are kept for a title; of more, only whether they are odd. */
  private static final int MOST_NOTS = 4;

  private final ExpressionReader reader;
  private final Tokens tokens;
  private final ParserRuleContext expression;
  private int at;

  Precedence(ExpressionReader reader, ParserRuleContext expression) {
    this.reader = reader;
    this.expression = expression;
    tokens = reader.tokens;
  }

  Node read() {
    Node node = chain(true);
    if (at < expression.getChildCount()) {
      throw unexpected();
    }
    return node;
  }

  /** Returns the token in hand, or -1 at an operand and at the end. */
  private int token() {
    return at < expression.getChildCount()
            && expression.getChild(at) instanceof TerminalNode terminal
        ? terminal.getSymbol().getTokenIndex()
        : -1;
  }

  private boolean accept(TokenKind kind) {
    boolean found = tokens.kind(token()) == kind;
    at += found ? 1 : 0;
    return found;
  }

  private boolean accept(String word) {
    boolean found = tokens.is(token(), word);
    at += found ? 1 : 0;
    return found;
  }

  private InfillException unexpected() {
    return token() < 0
        ? tokens.syntaxError(expression.stop.getTokenIndex() + 1, "expected the AND of BETWEEN")
        : tokens.syntaxError(token(), "did not expect " + ValueText.shown(tokens.text(token())));
  }

  private Node chain(boolean any) {
    Node first = any ? chain(false) : negation();
    List<Node> parts = null;
    while (any
        ? accept("OR") || (reader.barsMeanOr() && accept(TokenKind.DOUBLE_BAR))
        : accept("AND") || accept(TokenKind.DOUBLE_AMPERSAND)) {
      parts = parts == null ? new ArrayList<>(List.of(first)) : parts;
      parts.add(any ? chain(false) : negation());
    }
    return parts == null
        ? first
        : Node.of(any ? Node.Op.OR : Node.Op.AND, any ? "OR" : "AND", null, parts);
  }

  private Node negation() {
    int nots = 0;
    while (accept("NOT") || accept(TokenKind.BANG)) {
      nots++;
    }
    Node node = sum();
    for (Node tested = test(node); tested != null; tested = test(node)) {
      node = tested;
    }
    for (int i = nots > MOST_NOTS ? 2 + nots % 2 : nots; i > 0; i--) {
      node = Node.of(Node.Op.NOT, "!", node);
    }
    return node;
  }

  private @Nullable Node test(Node value) {
    String comparison =
        switch (tokens.kind(token())) {
          case EQ -> "=";
          case NE -> "!=";
          case LT -> "<";
          case LE -> "<=";
          case GT -> ">";
          case GE -> ">=";
          default -> null;
        };
    if (comparison != null) {
      at++;
      Node other = sum();
      return other.op() == Node.Op.SUBQUERY && List.of("ANY", "ALL").contains(other.text())
          ? Node.of(
              Node.Op.SUBQUERY, comparison + " " + other.text(), other.detail(), List.of(value))
          : Node.of(Node.Op.COMPARE, comparison, value, other);
    }
    boolean is = accept("IS");
    boolean negated = accept("NOT");
    Node test = is ? is(value) : named(value);
    return negated && test != null ? Node.of(Node.Op.NOT, "NOT", test) : test;
  }

  private Node is(Node value) {
    if (accept("NULL")) {
      return Node.of(Node.Op.IS_NULL, "IS NULL", value);
    } else if (accept("DISTINCT") && accept("FROM")) {
      return Node.of(Node.Op.DIFFERS, "IS DISTINCT FROM", value, sum());
    }
    Node holds = accept("TRUE") || !accept("FALSE") ? value : Node.of(Node.Op.NOT, "!", value);
    return Node.call(
        "coalesce", List.of(holds, Node.of(new Constant(Constant.Kind.BOOLEAN, "false"))));
  }

  private @Nullable Node named(Node value) {
    if (accept("BETWEEN")) {
      Node from = Node.of(Node.Op.COMPARE, ">=", value, sum());
      if (!accept("AND")) {
        throw unexpected();
      }
      return Node.of(Node.Op.AND, "BETWEEN", from, Node.of(Node.Op.COMPARE, "<=", value, sum()));
    } else if (accept("IN")) {
      if (expression.getChild(at) instanceof ParserRuleContext call) {
        at++;
        return reader.inTimes(value, call);
      }
      at += 3;
      return reader.in(value, (ParserRuleContext) expression.getChild(at - 2));
    } else if (accept("REGEXP")) {
      return Node.of(Node.Op.REGEXP, "REGEXP", value, sum());
    } else if (!accept("LIKE")) {
      return null;
    }
    Node pattern = sum();
    int word = token();
    if (!accept("ESCAPE")) {
      return Node.of(Node.Op.LIKE, "\\", value, pattern);
    }
    Node escape = signed();
    if (!escape.isLiteral(Constant.Kind.TEXT)) {
      throw tokens.syntaxError(word + 1, "expected a quoted character after ESCAPE");
    }
    return Node.of(Node.Op.LIKE, escape.text(), value, pattern);
  }

  private Node sum() {
    Node node = product();
    while (accept(TokenKind.PLUS)
        || accept(TokenKind.MINUS)
        || (!reader.barsMeanOr() && accept(TokenKind.DOUBLE_BAR))) {
      node = Node.of(Node.Op.ARITHMETIC, accepted(), node, product());
    }
    return node;
  }

  private Node product() {
    Node node = signed();
    while (accept(TokenKind.STAR) || accept(TokenKind.SLASH) || accept(TokenKind.PERCENT)) {
      node = Node.of(Node.Op.ARITHMETIC, accepted(), node, signed());
    }
    return node;
  }

  private String accepted() {
    return tokens.text(ExpressionReader.index(expression.getChild(at - 1)));
  }

  private Node signed() {
    boolean negative = false;
    while (token() >= 0) {
      if (accept(TokenKind.MINUS)) {
        negative = !negative;
      } else if (!accept(TokenKind.PLUS)) {
        throw unexpected();
      }
    }
    Node node = reader.operand((ParserRuleContext) expression.getChild(at++));
    while (accept(TokenKind.DOUBLE_COLON)) {
      node = reader.cast(node, (ParserRuleContext) expression.getChild(at++));
    }
    return negative ? ExpressionReader.negate(node) : node;
  }
}
