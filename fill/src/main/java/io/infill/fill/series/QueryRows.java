package io.infill.fill.series;

import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a typed query. They give back their memory when they end or are closed. */
public final class QueryRows implements Rows {
  /** What each column takes: its buffers, and itself. */
  private static final long BUFFER_BYTES = 8 << 10;

  private static final long COLUMN_BYTES = 512;

  /** A query with more columns shortens its buffers. */
  private static final int MOST_BUFFERS = 1024;

  private final PointReader run;
  private final List<Column> columns;
  private final boolean hasTime;
  private @Nullable Batches operator;

  private QueryRows(Context context, Request query, @Nullable List<String> titles) {
    run = new PointReader(context, query);
    int more = query.columns().size() - 1;
    if (more > 0) {
      run.memory("its columns")
          .hold(Math.min(more, MOST_BUFFERS) * BUFFER_BYTES + more * COLUMN_BYTES);
    }
    columns = headings(typed(query, run.snapshot), titles);
    hasTime = !query.isTotals();
    operator = RequestPlanner.plan(query, run);
  }

  /**
   * Starts a request on the snapshot of a context, and under its limits. Without titles, the
   * columns keep their own.
   */
  public static Rows start(Context context, Request request, @Nullable List<String> titles) {
    return new QueryRows(context, request, titles);
  }

  /**
   * Returns a request whose columns have the types that they come in, which an interpolation
   * chooses.
   */
  public static Request typed(Request query, Snapshot snapshot) {
    return query.shape() instanceof Shape.Interpolated grid
        ? query.selecting(
            query.columns().stream()
                .map(each -> ResampledColumn.typed(each, snapshot, grid))
                .toList())
        : query;
  }

  private static List<Column> headings(Request query, @Nullable List<String> titles) {
    Column[] headings = new Column[query.columns().size()];
    for (int i = 0; i < headings.length; i++) {
      Selection select = query.columns().get(i);
      headings[i] = new Column(titles == null ? select.name() : titles.get(i), select.type());
    }
    return List.of(headings);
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
    run.check();
    Batch batch = operator == null ? null : operator.next();
    if (batch == null) {
      close();
    }
    return batch;
  }

  @Override
  public void close() {
    operator = null;
    run.release();
  }
}
