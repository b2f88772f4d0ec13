package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A part of an expression that only a run of its plan can complete: a parameter, the present time,
 * a subquery, or a function that needs the run's clock and budget. {@link Bindings} replaces it.
 */
public final class Late implements Expr {
  /** Makes the expression that it stands for, from arguments that are complete. */
  @FunctionalInterface
  public interface Resolver {
    Expr apply(Bindings run, List<Expr> args);
  }

  private final String name;
  private final DataType type;
  private final List<Expr> args;
  private final @Nullable Object detail;
  private final long size;
  final Resolver resolver;

  /** Its name, type, arguments and detail must decide what it computes. */
  public Late(
      String name, DataType type, List<Expr> args, @Nullable Object detail, Resolver resolver) {
    this.name = name;
    this.type = type;
    this.args = List.copyOf(args);
    this.detail = detail;
    this.resolver = resolver;
    size = Call.sizeOf(args);
  }

  public @Nullable Object detail() {
    return detail;
  }

  @Override
  public DataType type() {
    return type;
  }

  @Override
  public List<Expr> args() {
    return args;
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public boolean isLate() {
    return true;
  }

  @Override
  public boolean isCall(String wanted) {
    return name.equals(wanted);
  }

  @Override
  public Vector eval(Chunk rows) {
    throw new IllegalStateException(name + " has not been bound to a run");
  }

  @Override
  public Expr over(IntFunction<Expr> columns) {
    return new Late(name, type, Expr.over(args, columns), detail, resolver);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Late late
            && name.equals(late.name)
            && type == late.type
            && Objects.equals(detail, late.detail)
            && args.equals(late.args));
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + args.hashCode();
  }

  @Override
  public String toString() {
    return name + "(" + Lists.shown(args) + ")";
  }
}
