package io.infill.fill.function;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Types;
import io.infill.fill.run.Context;
import io.infill.fill.run.Refusals;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The arguments of one call, as a function's definition checks and reads them.
 *
 * @param time gives the time of a row, for an aggregate that needs it
 */
public record CallArguments(Types types, String name, List<Expr> all, Supplier<Expr> time) {
  /** Makes those of a function that needs no time. */
  public CallArguments(Types types, String name, List<Expr> all) {
    this(types, name, all, () -> Literal.NULL);
  }

  /** Returns the call of a function of one row, which must exist. */
  public Expr scalar() {
    return Objects.requireNonNull(Catalogue.find(name, FunctionEntry.Scalar.class))
        .binder()
        .apply(this);
  }

  /** Returns the call of an aggregate of rows, which must exist. */
  public AggregateCall aggregate() {
    return Objects.requireNonNull(Catalogue.find(name, FunctionEntry.OfRows.class))
        .binder()
        .apply(this);
  }

  /**
   * Returns the value of an argument that must be a constant; {@code what} names it in a refusal.
   */
  Vector constant(Expr argument, String what) {
    return Literal.valueOf(argument, what);
  }

  Context context() {
    return types.context();
  }

  int size() {
    return all.size();
  }

  Expr get(int index) {
    return all.get(index);
  }

  /** Refuses too few or too many. */
  CallArguments count(int least, int most) {
    Refusals.requireArguments(name, all.size(), least, most);
    return this;
  }

  Expr typed(int index, DataType type) {
    return types.require(get(index), type, name);
  }

  Expr number(int index) {
    return types.number(get(index), name);
  }

  Expr text(int index) {
    return typed(index, DataType.STRING);
  }

  /** Returns an argument that must be an integer. On paths a sum of integers is a DOUBLE. */
  Expr integer(int index) {
    return types.onPaths()
        ? types.cast(number(index), DataType.INT64)
        : typed(index, DataType.INT64);
  }

  /** Returns all of them, each checked in one way. */
  List<Expr> each(IntFunction<Expr> check) {
    return IntStream.range(0, size()).mapToObj(check).toList();
  }

  List<Expr> united() {
    return types.unite(all);
  }

  Expr literal(DataType type, long bits) {
    return Literal.of(type, bits);
  }

  /** Returns the call, which is null where an argument is. */
  Expr call(DataType type, List<Expr> args, Call.OfCells function) {
    return Call.ofCells(name, type, args, null, function);
  }
}
