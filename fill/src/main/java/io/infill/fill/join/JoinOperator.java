package io.infill.fill.join;

import static io.infill.fill.error.Refusals.invalid;
import static io.infill.fill.error.Refusals.mismatch;

import io.infill.engine.DataType;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Types;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.Rule;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Chunks;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a left and a right row, for each pair that has equal keys and meets a condition.
 * Null keys match nothing. An outer join pads the rows that have no pair.
 *
 * @param rest the condition besides the keys, on the joined row
 * @param asOf if given, only the right rows at the nearest time are pairs
 */
public record JoinOperator(
    Types rules,
    Operator left,
    Operator right,
    JoinKind kind,
    List<Expr> leftKeys,
    List<Expr> rightKeys,
    Expr rest,
    @Nullable AsOf asOf)
    implements Operator {

  /**
   * Joins on a condition over the joined row. Its parts go to the keys and the sides where they
   * can.
   */
  public static Operator of(Types rules, Operator left, Operator right, JoinKind kind, Expr on) {
    return new JoinOperator(rules, left, right, kind, List.of(), List.of(), Literal.TRUE, null)
        .on(on);
  }

  /** Joins as of the last part of a condition, whose other parts are equalities. */
  public static Operator asOf(
      Types rules, Operator left, Operator right, JoinKind kind, Expr on, long tolerance) {
    List<Expr> parts = Logic.conjuncts(on);
    JoinOperator none =
        new JoinOperator(rules, left, right, kind, List.of(), List.of(), Literal.TRUE, null);
    Expr last = parts.isEmpty() ? on : parts.get(parts.size() - 1);
    Comparison test = Comparisons.kindOf(last);
    List<Expr> times = none.sides(last);
    if (test == null || test == Comparison.EQUAL || test == Comparison.NOT_EQUAL || times == null) {
      throw invalid(
          "The last term of an ASOF join must compare a time of each side by >=, >, <= or <");
    } else if (times.stream().anyMatch(time -> time.type() != DataType.TIMESTAMP)) {
      throw mismatch("The last term of an ASOF join must compare two values of the type TIMESTAMP");
    }
    List<Expr> equalities = parts.subList(0, parts.size() - 1);
    if (equalities.stream().anyMatch(part -> !none.isKey(part))) {
      throw invalid(
          "Each term of an ASOF join but the last must be an equality between the two sides");
    }
    JoinOperator keyed = none.on(Logic.and(equalities));
    test = none.isLeft(last.args().get(0)) ? test : Comparisons.mirrored(test);
    AsOf nearest = new AsOf(times.get(0), times.get(1), test, tolerance);
    return new JoinOperator(
        rules, left, right, kind, keyed.leftKeys, keyed.rightKeys, keyed.rest, nearest);
  }

  private boolean isLeft(Expr expr) {
    return expr.reads().length() <= left.width();
  }

  private boolean isRight(Expr expr) {
    return expr.reads().previousSetBit(left.width() - 1) < 0;
  }

  private Expr ofRight(Expr expr) {
    int width = left.width();
    return expr.over(column -> right.slot(column - width));
  }

  /**
   * Returns the left and the right operand of a comparison between the sides, each on its own rows.
   */
  private @Nullable List<Expr> sides(Expr test) {
    for (int i = 0; i < 2 && Comparisons.kindOf(test) != null; i++) {
      Expr one = test.args().get(i);
      Expr other = test.args().get(1 - i);
      if (isLeft(one) && !isRight(one) && isRight(other) && !isLeft(other)) {
        return List.of(one, ofRight(other));
      }
    }
    return null;
  }

  private boolean isKey(Expr part) {
    return Comparisons.kindOf(part) == Comparison.EQUAL && sides(part) != null;
  }

  private JoinOperator on(Expr condition) {
    List<Expr> lefts = new ArrayList<>(leftKeys);
    List<Expr> rights = new ArrayList<>(rightKeys);
    List<Expr> ofLeft = new ArrayList<>();
    List<Expr> ofRight = new ArrayList<>();
    List<Expr> others = new ArrayList<>(List.of(rest));
    for (Expr part : Logic.conjuncts(condition)) {
      if (isKey(part)) {
        List<Expr> sides = Objects.requireNonNull(sides(part));
        boolean mixed = Numbers.isReal(sides.get(0).type()) != Numbers.isReal(sides.get(1).type());
        lefts.add(mixed ? rules.cast(sides.get(0), DataType.DOUBLE) : sides.get(0));
        rights.add(mixed ? rules.cast(sides.get(1), DataType.DOUBLE) : sides.get(1));
        others.add(mixed ? part : Literal.TRUE); // Two integers may round to one double.
      } else if (isLeft(part) && !kind.keepsLeft()) {
        ofLeft.add(part);
      } else if (isRight(part) && !kind.keepsRight()) {
        ofRight.add(ofRight(part));
      } else {
        others.add(part);
      }
    }
    Operator fewerLeft = ofLeft.isEmpty() ? left : left.where(Logic.and(ofLeft));
    Operator fewerRight = ofRight.isEmpty() ? right : right.where(Logic.and(ofRight));
    return new JoinOperator(
        rules, fewerLeft, fewerRight, kind, lefts, rights, Logic.and(others), asOf);
  }

  @Override
  public Operator where(Expr condition) {
    if (kind == JoinKind.INNER && asOf == null) {
      return on(condition);
    } else if (kind.keepsRight()) {
      return FilterOperator.of(this, condition);
    }
    int width = left.width();
    return Operators.whereBelow(
        condition, column -> column < width, part -> over(left.where(part)));
  }

  private JoinOperator over(Operator other) {
    return new JoinOperator(rules, other, right, kind, leftKeys, rightKeys, rest, asOf);
  }

  @Override
  public List<DataType> types() {
    return Lists.joined(left.types(), right.types());
  }

  @Override
  public @Nullable Rule rule() {
    return Lookups.of(this) == null ? null : Rule.SEEK;
  }

  @Override
  public List<Operator> inputs() {
    return List.of(left, right);
  }

  @Override
  public String describe() {
    String how =
        asOf == null
            ? " join"
            : Lookups.of(this) == null ? " as-of join" : " as-of join by searches";
    String keys =
        leftKeys.isEmpty() ? "" : ": " + Lists.shown(leftKeys) + " = " + Lists.shown(rightKeys);
    return kind + how + keys + (rest.equals(Literal.TRUE) ? "" : " where " + rest);
  }

  @Override
  public Chunks open(Context context, BitSet needed) {
    Lookups lookups = Lookups.of(this);
    return lookups != null
        ? lookups.open(context, needed)
        : Chunks.lazily(() -> new Joining(context, this, needed).rows());
  }
}
