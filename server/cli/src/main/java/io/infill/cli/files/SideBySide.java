package io.infill.cli.files;

import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Two results that have the same times, as one. */
final class SideBySide implements Rows {
  /** One result, and how far it has been read. */
  private static final class Side {
    final Rows rows;
    @Nullable Batch batch;
    int row;

    Side(Rows rows) {
      this.rows = rows;
    }

    @Nullable Batch current() {
      if (batch == null || row == batch.size()) {
        batch = rows.next();
        row = 0;
      }
      return batch;
    }
  }

  private final Side left;
  private final Side right;
  private final List<Boolean> fromRight;
  private final List<Column> columns = new ArrayList<>();

  /** Takes, for each column in turn, whether it is the next of the right result or of the left. */
  SideBySide(Rows left, Rows right, List<Boolean> fromRight) {
    this.left = new Side(left);
    this.right = new Side(right);
    this.fromRight = fromRight;
    Iterator<Column> ofLeft = left.columns().iterator();
    Iterator<Column> ofRight = right.columns().iterator();
    fromRight.forEach(isRight -> columns.add((isRight ? ofRight : ofLeft).next()));
  }

  @Override
  public boolean hasTime() {
    return true;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    Batch one = left.current();
    Batch other = right.current();
    if (one == null || other == null) {
      return null;
    }
    int size = Math.min(one.size() - left.row, other.size() - right.row);
    Iterator<Cells> ofLeft = one.columns().iterator();
    Iterator<Cells> ofRight = other.columns().iterator();
    List<Cells> cells = new ArrayList<>();
    for (boolean isRight : fromRight) {
      Cells source = (isRight ? ofRight : ofLeft).next();
      Cells copy = new Cells(source.type(), size);
      for (int row = 0; row < size; row++) {
        copy.copy(row, source, (isRight ? right : left).row + row);
      }
      cells.add(copy);
    }
    long[] times = Arrays.copyOfRange(one.times(), left.row, left.row + size);
    left.row += size;
    right.row += size;
    return new Batch(size, times, cells);
  }

  @Override
  public void close() {
    left.rows.close();
    right.rows.close();
  }
}
