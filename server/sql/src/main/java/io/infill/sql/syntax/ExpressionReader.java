package io.infill.sql.syntax;

import io.infill.engine.DataType;
import io.infill.fill.function.Catalogue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.ParseTree;
import org.antlr.v4.runtime.tree.TerminalNode;

/**
 * Turns the parse tree of an expression into nodes, and spells each thing in one way. Each dialect
 * has a parser of its own with classes of its own, so this goes by the names of the shared rules.
 */
public abstract class ExpressionReader {

  private static final List<String> SIDES = List.of("both", "leading", "trailing");

  protected final Arguments args;
  protected final Tokens tokens;
  private final String[] ruleNames;

  protected ExpressionReader(Arguments args, String[] ruleNames) {
    this.args = args;
    this.ruleNames = ruleNames;
    tokens = args.tokens();
  }

  protected abstract Node reference(ParserRuleContext reference);

  protected abstract Node special(ParserRuleContext special);

  /** Adds to a call what follows it. */
  protected abstract Node over(Node call, ParserRuleContext over);

  /** Returns the test of whether a value is among the members. */
  protected abstract Node in(Node value, ParserRuleContext members);

  protected abstract DataType type(ParserRuleContext type);

  /** Returns whether two bars are OR, and do not join texts. */
  protected abstract boolean barsMeanOr();

  public static int index(ParseTree tree) {
    return (tree instanceof TerminalNode terminal
            ? terminal.getSymbol()
            : ((ParserRuleContext) tree).start)
        .getTokenIndex();
  }

  public final Node expression(ParserRuleContext expression) {
    return expression.getChildCount() == 1
        ? operand((ParserRuleContext) expression.getChild(0))
        : new Precedence(this, expression).read();
  }

  public final Node operand(ParserRuleContext operand) {
    ParseTree first = operand.getChild(0);
    if (!(first instanceof ParserRuleContext rule)) {
      return operand.getChildCount() > 1
          ? expression((ParserRuleContext) operand.getChild(1))
          : literal(index(first));
    }
    return switch (ruleNames[rule.getRuleIndex()]) {
      case "reference" -> reference(rule).at(tokens, index(rule));
      case "special" -> special(rule);
      case "cast" ->
          cast(
              expression((ParserRuleContext) rule.getChild(2)),
              (ParserRuleContext) rule.getChild(4));
      case "choice" -> choice(rule);
      default -> call(rule);
    };
  }

  /** Reads the star of count(*). */
  protected Node star(int token) {
    return Node.leaf(Node.Op.STAR, "*", null);
  }

  protected Node literal(int token) {
    return nodeOf(args.literals().signed(tokens.lexerAt(token)));
  }

  /** Returns a constant as a literal, or as an interval. */
  public static Node nodeOf(Constant constant) {
    return constant.kind() == Constant.Kind.DURATION
        ? Node.leaf(Node.Op.INTERVAL, constant.text(), constant)
        : Node.of(constant);
  }

  /** Reads {@code time IN TIMES(x)}. */
  final Node inTimes(Node time, ParserRuleContext written) {
    Node call = call(written);
    if (!call.isCall("times") || call.args().size() != 1 || call.arg(0).op() != Node.Op.NAME) {
      throw tokens.syntaxError(index(written), "IN takes a list in brackets, or TIMES(name)");
    } else if (time.op() != Node.Op.TIME && (barsMeanOr() || time.op() != Node.Op.NAME)) {
      throw tokens.syntaxError(index(written), "only the time can be IN TIMES(...)");
    }
    return new TimesOf(time, call.arg(0)).node();
  }

  /** Returns the test of a value against the folded list at a token. */
  protected final Node listed(Node value, int list, Consumer<Consumer<Node>> members) {
    return Node.of(
        Node.Op.IN, "IN", new Node.Listed(tokens.listKey(list), members), List.of(value));
  }

  public final Node cast(Node value, ParserRuleContext type) {
    return tokens.is(index(type), "interval") && value.isLiteral(Constant.Kind.TEXT)
        ? Node.of(Node.Op.INTERVAL, value.text())
        : Node.of(Node.Op.CAST, type(type).name(), value);
  }

