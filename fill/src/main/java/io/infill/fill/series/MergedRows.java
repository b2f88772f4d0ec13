package io.infill.fill.series;

import io.infill.fill.Batch;
import io.infill.fill.ops.Feed;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointFilter;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Request;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A row for each key at which a feed has an entry: stored rows, windows with data, or the times of
 * another series.
 */
final class MergedRows implements Batches {
  private final PointReader run;
  private final Outputs outputs;
  private final List<Feed> feeds;
  private final int[] positions;
  private final long flip;
  private final @Nullable PointFilter filter;
  private final @Nullable LongUnaryOperator timeOf;
  private long skip;
  private long left;
  private long[] keys = {};
  private long[] spare = {};
  private long[] times = {};

  /**
   * Keys that fail {@code rowsWhere} give no row. They are times unless {@code timeOf} is given.
   */
  MergedRows(
      Request query,
      PointReader run,
      List<Feed> feeds,
      Outputs outputs,
      @Nullable Clause rowsWhere,
      @Nullable LongUnaryOperator timeOf) {
    this.run = run;
    this.outputs = outputs;
    this.timeOf = timeOf;
    this.feeds = feeds;
    positions = new int[feeds.size()];
    flip = query.descending() ? -1 : 0;
    filter = rowsWhere == null ? null : new PointFilter(run, rowsWhere, query.descending(), null);
    skip = query.offset();
    left = query.limit();
  }

  @Override
  public @Nullable Batch next() {
    Batch rest = outputs.rest();
    if (rest != null) {
      return rest;
    }
    while (left > 0) {
      run.check();
      boolean allShown = filter == null && skip == 0;
      int count = merge(allShown ? (int) Math.min(left, run.batchRows) : run.batchRows);
      if (count == 0) {
        break;
      }
      count = (int) Math.min(left, select(count));
      if (count > 0) {
        left -= count;
        return outputs.fill(keys, labels(count), count);
      }
    }
    return null;
  }

  /** Takes the next keys of all feeds, and returns how many there are. */
  private int merge(int most) {
    int count = 0;
    for (int i = 0; i < positions.length; i++) {
      positions[i] = feeds.get(i).holdFrom(positions[i], most);
      Known known = feeds.get(i).known;
      int to = Math.min(known.size, positions[i] + most);
      if (to > positions[i] && !Arrays.equals(keys, 0, count, known.keys, positions[i], to)) {
        count = unite(count, known.keys, positions[i], to, most);
      }
    }
    for (int i = 0; i < positions.length; i++) {
      Known known = feeds.get(i).known;
      if (known.size - positions[i] < most && !feeds.get(i).hasEnded()) {
        // Large texts cut this stretch short, and keys may be missing past its end.
        count = known.firstPast(keys, 0, count, known.keys[known.size - 1]);
      }
    }
    for (int i = 0; i < positions.length && count > 0; i++) {
      Known known = feeds.get(i).known;
      positions[i] = known.firstPast(known.keys, positions[i], known.size, keys[count - 1]);
    }
    return count;
  }

  private int unite(int count, long[] others, int from, int to, int most) {
    int room = Math.min(most, count + to - from);
    long[] united = spare.length < room ? new long[Math.min(most, room * 2)] : spare;
    int size = 0;
    int mine = 0;
    int theirs = from;
    while (size < room && mine < count && theirs < to) {
      long one = keys[mine] ^ flip;
      long other = others[theirs] ^ flip;
      united[size++] = Math.min(one, other) ^ flip;
      mine += one <= other ? 1 : 0;
      theirs += other <= one ? 1 : 0;
    }
    int rest = Math.min(room - size, mine < count ? count - mine : to - theirs);
    System.arraycopy(
        mine < count ? keys : others, mine < count ? mine : theirs, united, size, rest);
    spare = keys;
    keys = united;
    return size + rest;
  }

  /** Drops the keys that the filter or the offset rules out. */
  private int select(int count) {
    int kept = count;
    if (filter != null) {
      filter.load(keys, count);
      kept = 0;
      for (int row = 0; row < count; row++) {
        if (filter.holds(row)) {
          keys[kept++] = keys[row];
        }
      }
    }
    int skipped = (int) Math.min(skip, kept);
    if (skipped > 0) {
      skip -= skipped;
      System.arraycopy(keys, skipped, keys, 0, kept - skipped);
    }
    return kept - skipped;
  }

  private long[] labels(int count) {
    if (timeOf == null) {
      return keys;
    }
    times = times.length < count ? new long[count] : times;
    for (int row = 0; row < count; row++) {
      times[row] = timeOf.applyAsLong(keys[row]);
    }
    return times;
  }
}
