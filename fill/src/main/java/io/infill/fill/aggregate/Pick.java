package io.infill.fill.aggregate;

import io.infill.engine.DataType;
import io.infill.fill.vector.Vector;
import java.util.List;

/**
 * The first argument in the row where the last argument, the key, is best. Rows with a null key do
 * not count, and a NaN is best only if there is nothing else. The state is those arguments.
 */
public final class Pick extends Accumulator {
  /** Which key is best. Of equal ones the first is kept, except by LATEST. */
  public enum Best {
    LEAST,
    GREATEST,
    LATEST,
    /** The furthest from zero, and the positive one on a tie. */
    FURTHEST
  }

  private final Best best;
  private final int key;

  public Pick(Best best, List<DataType> types) {
    super(types.toArray(DataType[]::new));
    this.best = best;
    key = types.size() - 1;
  }

  @Override
  public void add(int group, Vector[] args, int from, int to) {
    Vector keys = args[key];
    int chosen = -1;
    for (int row = from; row < to; row++) {
      if (!keys.isNull(row) && (chosen < 0 || beats(keys, row, keys, chosen))) {
        chosen = row;
      }
    }
    if (chosen >= 0 && (state[key].isNull(group) || beats(keys, chosen, state[key], group))) {
      for (int i = 0; i <= key; i++) {
        keep(i, group, args[i], chosen);
      }
    }
  }

  private boolean beats(Vector keys, int row, Vector held, int heldRow) {
    int order;
    if (keys.isReal()) {
      double value = keys.real(row);
      double other = held.real(heldRow);
      if (Double.isNaN(value) || Double.isNaN(other)) {
        return !Double.isNaN(value);
      }
      order = best == Best.FURTHEST ? Double.compare(Math.abs(value), Math.abs(other)) : 0;
      order = order != 0 ? order : Double.compare(value, other);
    } else {
      order =
          best == Best.FURTHEST
              ? Long.compareUnsigned(Math.abs(keys.bits(row)), Math.abs(held.bits(heldRow)))
              : 0;
      order = order != 0 ? order : keys.compare(row, held, heldRow);
    }
    return best == Best.LEAST ? order < 0 : best == Best.LATEST ? order >= 0 : order > 0;
  }
}
