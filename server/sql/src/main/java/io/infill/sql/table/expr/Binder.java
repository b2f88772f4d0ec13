package io.infill.sql.table.expr;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.sql.run.Execution;
import io.infill.sql.shared.ValueText;
import io.infill.sql.syntax.Constant;
import io.infill.sql.table.parse.Node;
import io.infill.sql.table.store.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks the types in an expression, and turns it into a term. */
public final class Binder {
  /** What the rows in one stage of a query hold. */
  @FunctionalInterface
  public interface Scope {
    /** Returns a term if the rows hold the value of a node, which is then not taken apart. */
    @Nullable Term lookup(Node node);
  }

  final Execution run;
  final Types types;
  private final Scope scope;

  public Binder(Execution run, Scope scope) {
    this(run, new Types(run.literals(), run.database().precision(), run.zone()), scope);
  }

  Binder(Execution run, Types types, Scope scope) {
    this.run = run;
    this.scope = scope;
    this.types = types;
  }

  /** Returns a binder of expressions that name no column. */
  public static Binder ofConstants(Execution run) {
    return new Binder(run, node -> null);
  }

  public Term bind(Node node) {
    Term held = scope.lookup(node);
    if (held != null) {
      return held;
    }
    return switch (node.op()) {
      case LITERAL -> types.literal(Objects.requireNonNull(node.constant()));
      case CALL -> new Functions(this, node).bind();
      case CAST -> types.cast(bind(node.arg(0)), DataType.valueOf(node.text()));
      case NEGATE, ARITHMETIC -> new Arithmetic(this).bind(node);
      case COMPARE, AND, OR, NOT, IS_NULL, IN, LIKE -> new Predicates(this).bind(node);
      case CASE -> choice(node.args());
      case NAME, COLUMN ->
          throw invalid(
              "A constant is needed here, not the column " + ValueText.shown(node.text()));
      case INTERVAL -> throw invalid("An interval can only move a time, or be the width of a bin");
      case STAR -> throw invalid("A star goes only in count(*), or alone in the select list");
      case IGNORE_NULLS ->
          throw invalid(
              "IGNORE NULLS goes only with TS_FIRST_VALUE, TS_LAST_VALUE, first and last");
    };
  }

  /** Binds an expression that must be true or false; {@code what} names it in a refusal. */
  public Term condition(Node node, String what) {
    return types.require(bind(node), DataType.BOOLEAN, what);
  }

  /** Binds an expression that must be a number. */
  public Term number(Node node, String what) {
    return types.number(bind(node), what);
  }

  /** Computes an expression that names no column, as it would be compared with a type. */
  public @Nullable Object valueFor(Node node, DataType type) {
    return types.toward(ofConstants(run).bind(node), type).value();
  }

  /** Computes an expression that names no column, and returns the literal that spells it. */
  public Constant constant(Node node) {
    if (node.constant() != null) {
      return node.constant();
    }
    Term term = ofConstants(run).bind(node);
    Object value = term.value();
    if (value == null) {
      return new Constant(Constant.Kind.NULL, "null");
    }
    Constant.Kind kind =
        switch (term.type()) {
          case BOOLEAN -> Constant.Kind.BOOLEAN;
          case INT32, INT64 -> Constant.Kind.INTEGER;
          case FLOAT, DOUBLE -> Constant.Kind.DECIMAL;
          case TIMESTAMP -> Constant.Kind.TIME;
          case BLOB -> Constant.Kind.HEX;
          case TEXT, STRING, DATE -> Constant.Kind.TEXT;
        };
    return new Constant(kind, Values.text(term.type(), value));
  }

  /** Computes an expression that must be a constant text. */
  public String text(Node node, String what) {
    Constant constant = constant(node);
    if (constant.kind() != Constant.Kind.TEXT) {
      throw invalid(what + " must be a text in single quotes");
    }
    return constant.text();
  }

  List<Term> all(List<Node> nodes) {
    List<Term> terms = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      terms.add(bind(node));
    }
    return terms;
  }

  private Term choice(List<Node> args) {
    List<Term> tests = new ArrayList<>();
    List<Term> given = new ArrayList<>();
    for (int i = 0; i + 1 < args.size(); i += 2) {
      tests.add(condition(args.get(i), "WHEN"));
      given.add(bind(args.get(i + 1)));
    }
    given.add(bind(args.get(args.size() - 1)));
    List<Term> results = types.unite(given);
    given.addAll(tests);
    return Term.from(
        results.get(0).type(),
        given,
        row -> {
          int chosen = 0;
          while (chosen < tests.size() && !tests.get(chosen).holds(row)) {
            chosen++;
          }
          return results.get(chosen).of(row);
        });
  }
}
