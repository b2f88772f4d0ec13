package io.infill.sql.table.parse;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Constant;
import io.infill.sql.table.grammar.TableSqlParser;
import io.infill.sql.table.grammar.TableSqlParser.ArgumentContext;
import io.infill.sql.table.grammar.TableSqlParser.BracketContext;
import io.infill.sql.table.grammar.TableSqlParser.CallContext;
import io.infill.sql.table.grammar.TableSqlParser.CastContext;
import io.infill.sql.table.grammar.TableSqlParser.ChoiceContext;
import io.infill.sql.table.grammar.TableSqlParser.ConjunctionContext;
import io.infill.sql.table.grammar.TableSqlParser.ExpressionContext;
import io.infill.sql.table.grammar.TableSqlParser.IntervalContext;
import io.infill.sql.table.grammar.TableSqlParser.NameContext;
import io.infill.sql.table.grammar.TableSqlParser.NegationContext;
import io.infill.sql.table.grammar.TableSqlParser.NowContext;
import io.infill.sql.table.grammar.TableSqlParser.PlainContext;
import io.infill.sql.table.grammar.TableSqlParser.ProductContext;
import io.infill.sql.table.grammar.TableSqlParser.ReferenceContext;
import io.infill.sql.table.grammar.TableSqlParser.SignedContext;
import io.infill.sql.table.grammar.TableSqlParser.SumContext;
import io.infill.sql.table.grammar.TableSqlParser.TestContext;
import io.infill.sql.table.grammar.TableSqlParser.TypeContext;
import io.infill.sql.table.grammar.TableSqlParser.TypedContext;
import io.infill.sql.table.grammar.TableSqlParserBaseVisitor;
import io.infill.sql.table.parse.Node.Op;
import io.infill.sql.table.store.TableName;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;

