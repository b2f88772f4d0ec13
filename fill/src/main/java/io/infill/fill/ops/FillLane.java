package io.infill.fill.ops;

import io.infill.engine.DataType;
import io.infill.fill.Cells;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Policy.Choice;

/**
 * One output of a {@link GapFiller}.
 *
 * @param column which column of the feed it reads
 * @param type the type in which it fills: the column's, or DOUBLE for a numeric column
 * @param policy what an empty cell gets, which must suit the type
 * @param view what it shows of each cell
 * @param cells where it writes
 */
public record FillLane(int column, DataType type, Policy policy, View view, Cells cells) {
  /** What is shown of a cell. */
  public enum View {
    VALUE,
    FILLED,
    PREVIOUS_TIME,
    NEXT_TIME,
    METHOD,
    /** The ends of the band. A lane leaves them empty, since they need the series' history. */
    LOW,
    HIGH;

    /** Returns the type of this view of cells of a type. */
    public DataType type(DataType valueType) {
      return switch (this) {
        case VALUE, LOW, HIGH -> valueType;
        case FILLED -> DataType.BOOLEAN;
        case METHOD -> DataType.TEXT;
        case PREVIOUS_TIME, NEXT_TIME -> DataType.TIMESTAMP;
      };
    }

    /** Returns whether this is an end of the band. */
    public boolean isBand() {
      return this == LOW || this == HIGH;
    }
  }

  /** Returns a lane that shows the values of a column in their own type. */
  public static FillLane of(int column, DataType type, Policy policy) {
    return new FillLane(column, type, policy, View.VALUE, new Cells(type, 0));
  }

  /** Returns whether the cells take the feed's bits as they are. */
  boolean isPlain(Known known) {
    return view == View.VALUE && !type.isBytes() && type == known.types.get(column);
  }

  void write(Known known, int[] places, long[] keys, long[] times, int from, int to) {
    boolean plain = isPlain(known);
    long[] values = known.values[column];
    long[] entryKeys = known.keys;
    long[] entryTimes = known.times;
    int size = known.size;
    int flip = (int) known.flip;
    if (plain
        && flip == 0
        && places[from] > 0
        && policy.alwaysTakesPrevious()
        && known.barrier == null) {
      // An as-of join: nothing is left to decide for each row.
      for (int row = from; row < to; row++) {
        int previous = places[row] - 1;
        cells.setBits(row, values[previous], entryKeys[previous] != keys[row]);
      }
      return;
    }
    for (int row = from; row < to; row++) {
      int place = places[row];
      int previous = place - 1 - flip;
      int next = place + flip;
      Choice choice;
      if (place > 0 && entryKeys[place - 1] == keys[row]) {
        choice = Choice.STORED;
        previous = place - 1;
      } else {
        boolean hasPrevious = previous >= 0 && previous < size;
        boolean hasNext = next >= 0 && next < size;
        long time = times[row];
        long before = hasPrevious ? entryTimes[previous] : time;
        long after = hasNext ? entryTimes[next] : time;
        choice =
            Barrier.choose(
                known.barrier, policy.at(time, before), time, hasPrevious, before, hasNext, after);
      }
      if (plain && (choice == Choice.STORED || choice == Choice.PREVIOUS)) {
        cells.setBits(row, values[previous], choice != Choice.STORED);
      } else if (plain && choice == Choice.LINE) {
        long t0 = entryTimes[previous];
        long t1 = entryTimes[next];
        cells.setBits(row, Line.at(type, t0, values[previous], t1, values[next], times[row]), true);
      } else if (view == View.VALUE) {
        writeValue(known, row, times[row], choice, previous, next);
      } else {
        writeView(entryTimes, row, choice, previous, next);
      }
    }
  }

  private void writeValue(Known known, int row, long time, Choice choice, int previous, int next) {
    int source = choice == Choice.NEXT ? next : previous;
    if (choice == Choice.EMPTY) {
      cells.setNull(row);
    } else if (choice == Choice.CONSTANT) {
      policy.writeConstant(cells, row);
    } else if (choice == Choice.LINE || choice == Choice.ARC) {
      long v0 = bits(known, previous);
      long v1 = bits(known, next);
      cells.setBits(
          row, policy.between(type, known.times[previous], v0, known.times[next], v1, time), true);
    } else if (type.isBytes()) {
      cells.setBytes(row, known.texts[column][source], choice != Choice.STORED);
    } else {
      cells.setBits(row, bits(known, source), choice != Choice.STORED);
    }
  }

  private long bits(Known known, int entry) {
    return Numbers.widen(known.types.get(column), known.values[column][entry], type);
  }

  private void writeView(long[] entryTimes, int row, Choice choice, int previous, int next) {
    if (view == View.FILLED) {
      cells.setBits(row, choice == Choice.EMPTY || choice == Choice.STORED ? 0 : 1, false);
    } else if (view == View.METHOD && choice != Choice.EMPTY && choice != Choice.STORED) {
      cells.set(row, policy.method().label());
    } else if (view == View.PREVIOUS_TIME
        ? choice.usesPrevious()
        : view == View.NEXT_TIME && choice.usesNext()) {
      cells.setBits(row, entryTimes[view == View.PREVIOUS_TIME ? previous : next], false);
    } else {
      cells.setNull(row);
    }
  }
}
