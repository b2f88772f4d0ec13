package io.infill.sql.bind;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.unsupported;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Arithmetic;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Members;
import io.infill.fill.expr.Types;
import io.infill.fill.function.CallArguments;
import io.infill.fill.function.FunctionEntry;
import io.infill.fill.function.Patterns;
import io.infill.fill.run.Context;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import io.infill.sql.run.Execution;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.Node;
import io.infill.sql.syntax.ParameterKind;
import java.math.BigInteger;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks the types in an expression of either dialect, and turns it into one that can be computed.
 */
public final class Binder {
  /** What the rows in one stage of a query hold. */
  @FunctionalInterface
  public interface Scope {
    /**
     * Returns an expression if the rows hold the value of a node, which is then not taken apart.
     */
    @Nullable Expr lookup(Node node);
  }

  private static final int NODES_PER_CHECK = 4096;

  private final Context context;
  private final Map<Object, Members> lists;
  private final Literals literals;
  private final Types types;
  private final Scope scope;
  private int nodes;

  public Binder(Execution run, boolean onPaths, Scope scope) {
    this(
        run.literals(),
        new Types(run.database().precision(), run.zone(), onPaths),
        scope,
        run.lists());
  }

  private Binder(Literals literals, Types types, Scope scope, Map<Object, Members> lists) {
    context = literals.context();
    this.lists = lists;
    this.literals = literals;
    this.types = types;
    this.scope = scope;
  }

  /** Returns a binder of the expressions in tables that name no column. */
  public static Binder ofConstants(Execution run) {
    return new Binder(run, false, node -> null);
  }

  /** Returns a binder of constants, whose times are read in a zone. */
  Binder constantsIn(ZoneId zone) {
    return new Binder(
        literals.in(zone),
        new Types(types.precision(), zone, types.onPaths()),
        node -> null,
        lists);
  }

  /** Returns the value that a constant expression has now; {@code what} names it in a refusal. */
  public Vector value(Expr constant, String what) {
    return Literal.valueOf(settled(constant), what);
  }

  /** Returns an expression with what only a run knows, such as now(), put in. */
  public Expr settled(Expr expr) {
    return expr.isLate() ? Bindings.of(context).bind(expr) : expr;
  }

  /** Returns the arguments of a call of a function in the catalogue. */
  public CallArguments arguments(String name, List<Expr> all, Supplier<Expr> time) {
    return new CallArguments(context, types, name, all, time);
  }

  private CallArguments arguments(String name, List<Node> all) {
    return new CallArguments(context, types, name, all(all));
  }

  public Types types() {
    return types;
  }

  Literals literals() {
    return literals;
  }

  public Expr bind(Node node) {
    if (++nodes % NODES_PER_CHECK == 0) {
      context.check();
    }
    Expr held = scope.lookup(node);
    return held != null ? held : compute(node);
  }

  private Expr compute(Node node) {
    return switch (node.op()) {
      case LITERAL -> literal(node.detail(Constant.class));
      case CALL -> call(node);
      case CAST -> types.cast(bind(node.arg(0)), DataType.valueOf(node.text()));
      case NEGATE -> new Arithmetic(types).negate(bind(node.arg(0)));
      case ARITHMETIC -> arithmetic(node);
      case COMPARE ->
          Comparisons.of(types, comparison(node.text()), bind(node.arg(0)), bind(node.arg(1)));
      case DIFFERS -> Comparisons.differ(types, bind(node.arg(0)), bind(node.arg(1)));
      case AND, OR -> junction(node);
      case NOT -> Logic.not(condition(node.arg(0), "NOT"));
      case IS_NULL -> Logic.isNull(bind(node.arg(0)));
      case IN -> in(bind(node.arg(0)), node.detail(Node.Listed.class));
      case LIKE -> Patterns.like(arguments("LIKE", node.args()), node.text());
      case REGEXP -> Patterns.regexp(arguments("REGEXP", node.args()));
      case CASE -> choice(node.args());
      default -> throw misplaced(node);
    };
  }

  private static InfillException misplaced(Node node) {
    return switch (node.op()) {
      case INTERVAL -> invalid("An interval can only move a time, or be the width of a bin");
      case STAR -> invalid("A star goes only in count(*), or alone in the select list");
      case DISTINCT -> invalid("DISTINCT goes only into an aggregate");
      case IGNORE_NULLS ->
          invalid(
              "IGNORE NULLS goes only with TS_FIRST_VALUE, TS_LAST_VALUE, first, last and window functions");
      case WINDOW ->
          invalid(
              "A window function stands only in the select list or ORDER BY, and not inside another");
      case OUTER ->
          unsupported("A correlated subquery that is not a join on equalities in its WHERE");
      case SUBQUERY -> unsupported("A subquery in this place");
      default ->
          invalid("A constant is needed here, not the column " + ValueText.shown(node.text()));
    };
  }

