package io.infill.sql.table.flow;

import io.infill.fill.ops.Feed;
import io.infill.fill.ops.GapFiller;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Lane;
import io.infill.fill.ops.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How {@link GapFiller} fills one cell of each row: which values the stored rows give it, and where
 * each row of the result asks for one. Rows are numbered from 0 in their stream. Immutable.
 */
public abstract class Patch {
  private static final int STRETCH = 256;

  /** Returns what the empty cells get. */
  protected abstract Policy policy();

  /** Returns an empty stretch. Each of its columns is filled by the policy. */
  protected abstract Known stretch();

  /** Returns a lane for each column of the stretch. */
  protected abstract List<Lane> lanes();

  /** Adds a stored row's values, and returns a key before which no later row has one. */
  protected abstract long feed(@Nullable Object[] stored, long number, Known known);

  /** Returns the key at which a row of the result asks. Keys ascend. */
  protected abstract long key(@Nullable Object[] row, long number);

  /** Returns the time at which it asks. */
  protected abstract long time(@Nullable Object[] row);

  /** Writes the answer, which the lanes hold at an index. */
  protected abstract void write(@Nullable Object[] row, List<Lane> lanes, int index);

  /**
   * Fills the rows of one group.
   *
   * @param complete makes the rows of the result from the stored ones
   */
  public static RowStream apply(
      Work work,
      RowStream stored,
      UnaryOperator<RowStream> complete,
      List<? extends Patch> patches) {
    if (patches.isEmpty()) {
      return complete.apply(stored);
    }
    Tee tee = new Tee(work, stored, patches.size() + 1);
    RowStream rows = complete.apply(tee.reader(0));
    List<Filling> fillings = new ArrayList<>();
    for (Patch patch : patches) {
      fillings.add(new Filling(patch, tee.reader(fillings.size() + 1)));
    }
    return RowStream.chain(
        () -> {
          List<@Nullable Object[]> batch = take(rows);
          fillings.forEach(filling -> filling.fill(batch));
          return batch.isEmpty() ? null : RowStream.of(batch);
        });
  }

  private static List<@Nullable Object[]> take(RowStream rows) {
    List<@Nullable Object[]> batch = new ArrayList<>();
    for (long bytes = 0; bytes < SpillFile.BLOCK_BYTES; ) {
      @Nullable Object[] row = rows.next();
      if (row == null) {
        break;
      }
      batch.add(row);
      bytes += SpillFile.weight(row);
    }
    return batch;
  }

  /** One patch at work on one group. It is its own feed. */
  private static final class Filling extends Feed {
    private final Patch patch;
    private final RowStream stored;
    private final List<Lane> lanes;
    private final GapFiller filler = new GapFiller(this);
    private long fed;
    private long fedKey;
    private long asked;

    Filling(Patch patch, RowStream stored) {
      super(patch.stretch());
      this.patch = patch;
      this.stored = stored;
      lanes = patch.lanes();
      lanes.forEach(filler::add);
    }

    void fill(List<@Nullable Object[]> rows) {
      long[] keys = new long[rows.size()];
      long[] times = new long[rows.size()];
      for (int i = 0; i < keys.length; i++) {
        keys[i] = patch.key(rows.get(i), asked++);
        times[i] = patch.time(rows.get(i));
      }
      filler.fill(keys, times, keys.length);
      for (int i = 0; i < keys.length; i++) {
        patch.write(rows.get(i), lanes, i);
      }
    }

    @Override
    public int cover(long[] keys, int from, int to) {
      if (patch.policy().searchAfter(-1) != 0) {
        return super.cover(keys, from, to);
      }
      // No later value matters, so there is no need to run ahead to one.
      known.dropBefore(known.firstPast(known.keys, 0, known.size, keys[from]) - 1);
      boolean more = true;
      while (more && (fed == 0 || fedKey < keys[to - 1])) {
        more = feedOne();
      }
      return to;
    }

    @Override
    protected boolean extend() {
      boolean more = true;
      for (int i = 0; more && i < STRETCH; i++) {
        more = feedOne();
      }
      return more;
    }

    private boolean feedOne() {
      @Nullable Object[] row = stored.next();
      if (row != null) {
        fedKey = patch.feed(row, fed++, known);
      }
      return row != null;
    }
  }
}
