package io.infill.fill.operator;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a plan as a result. Small chunks are joined into batches. */
public final class OperatorRows implements Rows {
  private final Context context;
  private final List<Column> columns;
  private final List<Cells> cells;
  private final int first;
  private final int mostRows;
  private final RowCursor source;
  private final Memory memory;
  private long[] times = {};
  private int capacity;

  /** With {@code hasTime}, the plan's first column is the time, which has no title. */
  public OperatorRows(Context context, Operator plan, List<String> titles, boolean hasTime) {
    this.context = context;
    first = hasTime ? 1 : 0;
    List<DataType> types = plan.types();
    columns =
        IntStream.range(0, titles.size())
            .mapToObj(i -> new Column(titles.get(i), types.get(first + i)))
            .toList();
    cells = columns.stream().map(column -> new Cells(column.type(), 0)).toList();
    mostRows = Chunk.rowsOf(types.size());
    memory = context.memory("its rows");
    source = new RowCursor(Parallel.open(context, plan, plan.all()));
  }

  @Override
  public boolean hasTime() {
    return first == 1;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    int size = 0;
    long bytes = 0;
    while (size < mostRows && bytes < Chunk.TEXT_BYTES && source.hasRow()) {
      context.check();
      Chunk rows = source.chunk();
      int from = source.row();
      int to = Math.min(rows.size(), from + mostRows - size);
      for (int i = 0; i < cells.size(); i++) {
        Vector column = rows.column(first + i);
        // A text that repeats costs us nothing, but whoever copies the batch pays for each.
        for (int row = from; column.isText() && row < to; row++) {
          bytes += column.isNull(row) ? 0 : column.text(row).length;
          to = bytes < Chunk.TEXT_BYTES ? to : row + 1;
        }
      }
      append(rows, from, to, size);
      size += to - from;
      source.moveTo(to);
    }
    // The chunks that the steps have in hand are about as large again.
    memory.hold(
        size < Chunk.ROWS / 8 && bytes < Chunk.ROWS
            ? 0
            : 2 * (bytes + (long) capacity * cells.size() * Chunk.CELL_BYTES));
    return size == 0 ? null : new Batch(size, hasTime() ? times : null, cells);
  }

  private void append(Chunk rows, int from, int to, int at) {
    if (at + to - from > capacity) {
      capacity = Math.min(mostRows, Math.max(at + to - from, 4 * capacity));
      times = Arrays.copyOf(times, first * capacity);
      cells.forEach(column -> column.reserve(capacity));
    }
    for (int row = from; hasTime() && row < to; row++) {
      times[at + row - from] = rows.column(0).bits(row);
    }
    for (int i = 0; i < cells.size(); i++) {
      Fronts.inner(cells.get(i)).set(at, rows.column(first + i), from, to);
    }
  }

  /** The statement's context holds all that there is to release. */
  @Override
  public void close() {}
}
