package io.infill.fill.expr;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.error.Refusals;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An operator or a function. Its name, type, arguments and detail decide what it computes. */
public final class Call implements Expr {
  private static final int MOST_SHOWN = 8;

  /** Nested calls that repeat an argument double with each level. */
  private static final int MOST_PARTS = 8_000_000;

  /**
   * The arguments of a call may all be in memory at once, so a large one takes fewer rows at a
   * time.
   */
  private static final int MOST_CELLS = 1 << 20;

  /** Computes a call. It evaluates the arguments itself, so it may do that for fewer rows. */
  @FunctionalInterface
  public interface Kernel {
    Vector eval(List<Expr> args, Chunk rows);
  }

  /** Computes cells from those of all arguments. */
  @FunctionalInterface
  public interface OfVectors {
    Vector apply(Vector[] args, int rows);
  }

  /** Does the same, and sees the rows too. */
  @FunctionalInterface
  public interface OfChunk {
    Vector apply(Vector[] args, int size, Chunk rows);
  }

  /** Writes the cell of one row, in which no argument is null. */
  @FunctionalInterface
  public interface OfCells {
    void write(Vector[] args, int row, Vector out);
  }

  private final String name;
  private final DataType type;
  private final List<Expr> args;
  private final @Nullable Object detail;
  private final Kernel kernel;
  private final long size;
  private final boolean isLate;

  private Call(
      String name, DataType type, List<Expr> args, @Nullable Object detail, Kernel kernel) {
    this.name = name;
    this.type = type;
    this.args = List.copyOf(args);
    this.detail = detail;
    this.kernel = kernel;
    size = sizeOf(args);
    boolean late = false;
    for (int i = 0; i < args.size(); i++) {
      late |= args.get(i).isLate();
    }
    isLate = late;
  }

  static long sizeOf(List<Expr> args) {
    long parts = 1;
    for (Expr arg : args) {
      parts += arg.size();
    }
    if (parts > MOST_PARTS) {
      throw Refusals.limit(
          "An expression passes the limit of "
              + MOST_PARTS
              + " parts, once its shared ones are repeated");
    }
    return parts;
  }

  /** Returns a call, or its value if the arguments are constants. */
  public static Expr of(
      String name, DataType type, List<Expr> args, @Nullable Object detail, Kernel kernel) {
    for (Expr arg : args) {
      if (!(arg instanceof Literal)) {
        return new Call(name, type, args, detail, kernel);
      }
    }
    try {
      return Literal.of(kernel.eval(args, Chunk.ONE_ROW).cell(0));
    } catch (InfillException e) {
      if (!isAboutValues(e)) {
        throw e;
      }
      // Perhaps no row gets here, as in a branch that is never taken.
      return new Call(name, type, args, detail, kernel);
    }
  }

  /** Returns whether a failure lies in the values, so that other rows may not have it. */
  public static boolean isAboutValues(InfillException failure) {
    return failure.kind() == InfillException.Kind.INVALID
        || failure.kind() == InfillException.Kind.TYPE_MISMATCH;
  }

  /** Returns a call that needs all its arguments. If they are constant, it computes one cell. */
  public static Expr ofVectors(
      String name, DataType type, List<Expr> args, @Nullable Object detail, OfVectors function) {
    return ofChunks(name, type, args, detail, (values, size, rows) -> function.apply(values, size));
  }

  public static Expr ofChunks(
      String name, DataType type, List<Expr> args, @Nullable Object detail, OfChunk function) {
    return of(name, type, args, detail, (operands, rows) -> apply(function, type, operands, rows));
  }

  private static Vector apply(OfChunk function, DataType type, List<Expr> operands, Chunk rows) {
    long parts = 0;
    for (int i = 0; i < operands.size(); i++) {
      parts += operands.get(i).size();
    }
    if (parts * rows.size() > MOST_CELLS && rows.size() > 1) {
      Vector out = Vector.allocate(type, rows.size());
      int step = (int) Math.max(1, MOST_CELLS / parts);
      for (int from = 0; from < rows.size(); from += step) {
        Chunk some = rows.select(from, Math.min(rows.size(), from + step));
        out.set(from, apply(function, type, operands, some), 0, some.size());
      }
      return out;
    }
    Vector[] values = Expr.eval(operands, rows);
    for (Vector value : values) {
      if (!value.isConstant()) {
        return function.apply(values, rows.size(), rows);
      }
    }
    return function.apply(values, 1, rows).cell(0);
  }

  /** Returns the call on other arguments of the same types. */
  Expr on(List<Expr> others) {
    return of(name, type, others, detail, kernel);
  }

  /** Returns an equal call that runs a check each time that it is computed. */
  Call checking(Runnable check) {
    return new Call(
        name,
        type,
        args,
        detail,
        (operands, rows) -> {
          check.run();
          return kernel.eval(operands, rows);
        });
  }

  /** Returns a call that is null where an argument is, and marked as filled where one is. */
  public static Expr ofCells(
      String name, DataType type, List<Expr> args, @Nullable Object detail, OfCells function) {
    return ofVectors(
        name, type, args, detail, (values, rows) -> each(type, values, rows, function));
  }

  /** Computes the cells of such a call. */
  public static Vector each(DataType type, Vector[] values, int rows, OfCells function) {
    Vector out = Vector.allocate(type, rows);
    for (int row = 0; row < rows; row++) {
      int mark = Vector.STORED;
      for (Vector value : values) {
        mark &= value.mark(row);
      }
      if (mark != Vector.NULL) {
        function.write(values, row, out);
        out.setMark(row, out.mark(row) & mark);
      }
    }
    return out;
  }

  public String name() {
    return name;
  }

  /** Returns what it was given besides its arguments, such as a pattern or a grid. */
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
    return isLate;
  }

  @Override
  public boolean isCall(String wanted) {
    return name.equals(wanted);
  }

  @Override
  public Vector eval(Chunk rows) {
    return kernel.eval(args, rows);
  }

  @Override
  public Expr over(IntFunction<Expr> columns) {
    return on(Expr.over(args, columns));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Call call
            && size == call.size
            && name.equals(call.name)
            && type == call.type
            && Objects.equals(detail, call.detail)
            && args.equals(call.args));
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + args.hashCode();
  }

  @Override
  public String toString() {
    if (size > MOST_SHOWN * MOST_SHOWN) {
      return name + "(...)";
    }
    boolean infix = !Character.isLetter(name.charAt(0)) || name.equals("AND") || name.equals("OR");
    Stream<String> parts = args.stream().map(Expr::toString);
    return infix && args.size() > 1
        ? parts.collect(Collectors.joining(" " + name + " ", "(", ")"))
        : parts.collect(Collectors.joining(", ", name + "(", ")"));
  }
}