  public static Comparison comparison(String operator) {
    for (Comparison kind : Comparison.values()) {
      if (Comparisons.symbol(kind).equals(operator)) {
        return kind;
      }
    }
    throw new IllegalArgumentException(operator);
  }

  public List<Expr> all(List<Node> parts) {
    List<Expr> bound = new ArrayList<>(parts.size());
    for (Node part : parts) {
      bound.add(bind(part));
    }
    return bound;
  }

  /** Binds an expression that must be true or false; {@code what} names it in a refusal. */
  public Expr condition(Node node, String what) {
    return types.require(bind(node), DataType.BOOLEAN, what);
  }

  /**
   * Binds a condition that chooses rows. A comparison with parameters is left for each run to
   * complete, so that one plan serves all their values.
   */
  public Expr filter(Node node, String what) {
    if (context.parameters().isEmpty()) {
      return condition(node, what);
    } else if (node.op() == Node.Op.AND || node.op() == Node.Op.OR) {
      List<Expr> parts = new ArrayList<>(node.args().size());
      for (Node arg : node.args()) {
        parts.add(filter(arg, node.op().name()));
      }
      return node.op() == Node.Op.AND ? Logic.and(parts) : Logic.or(parts);
    } else if (node.op() == Node.Op.NOT) {
      return Logic.not(filter(node.arg(0), "NOT"));
    }
    for (int side = 1; node.op() == Node.Op.COMPARE && side >= 0; side--) {
      if (LateOperand.canBe(node.arg(side)) && !LateOperand.isConstant(node.arg(1 - side))) {
        Comparison kind =
            side == 1 ? comparison(node.text()) : Comparisons.mirrored(comparison(node.text()));
        return new LateOperand(types, kind, node.arg(side))
            .compare(bind(node.arg(1 - side)), literals);
      }
    }
    // BETWEEN shares its value between two tests, and the other may have let go of it.
    node.forEach(
        part -> {
          if (LateOperand.parameterOf(part) >= 0) {
            literals.parameter(LateOperand.parameterOf(part));
          }
        });
    return condition(node, what);
  }

  /** Returns a binder of expressions that name no column. */
  static Binder ofConstants(Literals literals, Types types) {
    return new Binder(literals, types, node -> null, new HashMap<>(0));
  }

  /** Computes an expression that names no column, and returns the literal that spells it. */
  public Constant constant(Node node) {
    if (node.op() == Node.Op.LITERAL) {
      return node.detail(Constant.class);
    }
    Vector value = value(constantsIn(types.zone()).bind(node), "This");
    if (value.isNull(0)) {
      return new Constant(Constant.Kind.NULL, "null");
    }
    Constant.Kind kind =
        switch (value.type()) {
          case BOOLEAN -> Constant.Kind.BOOLEAN;
          case INT32, INT64 -> Constant.Kind.INTEGER;
          case FLOAT, DOUBLE -> Constant.Kind.DECIMAL;
          case TIMESTAMP -> Constant.Kind.TIME;
          case BLOB -> Constant.Kind.HEX;
          case TEXT, STRING, DATE -> Constant.Kind.TEXT;
        };
    return new Constant(kind, value.spell(0));
  }

  /** Computes an expression that must be a constant text. */
  public String text(Node node, String what) {
    Constant constant = constant(node);
    if (constant.kind() != Constant.Kind.TEXT) {
      throw invalid(what + " must be a text in single quotes");
    }
    return constant.text();
  }

  /** Computes an expression that must be a constant integer. */
  public long integer(Node node, String what) {
    return literals.integer(constant(node), what);
  }

  /** Computes an interval as ticks, where a month has 30 days. */
  public long ticks(Node interval) {
    return new Intervals(this, false).read(interval).fixedTicks(types.precision());
  }

  /** Returns whether a node is a parameter of a statement that is described without values. */
  public boolean isUnknown(Node node) {
    int parameter = node.op() == Node.Op.LITERAL ? node.detail(Constant.class).parameter() : -1;
    return parameter >= 0 && literals.kindOf(parameter) == ParameterKind.UNKNOWN;
  }

