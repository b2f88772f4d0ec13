package io.infill.sql.table.flow;

import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.sql.table.store.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A page of a stream as batches. It lets go of the statement's work however it ends. */
public final class ResultRows implements Rows {
  private static final int MOST_ROWS = 1024;
  private static final int MOST_BYTES = 4 << 20;

  private final Work work;
  private final List<Column> columns;
  private final List<Cells> cells;
  private @Nullable RowStream stream;
  private long skip;
  private long left;
  private @Nullable RuntimeException failure;
  private boolean closed;

  /** Rows may have more cells than there are columns; those are left out. */
  public ResultRows(Work work, List<Column> columns, RowStream stream, long offset, long limit) {
    this.work = work;
    this.columns = columns;
    this.stream = stream;
    skip = offset;
    left = limit;
    cells = columns.stream().map(column -> new Cells(column.type(), 0)).toList();
  }

  @Override
  public boolean hasTime() {
    return false;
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
    try {
      int size = stream == null ? 0 : load(stream);
      if (size == 0) {
        release();
      }
      return size == 0 ? null : new Batch(size, null, cells);
    } catch (RuntimeException e) {
      failure = e;
      release();
      throw e;
    }
  }

  private int load(RowStream rows) {
    work.run().check();
    while (skip > 0 && left > 0 && rows.next() != null) {
      if (--skip % MOST_ROWS == 0) {
        work.run().check();
      }
    }
    int size = 0;
    for (long bytes = 0; size < MOST_ROWS && bytes < MOST_BYTES && left > 0; size++, left--) {
      @Nullable Object[] row = rows.next();
      if (row == null) {
        break;
      }
      for (int i = 0; i < cells.size(); i++) {
        cells.get(i).reserve(Integer.highestOneBit(size | 7) * 2);
        Values.write(cells.get(i), size, Filled.plain(row[i]), row[i] instanceof Filled);
      }
      bytes += SpillFile.weight(row);
    }
    return size;
  }

  @Override
  public void cancel() {
    work.run().cancel();
  }

  @Override
  public ReadCost cost() {
    return work.cost();
  }

  @Override
  public void close() {
    closed = true;
    release();
  }

  private void release() {
    stream = null;
    work.close();
  }
}