  /** A number takes the sign into itself, so that the least INT64 can be written. */
  public static Node negate(Node node) {
    Constant number = node.constant();
    return number != null && number.isNumber() && Character.isDigit(number.text().charAt(0))
        ? Node.of(new Constant(number.kind(), "-" + number.text()))
        : Node.of(Node.Op.NEGATE, "-", node);
  }

  private Node choice(ParserRuleContext choice) {
    Node subject = choice.getChild(1) instanceof ParserRuleContext rule ? expression(rule) : null;
    List<Node> parts = new ArrayList<>();
    for (int i = subject == null ? 2 : 3; i < choice.getChildCount(); i += 2) {
      Node part = expression((ParserRuleContext) choice.getChild(i));
      if (subject != null && tokens.is(index(choice.getChild(i - 1)), "WHEN")) {
        part = Node.of(Node.Op.COMPARE, "=", subject, part);
      }
      parts.add(part);
    }
    if (parts.size() % 2 == 0) {
      parts.add(Node.nullValue());
    }
    return Node.of(Node.Op.CASE, "CASE", null, parts);
  }

  private Node call(ParserRuleContext call) {
    String written = tokens.text(index(call));
    String name =
        Objects.requireNonNullElse(Catalogue.nameOf(written.toLowerCase(Locale.ROOT)), written);
    List<Node> operands = new ArrayList<>();
    boolean distinct = false;
    ParserRuleContext over = null;
    for (int i = 2; i < call.getChildCount(); i++) {
      if (!(call.getChild(i) instanceof ParserRuleContext rule)) {
        distinct |= tokens.is(index(call.getChild(i)), "DISTINCT");
        if (tokens.kind(index(call.getChild(i))) == TokenKind.STAR) {
          operands.add(star(index(call.getChild(i))));
        }
      } else if (ruleNames[rule.getRuleIndex()].equals("over")) {
        over = rule;
      } else if (rule.getChildCount() == 3
          && tokens.is(index(rule.getChild(1)), "FROM")
          && !name.equalsIgnoreCase("substring")) {
        return from(
            name,
            (ParserRuleContext) rule.getChild(0),
            expression((ParserRuleContext) rule.getChild(2)));
      } else {
        addArgument(rule, operands);
      }
    }
    if (distinct) {
      operands.set(0, Node.of(Node.Op.DISTINCT, "DISTINCT", operands.get(0)));
    }
    Node node = Node.call(name, operands).at(tokens, index(call));
    return over == null ? node : over(node, over);
  }

  private void addArgument(ParserRuleContext argument, List<Node> operands) {
    for (int i = 0; i < argument.getChildCount(); i++) {
      if (argument.getChild(i) instanceof ParserRuleContext rule) {
        operands.add(expression(rule));
      } else if (tokens.is(index(argument.getChild(i)), "IGNORE")) {
        operands.add(
            Node.of(Node.Op.IGNORE_NULLS, "IGNORE NULLS", operands.remove(operands.size() - 1)));
      } else if (i == 1 && tokens.is(index(argument.getChild(i)), "FOR")) {
        operands.add(Node.of(new Constant(Constant.Kind.INTEGER, "1")));
      }
    }
  }

  /** Reads {@code extract(part FROM time)} and {@code trim([side] [characters] FROM text)}. */
  private Node from(String name, ParserRuleContext before, Node value) {
    int first = index(before);
    int length = before.stop.getTokenIndex() - first + 1;
    if (name.equalsIgnoreCase("extract") && length == 1) {
      return Node.call(
          name, List.of(Node.of(new Constant(Constant.Kind.TEXT, args.name(first))), value));
    } else if (!name.equalsIgnoreCase("trim")) {
      throw tokens.syntaxError(first + length, name + "() takes no FROM");
    }
    int side = SIDES.indexOf(tokens.text(first).toLowerCase(Locale.ROOT));
    String function = List.of("trim", "ltrim", "rtrim").get(Math.max(0, side));
    return Node.call(
        function,
        side < 0
            ? List.of(value, expression(before))
            : length == 1 ? List.of(value) : List.of(value, literal(first + 1)));
  }
}