  private Expr literal(Constant constant) {
    String text = constant.text();
    ParameterKind given = constant.parameter() < 0 ? null : literals.kindOf(constant.parameter());
    if (given == ParameterKind.UNKNOWN) {
      return Literal.NULL;
    } else if (given == ParameterKind.DATE) {
      return new Literal(
          Vector.constant(DataType.DATE, literals.bits(constant, DataType.DATE)), text);
    }
    Vector value =
        switch (constant.kind()) {
          case NULL -> Literal.NULL.value();
          case INTEGER, DECIMAL -> number(constant);
          case BOOLEAN -> (Boolean.parseBoolean(text) ? Literal.TRUE : Literal.FALSE).value();
          case HEX -> Vector.constant(DataType.BLOB, Literals.bytes(constant, DataType.BLOB));
          case TIME ->
              Vector.constant(DataType.TIMESTAMP, literals.bits(constant, DataType.TIMESTAMP));
          default -> Vector.constant(DataType.STRING, text.getBytes(UTF_8));
        };
    return new Literal(value, text);
  }

  /** An integer that 64 bits cannot hold is a DOUBLE. */
  private static Vector number(Constant constant) {
    String text = constant.text();
    boolean integer =
        constant.kind() == Constant.Kind.INTEGER
            && (text.length() < 19 || new BigInteger(text).bitLength() < Long.SIZE);
    return integer
        ? Vector.constant(DataType.INT64, Long.parseLong(text))
        : Vector.constant(DataType.DOUBLE, Double.doubleToRawLongBits(Double.parseDouble(text)));
  }

  private Expr call(Node call) {
    if (BinCalls.input(call).isPresent() || call.isCall("date_bin")) {
      Bins bins = BinCalls.of(this, call);
      return bins.labels(
          types.require(bind(BinCalls.input(call).orElseThrow()), DataType.TIMESTAMP, call.text()));
    } else if (Calls.entry(call, FunctionEntry.Scalar.class) == null) {
      throw Calls.refusal(call);
    }
    return arguments(call.text(), call.args()).scalar();
  }

  private Expr arithmetic(Node node) {
    String operator = node.text();
    boolean adds = operator.equals("+");
    if ((adds || operator.equals("-")) && Intervals.isInterval(node.arg(1))) {
      return move(node.arg(0), adds ? node.arg(1) : Node.of(Node.Op.NEGATE, "-", node.arg(1)));
    } else if (adds && Intervals.isInterval(node.arg(0))) {
      return move(node.arg(1), node.arg(0));
    } else if (operator.equals("||")) {
      return arguments(operator, node.args()).scalar();
    }
    return new Arithmetic(types).of(operator.charAt(0), bind(node.arg(0)), bind(node.arg(1)));
  }

  private Expr move(Node time, Node interval) {
    return new Arithmetic(types).move(bind(time), new Intervals(this, true).read(interval));
  }

  private Expr junction(Node node) {
    List<Expr> parts = new ArrayList<>(node.args().size());
    for (Node arg : node.args()) {
      parts.add(condition(arg, node.op().name()));
    }
    return node.op() == Node.Op.AND ? Logic.and(parts) : Logic.or(parts);
  }

  /** A condition may be bound for each device, but each list is read and held once. */
  private Expr in(Expr value, Node.Listed list) {
    Object key =
        List.of(list, value.type(), Literal.isUntyped(value), types.onPaths(), types.zone());
    Members known = lists.get(key);
    if (known == null) {
      Members members = new Members(context, types, value);
      Binder constants = constantsIn(types.zone());
      list.members().accept(member -> members.add(settled(constants.bind(member))));
      known = members.sorted();
      lists.put(key, known);
    }
    return known.test(value);
  }

  private Expr choice(List<Node> args) {
    List<Expr> results = new ArrayList<>();
    for (int i = 1; i < args.size() + 1; i += 2) {
      results.add(bind(args.get(Math.min(i, args.size() - 1))));
    }
    results = types.unite(results);
    DataType type = results.get(0).type();
    DataType shown =
        !types.onPaths()
            ? type
            : type.isNumeric() ? DataType.DOUBLE : type == DataType.STRING ? DataType.TEXT : type;
    List<Expr> branches = new ArrayList<>();
    for (int i = 0; i < results.size(); i++) {
      if (i + 1 < results.size()) {
        branches.add(condition(args.get(2 * i), "WHEN"));
      }
      branches.add(types.cast(results.get(i), shown));
    }
    return Logic.choose(branches);
  }
}
