package io.infill.fill.plan;

import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.fill.read.Run;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The life of a query: it starts, streams, and lets go of its snapshot however it ends. */
public final class QueryRows implements Rows {
  private final Run run;
  private final List<Column> columns;
  private final boolean hasTime;
  private @Nullable Operator operator;
  private @Nullable RuntimeException failure;
  private boolean closed;

  private QueryRows(Request query, Run run) {
    this.run = run;
    boolean gaps = query.shape() instanceof Shape.Gaps;
    columns = gaps ? GapList.COLUMNS : headings(query, run);
    hasTime = !gaps && !query.isTotals();
    operator = Planner.plan(query, run);
  }

  private static List<Column> headings(Request query, Run run) {
    List<Column> headings = new ArrayList<>(query.columns().size());
    for (Selection select : query.columns()) {
      headings.add(
          query.shape() instanceof Shape.Interpolated grid
              ? ResampledColumn.typed(select, run, grid).column()
              : select.column());
    }
    return List.copyOf(headings);
  }

  public static Rows start(Request query, Run run) {
    try {
      return new QueryRows(query, run);
    } catch (RuntimeException | Error e) {
      run.snapshot.close();
      throw e;
    }
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    if (closed) {
      throw new InfillException(InfillException.Kind.CLOSED, "The result is closed");
    }
    if (failure != null) {
      throw failure;
    }
    if (operator == null) {
      return null;
    }
    try {
      run.check();
      Batch batch = operator.next();
      if (batch == null) {
        release();
      }
      return batch;
    } catch (RuntimeException e) {
      failure = e;
      release();
      throw e;
    }
  }

  @Override
  public void cancel() {
    run.cancel();
  }

  @Override
  public ReadCost cost() {
    return run.cost();
  }

  @Override
  public void close() {
    closed = true;
    release();
  }

  private void release() {
    operator = null;
    run.snapshot.close();
  }
}
