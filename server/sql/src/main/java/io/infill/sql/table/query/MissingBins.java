package io.infill.sql.table.query;

import io.infill.engine.InfillException;
import io.infill.fill.TimeGrid;
import io.infill.sql.table.flow.Peek;
import io.infill.sql.table.flow.RowStream;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Adds to the rows of one group a row for each time of a grid that they lack. */
final class MissingBins implements RowStream {
  private final TimeGrid grid;
  private final Peek stored;
  private final @Nullable Object[] blank;
  private final int binSlot;
  private long index;
  private final long last;
  private boolean ended;

  /** Gives the bins with the indexes from first to last; added rows are copies of a blank one. */
  MissingBins(
      TimeGrid grid, Peek stored, @Nullable Object[] blank, int binSlot, long first, long last) {
    this.grid = grid;
    this.stored = stored;
    this.blank = blank;
    this.binSlot = binSlot;
    this.index = first;
    this.last = last;
  }

  /** Returns how many indexes run from first to last. */
  static BigInteger count(long first, long last) {
    return BigInteger.valueOf(last).subtract(BigInteger.valueOf(first)).add(BigInteger.ONE);
  }

  /** Refuses more bins in a group than the setting allows, unless a LIMIT cuts them short. */
  static void requireFew(BigInteger bins, long limit, long maxWindows) {
    if (limit > maxWindows && bins.compareTo(BigInteger.valueOf(maxWindows)) > 0) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The query asks for %s windows, but the limit is %s (the setting max_windows)"
              .formatted(bins, maxWindows));
    }
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    if (ended) {
      return null;
    }
    Long time = grid.time(index);
    // Where a zone skipped a whole day, two indexes have one time.
    do {
      ended = index++ == last;
    } while (!ended && grid.time(index) == time);
    @Nullable Object[] row = stored.peek();
    if (row != null && time.equals(row[binSlot])) {
      return stored.next();
    }
    row = blank.clone();
    row[binSlot] = time;
    return row;
  }
}
