package io.infill.fill.vector;

import io.infill.engine.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive rows, column by column; immutable. A selection of another chunk's rows copies a
 * column only when it is first asked for.
 */
public final class Chunk {
  /** The most rows that an operator puts into one chunk. */
  public static final int ROWS = 1024;

  /** The bytes of text after which an operator adds no further row. */
  public static final int TEXT_BYTES = 1 << 20;

  /** The bytes of a cell: its value or reference, and its mark. */
  public static final int CELL_BYTES = 9;

  /** One row without columns, on which constants are computed. */
  public static final Chunk ONE_ROW = new Chunk(1);

  private static final int MOST_CELLS = 64 << 10;
  private static final int VECTOR_OVERHEAD = 96;
  private static final int[] NO_ROWS = {};

  private final int size;
  private final @Nullable Vector[] columns;
  private final @Nullable Chunk source;
  private final int[] rows;
  private long textMade;

  public Chunk(int size, Vector... columns) {
    this.size = size;
    this.columns = columns;
    source = null;
    rows = NO_ROWS;
  }

  private Chunk(Chunk source, int[] rows, int size) {
    this.size = size;
    this.source = source;
    this.rows = rows;
    columns = new Vector[source.width()];
  }

  /** Returns how many rows of a width make a chunk. */
  public static int rowsOf(int width) {
    return Math.max(1, Math.min(ROWS, MOST_CELLS / Math.max(1, width)));
  }

  /** Returns a constant null of each type. */
  public static Vector[] nulls(List<DataType> types) {
    Vector[] nulls = new Vector[types.size()];
    for (int i = 0; i < nulls.length; i++) {
      boolean repeats = i > 0 && types.get(i) == types.get(i - 1);
      nulls[i] = repeats ? nulls[i - 1] : Vector.constant(types.get(i));
    }
    return nulls;
  }

  public int size() {
    return size;
  }

  /**
   * Returns the bytes of the texts that expressions have made from these rows, or from those among
   * which they were selected. Many of them may be alive at once.
   */
  public long textMade() {
    return source == null ? textMade : source.textMade();
  }

  public void setTextMade(long bytes) {
    if (source == null) {
      textMade = bytes;
    } else {
      source.setTextMade(bytes);
    }
  }

  public int width() {
    return columns.length;
  }

  public Vector column(int index) {
    Vector column = columns[index];
    if (column == null) {
      column = Objects.requireNonNull(source).column(index).gather(rows, size);
      columns[index] = column;
    }
    return column;
  }

  /** Returns the columns in [from, to), in a new array. */
  public Vector[] columns(int from, int to) {
    Vector[] some = new Vector[to - from];
    for (int i = 0; i < some.length; i++) {
      some[i] = column(from + i);
    }
    return some;
  }

  public Vector[] columns() {
    return columns(0, width());
  }

  /** Returns these rows with more columns. */
  public Chunk with(Vector... more) {
    Vector[] all = Arrays.copyOf(columns(), width() + more.length);
    System.arraycopy(more, 0, all, width(), more.length);
    return new Chunk(size, all);
  }

  /** Returns some rows, in any order. It keeps the array. */
  public Chunk select(int[] picked, int count) {
    return new Chunk(this, picked, count);
  }

  /** Returns the rows in [from, to) as a selection. */
  public Chunk select(int from, int to) {
    int[] picked = new int[to - from];
    Arrays.setAll(picked, row -> from + row);
    return select(picked, picked.length);
  }

  /** Returns the rows in [from, to). */
  public Chunk slice(int from, int to) {
    if (from == 0 && to == size) {
      return this;
    }
    Vector[] cut = columns();
    for (int i = 0; i < cut.length; i++) {
      cut[i] = cut[i].slice(from, to);
    }
    return new Chunk(to - from, cut);
  }

  /** Returns the same rows without a hold on any others. */
  public Chunk compact() {
    return source == null ? this : new Chunk(size, columns());
  }

  /** Returns about how many bytes of memory the rows take. */
  public long bytes() {
    long bytes = 0;
    for (int i = 0; i < columns.length; i++) {
      Vector column = column(i);
      long cells = column.isConstant() ? 0 : (long) size * CELL_BYTES;
      bytes +=
          column.isAllNull() ? Long.BYTES : VECTOR_OVERHEAD + cells + column.textBytes(0, size);
    }
    return bytes;
  }
}