/** Turns the parse tree of an expression into nodes, and spells each thing in one way. */
final class NodeBuilder extends TableSqlParserBaseVisitor<Node> {
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("fill_linear", "interpolate"),
          Map.entry("fill_prev", "locf"),
          Map.entry("fill_value", "value"),
          Map.entry("ceiling", "ceil"),
          Map.entry("==", "="),
          Map.entry("<>", "!="));

  private final Reader reader;
  private final Set<String> tables;

  NodeBuilder(Reader reader, Set<String> tables) {
    this.reader = reader;
    this.tables = tables;
  }

  @Override
  public Node visitExpression(ExpressionContext context) {
    return joined(Op.OR, context.conjunction());
  }

  @Override
  public Node visitConjunction(ConjunctionContext context) {
    return joined(Op.AND, context.negation());
  }

  private Node joined(Op op, List<? extends ParserRuleContext> parts) {
    return parts.size() == 1 ? parts.get(0).accept(this) : Node.of(op, op.name(), all(parts));
  }

  private List<Node> all(List<? extends ParserRuleContext> parts) {
    List<Node> nodes = new ArrayList<>(parts.size());
    for (ParserRuleContext part : parts) {
      nodes.add(part.accept(this));
    }
    return nodes;
  }

  @Override
  public Node visitNegation(NegationContext context) {
    Node node = visitSum(context.sum());
    int nots = context.NOT().size();
    TestContext test = context.test();
    if (test != null) {
      node = test(node, test);
      nots += test.NOT() == null ? 0 : 1;
    }
    for (int i = 0; i < nots; i++) {
      node = Node.of(Op.NOT, "NOT", node);
    }
    return node;
  }

  private Node test(Node value, TestContext test) {
    if (test.comparison != null) {
      return Node.of(Op.COMPARE, standard(reader.text(test.comparison)), value, visit(test.sum(0)));
    } else if (test.BETWEEN() != null) {
      Node from = Node.of(Op.COMPARE, ">=", value, visit(test.sum(0)));
      return Node.of(Op.AND, "AND", from, Node.of(Op.COMPARE, "<=", value, visit(test.sum(1))));
    } else if (test.LIKE() != null) {
      String escape = test.STRING() == null ? "\\" : reader.text(test.STRING());
      return Node.of(Op.LIKE, escape, value, visit(test.sum(0)));
    } else if (test.LIST() != null) {
      List<Node> args = new ArrayList<>(List.of(value));
      new ValueLists(reader, Reader.index(test.LIST())).members(args::add);
      return Node.of(Op.IN, "IN", args);
    } else if (test.NULL() != null) {
      return Node.of(Op.IS_NULL, "IS NULL", value);
    }
    Node holds = test.TRUE() == null ? Node.of(Op.NOT, "NOT", value) : value;
    return Node.of(
        Op.CALL, "coalesce", holds, Node.of(new Constant(Constant.Kind.BOOLEAN, "false")));
  }

  @Override
  public Node visitSum(SumContext context) {
    return chain(context.product(), context.operators);
  }

  @Override
  public Node visitProduct(ProductContext context) {
    return chain(context.signed(), context.operators);
  }

  private Node chain(List<? extends ParserRuleContext> operands, List<Token> operators) {
    Node node = operands.get(0).accept(this);
    for (int i = 1; i < operands.size(); i++) {
      String operator = reader.text(operators.get(i - 1));
      node = Node.of(Op.ARITHMETIC, operator, node, operands.get(i).accept(this));
    }
    return node;
  }

  @Override
  public Node visitSigned(SignedContext context) {
    Node node = context.primary().accept(this);
    for (TypeContext type : context.type()) {
      node = cast(node, type);
    }
    if (context.MINUS().size() % 2 == 0) {
      return node;
    }
    Constant number = node.constant();
    return number != null && number.isNumber() && Character.isDigit(number.text().charAt(0))
        ? Node.of(new Constant(number.kind(), "-" + number.text()))
        : Node.of(Op.NEGATE, "-", node);
  }

  private Node cast(Node value, TypeContext type) {
    return reader.name(type).equalsIgnoreCase("interval") && value.isLiteral(Constant.Kind.TEXT)
        ? Node.of(Op.INTERVAL, value.text())
        : Node.of(Op.CAST, TypeNames.read(reader, type).name(), value);
  }

  @Override
  public Node visitPlain(PlainContext context) {
    Constant constant = reader.constant(context);
    return context.start.getType() == TableSqlParser.DURATION
        ? Node.of(Op.INTERVAL, constant.text())
        : Node.of(constant);
  }

  @Override
  public Node visitInterval(IntervalContext context) {
    String unit = context.WORD() == null ? "" : " " + reader.text(context.WORD());
    return Node.of(Op.INTERVAL, reader.text(context.amount) + unit);
  }

  @Override
  public Node visitTyped(TypedContext context) {
    Node text = Node.of(new Constant(Constant.Kind.TEXT, reader.text(context.STRING())));
    return Node.of(Op.CAST, TypeNames.named(reader.name(context)).name(), text);
  }

  @Override
  public Node visitNow(NowContext context) {
    return Node.of(Op.CALL, "now");
  }

  @Override
  public Node visitCast(CastContext context) {
    return cast(visit(context.expression()), context.type());
  }

  @Override
  public Node visitChoice(ChoiceContext context) {
    Node subject = context.subject == null ? null : visit(context.subject);
    List<Node> args = new ArrayList<>();
    for (int i = 0; i < context.tests.size(); i++) {
      Node test = visit(context.tests.get(i));
      args.add(subject == null ? test : Node.of(Op.COMPARE, "=", subject, test));
      args.add(visit(context.results.get(i)));
    }
    args.add(context.otherwise == null ? Node.nullValue() : visit(context.otherwise));
    return Node.of(Op.CASE, "CASE", args);
  }

  @Override
  public Node visitCall(CallContext context) {
    List<Node> args =
        context.STAR() == null ? all(context.argument()) : List.of(Node.of(Op.STAR, "*"));
    return Node.of(Op.CALL, standard(reader.name(context).toLowerCase(Locale.ROOT)), args);
  }

  @Override
  public Node visitArgument(ArgumentContext context) {
    Node node = visitExpression(context.expression());
    return context.IGNORE() == null ? node : Node.of(Op.IGNORE_NULLS, "IGNORE NULLS", node);
  }

  @Override
  public Node visitReference(ReferenceContext context) {
    List<NameContext> parts = context.name();
    String name = reader.name(parts.get(parts.size() - 1));
    if (parts.size() == 1) {
      return Node.of(Op.NAME, name);
    }
    String table = reader.name(parts.get(0));
    table += parts.size() == 2 ? "" : "." + reader.name(parts.get(1));
    if (!tables.contains(TableName.fold(table))) {
      throw invalid("The table " + ValueText.shown(table) + " is not the one after FROM");
    }
    return Node.of(Op.COLUMN, name);
  }

  @Override
  public Node visitBracket(BracketContext context) {
    return visitExpression(context.expression());
  }

  private static String standard(String word) {
    return SYNONYMS.getOrDefault(word, word);
  }
}
