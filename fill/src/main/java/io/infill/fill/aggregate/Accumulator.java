package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.Arrays;

/**
 * The state of one aggregate for groups that are numbered from 0. It is a few columns with a row
 * for each group, all null at first. So it can leave as rows and be added to another accumulator,
 * and a scan can make it from statistics.
 */
public abstract class Accumulator {
  protected final Vector[] state;
  private int capacity;
  private long textBytes;

  protected Accumulator(DataType... stateTypes) {
    state = Arrays.stream(stateTypes).map(type -> Vector.allocate(type, 0)).toArray(Vector[]::new);
  }

  /** Adds the rows in [from, to) of the arguments to a group. */
  public abstract void add(int group, Vector[] args, int from, int to);

  /** Adds one row of a state, which covers later rows than the group does. */
  public void addState(int group, Vector[] other, int row) {
    add(group, other, row, row + 1);
  }

  /** Writes a group's result to a cell that is null. */
  public void write(int group, Vector out, int row) {
    out.set(row, state[0], group);
  }

  public final Vector[] state() {
    return state;
  }

  /** Makes room for so many groups. */
  public final void reserve(int groups) {
    if (groups > capacity) {
      capacity = Math.max(groups, 2 * capacity);
      for (Vector column : state) {
        column.grow(capacity);
      }
    }
  }

  /** Empties a group. */
  public final void clear(int group) {
    for (Vector column : state) {
      textBytes -= column.isNull(group) ? 0 : column.textBytes(group, group + 1);
      column.setMark(group, Vector.NULL);
    }
  }

  public final long bytes() {
    return (long) capacity * state.length * Chunk.CELL_BYTES + textBytes;
  }

  /** Copies a cell into a column of the state, without the mark of a fill. */
  protected final void keep(int column, int group, Vector source, int row) {
    Vector kept = state[column];
    textBytes -= kept.isNull(group) ? 0 : kept.textBytes(group, group + 1);
    kept.set(group, source, row);
    if (!source.isNull(row)) {
      kept.setMark(group, Vector.STORED);
      textBytes += kept.textBytes(group, group + 1);
    }
  }

  /** Returns a count in the state, which is 0 while it is null. */
  protected static long count(Vector column, int row) {
    return column.isNull(row) ? 0 : column.bits(row);
  }

  protected static double real(Vector column, int row) {
    return column.isNull(row) ? 0 : column.real(row);
  }
}
