package io.infill.fill.vector;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.List;

/**
 * Collects rows into one chunk of any size. A column of nothing but null constants takes no room.
 */
public final class Buffer {
  private final Vector[] columns;
  private int size;
  private int capacity;
  private int live;
  private long textBytes;

  public Buffer(List<DataType> types) {
    columns = Chunk.nulls(types);
  }

  public int size() {
    return size;
  }

  /** Returns about how many bytes of memory the rows take. */
  public long bytes() {
    return (long) capacity * live * Chunk.CELL_BYTES + textBytes;
  }

  /** Returns whether the rows are enough for one chunk. */
  public boolean isFull() {
    return size >= Chunk.rowsOf(live) || textBytes >= Chunk.TEXT_BYTES;
  }

  public void add(Chunk rows) {
    add(rows, 0, rows.size());
  }

  /** Adds the rows in [from, to). Columns past the buffer's are left out. */
  public void add(Chunk rows, int from, int to) {
    if (size + to - from > capacity) {
      capacity = Math.max(size + to - from, Math.max(8, capacity + capacity / 2));
      for (Vector column : columns) {
        if (!column.isConstant()) {
          column.grow(capacity);
        }
      }
    }
    for (int i = 0; i < columns.length; i++) {
      Vector source = rows.column(i);
      if (source.isAllNull()) {
        continue;
      } else if (columns[i].isConstant()) {
        columns[i] = Vector.allocate(columns[i].type(), capacity);
        live++;
      }
      if (to - from == 1) {
        columns[i].set(size, source, from);
      } else {
        columns[i].set(size, source, from, to);
      }
      textBytes += source.textBytes(from, to);
    }
    size += to - from;
  }

  /** Returns the rows so far, and starts again. */
  public Chunk take() {
    Chunk rows = new Chunk(size, columns.clone());
    for (int i = 0; i < columns.length; i++) {
      columns[i] = columns[i].isConstant() ? columns[i] : Vector.constant(columns[i].type());
    }
    size = capacity = live = 0;
    textBytes = 0;
    return rows;
  }

  /** Returns the rows of a large chunk in an order, as chunks of the usual size. */
  public static Chunks inOrder(Chunk all, int[] order, int count) {
    Vector[] columns = all.columns();
    List<Vector> texts =
        Arrays.stream(columns).filter(it -> it.isText() && !it.isAllNull()).toList();
    int most = Chunk.rowsOf((int) Arrays.stream(columns).filter(it -> !it.isConstant()).count());
    int[] position = {0};
    return () -> {
      int from = position[0];
      int to = from;
      for (long bytes = 0; to < count && to - from < most && bytes < Chunk.TEXT_BYTES; to++) {
        for (Vector text : texts) {
          bytes += text.isNull(order[to]) ? 0 : text.text(order[to]).length;
        }
      }
      position[0] = to;
      return to == from
          ? null
          : all.select(Arrays.copyOfRange(order, from, to), to - from).compact();
    };
  }
}
