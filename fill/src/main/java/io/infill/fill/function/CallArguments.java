package io.infill.fill.function;

import io.infill.engine.DataType;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Late;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Types;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arguments of one call, as a function's definition checks and reads them.
 *
 * @param context the run for which it is bound. Only a function that is defined as {@link
 *     Catalogue#running} may use it while it computes
 * @param time gives the time of a row, for an aggregate that needs it
 */
public record CallArguments(
    Context context, Types types, String name, List<Expr> all, Supplier<Expr> time) {
  /** Makes those of a function that needs no time. */
  public CallArguments(Context context, Types types, String name, List<Expr> all) {
    this(context, types, name, all, () -> Literal.NULL);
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
    return Literal.valueOf(Bindings.of(context).bind(argument), what);
  }

  /** Checks the call now, and has it made again for each run unless it is a constant. */
  Expr forEachRun(@Nullable Object detail, Function<CallArguments, Expr> binder) {
    Expr checked = binder.apply(this);
    return checked instanceof Literal
        ? checked
        : new Late(
            name,
            checked.type(),
            all,
            detail,
            (run, bound) -> binder.apply(new CallArguments(run.context(), types, name, bound)));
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
