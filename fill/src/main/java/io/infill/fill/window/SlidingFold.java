package io.infill.fill.window;

import io.infill.fill.ops.Known;
import io.infill.tsfile.value.Statistics;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads each point once for windows that overlap.
 *
 * <p>Time is cut into panes wherever a window starts or ends, and a window is a queue of panes. The
 * queue is two stacks, so that nothing is ever subtracted and min and max work too: new panes join
 * {@code recent}, and move to {@code older} as suffix totals when a pane has to leave.
 */
final class SlidingFold implements Fold {
  /** The most panes in a query. Windows that need more are each read on their own. */
  static final int MOST_PANES = 1 << 16;

  private final StatisticsFold reader;
  private final WindowTally totals;
  private final WindowGrid grid;

  /** Each entry covers one pane and all after it in this stack; the earliest is on top. */
  private final Deque<Statistics> older = new ArrayDeque<>();

  private final Deque<Statistics> recent = new ArrayDeque<>();
  private @Nullable Statistics recentTotal;
  private long lastStart;

  SlidingFold(StatisticsFold reader, WindowGrid grid) {
    this.reader = reader;
    this.grid = grid;
    totals = reader.totals();
  }

  @Override
  public void open(long from, long lastFrom, long to) {
    forget();
    lastStart = lastFrom;
    reader.open(from, lastFrom, to);
  }

  @Override
  public boolean compute(long from, long to, boolean leftOpen) {
    dropBefore(from);
    for (OptionalLong next = reader.nextContent(from);
        next.isPresent() && next.getAsLong() <= to;
        next = reader.nextContent(from)) {
      long start = next.getAsLong();
      if (start < from) {
        // Between the cut end of the range and the next window's start lie points of no window.
        reader.compute(start, from - 1, leftOpen);
        continue;
      }
      long end = start < lastStart ? grid.from(grid.lastStartingBy(start) + 1) - 1 : to;
      reader.compute(start, Math.min(end, to), leftOpen);
      recent.push(totals.summary());
      recentTotal = join(recentTotal, recent.getFirst());
    }
    gather(older.peek(), recentTotal);
    return !totals.isEmpty();
  }

  private void dropBefore(long from) {
    while (!older.isEmpty() && older.getFirst().firstTime() < from) {
      older.pop();
    }
    if (recentTotal != null && recentTotal.firstTime() < from) {
      while (!recent.isEmpty() && recent.getFirst().firstTime() >= from) {
        older.push(join(recent.pop(), older.peek()));
      }
      recent.clear();
      recentTotal = null;
    }
  }

  private Statistics join(@Nullable Statistics earlier, @Nullable Statistics later) {
    gather(earlier, later);
    return totals.summary();
  }

  private void gather(@Nullable Statistics earlier, @Nullable Statistics later) {
    totals.clear();
    totals.add(earlier);
    totals.add(later);
  }

  private void forget() {
    older.clear();
    recent.clear();
    recentTotal = null;
  }

  @Override
  public void write(Known known, int entry) {
    reader.write(known, entry);
  }

  @Override
  public OptionalLong nextContent(long from) {
    return reader.nextContent(from);
  }

  @Override
  public OptionalLong lastContent(long from, long to) {
    return reader.lastContent(from, to);
  }

  @Override
  public void release() {
    forget();
    reader.release();
  }
}
