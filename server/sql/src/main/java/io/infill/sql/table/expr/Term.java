package io.infill.sql.table.expr;

import io.infill.engine.DataType;
import io.infill.sql.syntax.Constant;
import io.infill.sql.table.store.Values;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * An expression that is ready to be computed for rows of {@link Values}.
 *
 * @param literal how it was written, if it is a literal: that can still take another type
 */
public record Term(DataType type, Formula formula, boolean isConstant, @Nullable Constant literal) {
  private static final Object[] NO_ROW = {};

  /** Computes a value from a row. */
  @FunctionalInterface
  public interface Formula {
    @Nullable Object of(@Nullable Object[] row);
  }

  /** Returns the value that rows hold at an index. */
  public static Term slot(DataType type, int slot) {
    return of(type, row -> row[slot]);
  }

  public static Term of(DataType type, Formula formula) {
    return new Term(type, formula, false, null);
  }

  static Term constant(DataType type, @Nullable Object value) {
    return new Term(type, row -> value, true, null);
  }

  /** Returns a formula of some terms; if they are all constant, it is computed now. */
  static Term from(DataType type, List<Term> inputs, Formula formula) {
    return inputs.stream().allMatch(Term::isConstant)
        ? constant(type, formula.of(NO_ROW))
        : of(type, formula);
  }

  public @Nullable Object of(@Nullable Object[] row) {
    return formula.of(row);
  }

  /** Returns whether a condition is true, and neither false nor null. */
  public boolean holds(@Nullable Object[] row) {
    return of(row) instanceof Boolean truth && truth;
  }

  /** Returns the value of a constant. */
  public @Nullable Object value() {
    return of(NO_ROW);
  }

  /** Returns a function of this term that is null where this is. */
  Term map(DataType result, UnaryOperator<Object> function) {
    return from(
        result,
        List.of(this),
        row -> {
          Object value = formula.of(row);
          return value == null ? null : function.apply(value);
        });
  }

  /** Returns a function of two terms that is null where either is. */
  Term with(Term other, DataType result, BinaryOperator<Object> function) {
    return from(
        result,
        List.of(this, other),
        row -> {
          Object left = formula.of(row);
          Object right = left == null ? null : other.formula.of(row);
          return left == null || right == null ? null : function.apply(left, right);
        });
  }

  boolean isNullLiteral() {
    return literal != null && literal.kind() == Constant.Kind.NULL;
  }

  boolean isInteger() {
    return type == DataType.INT32 || type == DataType.INT64;
  }
}
