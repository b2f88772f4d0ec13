package io.infill.fill.table;

import io.infill.engine.DataType;
import io.infill.engine.WriteBatch;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.request.Fronts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Columns to write that share their times, from any port or file. A null cell writes no point.
 *
 * @param name a device's path, or a table
 * @param columns what each column of the rows is, without the time; a device has only fields
 */
public record Tablet(String name, List<TableColumn> columns, Batch rows) {
  /** Gathers the columns of a tablet. */
  public static final class Builder {
    private final String name;
    private final long[] times;
    private final int size;
    private final List<TableColumn> columns = new ArrayList<>();
    private final List<Cells> cells = new ArrayList<>();

    /** Takes over an array of times, which may be longer than the rows. */
    public Builder(String name, long[] times, int size) {
      this.name = name;
      this.times = times;
      this.size = size;
    }

    public int size() {
      return size;
    }

    public Builder add(String column, TableColumn.Role role, Cells values) {
      columns.add(new TableColumn(column, values.type(), role));
      cells.add(values);
      return this;
    }

    public Builder addField(String column, Cells values) {
      return add(column, TableColumn.Role.FIELD, values);
    }

    public Tablet build() {
      return new Tablet(name, columns, new Batch(size, times, cells));
    }
  }

  /** Takes over an array of {@linkplain DataType bits} as a column without nulls. */
  public static Cells cells(DataType type, long[] bits) {
    Cells cells = new Cells(type, 0);
    Fronts.inner(cells).takeOver(bits);
    return cells;
  }

  public int size() {
    return rows.size();
  }

  /** Returns the rows of a column that are null. */
  public BitSet nulls(int column) {
    Cells cells = rows.column(column);
    BitSet nulls = new BitSet(0);
    for (int row = 0; row < size(); row++) {
      if (cells.isNull(row)) {
        nulls.set(row);
      }
    }
    return nulls;
  }

  /** Returns a tablet of one of the columns. */
  public Tablet only(int column) {
    return new Tablet(
        name,
        List.of(columns.get(column)),
        new Batch(size(), rows.times(), List.of(rows.column(column))));
  }

  /** Returns a copy of the rows in [from, to). */
  public Tablet slice(int from, int to) {
    List<Cells> parts = new ArrayList<>();
    for (Cells whole : rows.columns()) {
      Cells part = new Cells(whole.type(), to - from);
      Fronts.inner(part).set(0, Fronts.inner(whole), from, to);
      parts.add(part);
    }
    return new Tablet(
        name, columns, new Batch(to - from, Arrays.copyOfRange(rows.times(), from, to), parts));
  }

  /**
   * Adds the values to a batch, as those of a device.
   *
   * @param measurement gives the plain name of a column's measurement
   */
  public void addTo(WriteBatch batch, UnaryOperator<String> measurement) {
    WriteBatch.Columns out = batch.columns(name, rows.times(), size());
    for (int column = 0; column < columns.size(); column++) {
      String plain = measurement.apply(columns.get(column).name());
      Cells cells = rows.column(column);
      if (cells.type().isBytes()) {
        byte[] @Nullable [] texts = new byte[size()][];
        Arrays.setAll(texts, row -> cells.isNull(row) ? null : cells.bytes(row));
        out.addBytes(plain, cells.type(), texts);
      } else {
        out.addBits(plain, cells.type(), Fronts.inner(cells).array(), nulls(column));
      }
    }
  }
}
