package io.infill.fill;

import static io.infill.fill.error.Refusals.invalid;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Some consecutive rows of a result, column by column. */
public final class Batch {
  private final int size;
  private final long @Nullable [] times;
  private final List<Cells> columns;

  /** Makes a batch of the first {@code size} rows of these arrays, without copying them. */
  public Batch(int size, long @Nullable [] times, List<Cells> columns) {
    this.size = size;
    this.times = times;
    this.columns = List.copyOf(columns);
  }

  /** Starts a batch that is given row by row. */
  public static Builder builder(List<Column> columns, boolean hasTime) {
    return new Builder(columns, hasTime);
  }

  /** Returns the number of rows. */
  public int size() {
    return size;
  }

  /** Returns whether the rows have times. */
  public boolean hasTime() {
    return times != null;
  }

  /** Returns the time of a row. */
  public long time(int row) {
    return times()[Objects.checkIndex(row, size)];
  }

  /** Returns the times, in an array that may be longer than the batch. */
  public long[] times() {
    if (times == null) {
      throw invalid("These rows have no time");
    }
    return times;
  }

  /** Returns the cells of a column, counted from 0. */
  public Cells column(int index) {
    return columns.get(index);
  }

  /** Returns the cells of all columns. */
  public List<Cells> columns() {
    return columns;
  }

  /** Collects rows of boxed values, for results in which speed does not matter. */
  public static final class Builder {
    private final List<Cells> columns;
    private final boolean hasTime;
    private long[] times = new long[0];
    private int size;

    private Builder(List<Column> headings, boolean hasTime) {
      this.columns = headings.stream().map(heading -> new Cells(heading.type(), 0)).toList();
      this.hasTime = hasTime;
    }

    /** Adds a row without a time. Values are as {@link Cells#set} takes them. */
    public Builder add(@Nullable Object... values) {
      return addAt(0, values);
    }

    /** Adds a row at a time. */
    public Builder addAt(long time, @Nullable Object... values) {
      if (values.length != columns.size()) {
        throw invalid("A row has " + values.length + " values for " + columns.size() + " columns");
      }
      if (size == times.length) {
        times = Arrays.copyOf(times, Math.max(4, size * 2));
        columns.forEach(cells -> cells.reserve(times.length));
      }
      times[size] = time;
      for (int i = 0; i < values.length; i++) {
        columns.get(i).set(size, values[i]);
      }
      size++;
      return this;
    }

    /** Returns the number of rows so far. */
    public int size() {
      return size;
    }

    /** Returns the rows so far. */
    public Batch build() {
      return new Batch(size, hasTime ? times : null, columns);
    }
  }
}
