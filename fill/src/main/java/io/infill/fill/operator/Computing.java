package io.infill.fill.operator;

import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.RowCursor;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Computes columns for so few rows at a time that they make a chunk of the usual size, however many
 * the columns are and however long their texts.
 */
public final class Computing implements Chunks {
  private static final int FIRST_ROWS = 16;

  private final Context context;
  private final RowCursor source;
  private final UnaryOperator<Chunk> compute;
  private final Memory memory;
  private final int mostRows;
  private int rows;

  private Computing(Context context, Chunks source, UnaryOperator<Chunk> compute, int mostRows) {
    this.context = context;
    this.source = new RowCursor(source);
    this.compute = compute;
    this.mostRows = mostRows;
    memory = context.memory("the columns that it computes");
    rows = Math.min(FIRST_ROWS, mostRows);
  }

  /** Applies a function that computes some expressions. */
  public static Chunks of(
      Context context, Chunks source, List<Expr> exprs, UnaryOperator<Chunk> compute) {
    int calls = 0;
    boolean makesTexts = false;
    for (Expr expr : exprs) {
      calls += expr instanceof Call ? 1 : 0;
      makesTexts |= makesTexts(expr);
    }
    int mostRows = Chunk.rowsOf(calls);
    return makesTexts || mostRows < Chunk.ROWS
        ? new Computing(context, source, compute, mostRows)
        : source.map(compute);
  }

  private static boolean makesTexts(Expr expr) {
    boolean found = expr instanceof Call && expr.type().isBytes();
    for (int i = 0; !found && i < expr.args().size(); i++) {
      found = makesTexts(expr.args().get(i));
    }
    return found;
  }

  @Override
  public @Nullable Chunk next() {
    if (!source.hasRow()) {
      memory.release();
      return null;
    }
    context.check();
    Chunk taken = source.takeUntil(Math.min(source.chunk().size(), source.row() + rows));
    Chunk own = new Chunk(taken.size(), taken.columns());
    Chunk computed = compute.apply(own);
    memory.hold(own.textMade());
    long fitting = (long) own.size() * Chunk.TEXT_BYTES / Math.max(1, own.textMade());
    rows = (int) Math.max(1, Math.min(fitting, Math.min(4L * rows, mostRows)));
    return computed;
  }
}
