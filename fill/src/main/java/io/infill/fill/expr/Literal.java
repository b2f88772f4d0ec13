package io.infill.fill.expr;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A constant.
 *
 * @param spelling how it was written, if it was: it can then still take the type that it meets
 */
public record Literal(Vector value, @Nullable String spelling) implements Expr {
  public static final Literal TRUE = of(DataType.BOOLEAN, 1);
  public static final Literal FALSE = of(DataType.BOOLEAN, 0);

  /** NULL as it is written, which suits any type. */
  public static final Literal NULL = new Literal(Vector.constant(DataType.STRING), "null");

  public static Literal of(Vector constant) {
    return new Literal(constant, null);
  }

  public static Literal of(DataType type, long bits) {
    return of(Vector.constant(type, bits));
  }

  public static Literal of(long integer) {
    return of(DataType.INT64, integer);
  }

  public static Literal nullOf(DataType type) {
    return of(Vector.constant(type));
  }

  /** Returns the value of an expression that reads no column. */
  public static Vector valueOf(Expr constant, String what) {
    if (!constant.reads().isEmpty()) {
      throw invalid(what + " must be a constant");
    }
    return constant.eval(Chunk.ONE_ROW);
  }

  /** Returns whether an expression is NULL as it is written. */
  public static boolean isUntyped(Expr expr) {
    return expr instanceof Literal literal && literal.spelling != null && literal.value.isNull(0);
  }

  @Override
  public DataType type() {
    return value.type();
  }

  @Override
  public Vector eval(Chunk rows) {
    return value;
  }

  @Override
  public Expr over(IntFunction<Expr> columns) {
    return this;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Literal that
        && that.type() == type()
        && value.same(0, that.value, 0)
        && (!value.isReal() || value.bits(0) == that.value.bits(0));
  }

  @Override
  public int hashCode() {
    return value.isText() ? Arrays.hashCode(value.text(0)) : Long.hashCode(value.bits(0));
  }

  @Override
  public String toString() {
    return value.isNull(0)
        ? "NULL"
        : value.isText() ? ValueText.shown(value.spell(0)) : value.spell(0);
  }
}
