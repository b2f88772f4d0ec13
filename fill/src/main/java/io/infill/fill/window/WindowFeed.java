package io.infill.fill.window;

import io.infill.fill.ops.Feed;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointReader;
import io.infill.fill.time.IndexSpan;
import java.util.OptionalLong;

/**
 * The one window operator: the results of the windows that have one, keyed by their index.
 *
 * <p>It gives the nearest result behind the rows that are shown, then theirs, then the nearest
 * ahead. Empty windows are jumped over, so the work follows the data and not the grid. Windows are
 * always computed forward; a descending query takes a stretch at a time and reverses it.
 */
public final class WindowFeed extends Feed {
  private final PointReader run;
  private final WindowGrid grid;
  private final Fold fold;
  private final boolean descending;
  private final long after;
  private final IndexSpan shown;
  private final IndexSpan earlier;
  private final IndexSpan later;
  private int stretch;
  private boolean started;
  private boolean opened;

  /** The windows of the span in work that are still to be looked at. */
  private IndexSpan pending;

  /**
   * Neighbours may come from the windows {@code admitted}, which hold those shown. Past the range,
   * windows are cut at the distance {@code after}.
   */
  public WindowFeed(
      PointReader run,
      WindowGrid grid,
      Fold fold,
      Known known,
      IndexSpan shown,
      IndexSpan admitted,
      long after) {
    super(known);
    this.run = run;
    this.grid = grid;
    this.fold = fold;
    this.after = after;
    this.shown = shown;
    descending = known.flip != 0;
    earlier =
        admitted.first() < shown.first()
            ? new IndexSpan(admitted.first(), shown.first() - 1)
            : IndexSpan.EMPTY;
    later =
        admitted.last() > shown.last()
            ? new IndexSpan(shown.last() + 1, admitted.last())
            : IndexSpan.EMPTY;
    pending = shown;
    stretch = run.stretch;
  }

  /** Computes no more results at a time than are wanted. */
  void pace(int wanted) {
    stretch = wanted;
  }

  @Override
  protected boolean extend() {
    if (!started) {
      started = true;
      addNearest(descending);
    }
    if (pending.isEmpty()) {
      if (!known.reaches(descending ? shown.first() : shown.last())) {
        addNearest(!descending);
      }
      fold.release();
      return false;
    }
    pending = descending ? backward(pending, stretch) : forward(pending, stretch);
    if (run.frugal || (pending.isEmpty() && (descending ? earlier : later).isEmpty())) {
      fold.release();
      opened = false;
    }
    return true;
  }

  private void addNearest(boolean isLater) {
    int size = known.size;
    opened = false;
    for (IndexSpan span = isLater ? later : earlier; !span.isEmpty() && known.size == size; ) {
      span = isLater ? forward(span, 1) : backward(span, 1);
    }
    opened = false;
  }

  /** Adds up to {@code room} results from the start of a span, and returns the rest of it. */
  private IndexSpan forward(IndexSpan span, int room) {
    if (!opened) {
      fold.open(grid.from(span.first()), grid.from(span.last()), grid.horizon(span.last(), after));
      opened = true;
    }
    long index = span.first();
    for (int full = known.size + room; known.size < full; ) {
      run.step();
      long from = grid.from(index);
      long to = grid.to(index, after);
      long next = index + 1;
      if (from <= to && fold.compute(from, to, grid.isLeftOpen())) {
        fold.write(known, known.add(index, grid.label(index, after)));
      } else if (from <= to) {
        OptionalLong content = fold.nextContent(from);
        if (content.isEmpty()) {
          return IndexSpan.EMPTY;
        }
        next = Math.max(next, grid.firstReaching(content.getAsLong()));
      }
      if (index == span.last() || next > span.last()) {
        return IndexSpan.EMPTY;
      }
      index = next;
      if (known.size > full - room && known.isFull()) {
        break;
      }
    }
    return new IndexSpan(index, span.last());
  }

  /** Adds the results of up to {@code room} windows that end with the last that may have one. */
  private IndexSpan backward(IndexSpan span, int room) {
    run.step();
    OptionalLong content =
        fold.lastContent(grid.from(span.first()), grid.horizon(span.last(), after));
    if (content.isEmpty()) {
      return IndexSpan.EMPTY;
    }
    long last = Math.min(span.last(), grid.lastStartingBy(content.getAsLong()));
    boolean whole = Long.compareUnsigned(last - span.first(), room) < 0;
    long first = whole ? span.first() : last - room + 1;
    int size = known.size;
    opened = false;
    if (!forward(new IndexSpan(first, last), room).isEmpty()) {
      // Large texts filled the stretch before the windows that come first in the output.
      int fitted = known.size - size;
      known.dropFrom(size);
      return backward(span, Math.max(1, fitted / 2));
    }
    known.reverse(size);
    return whole ? IndexSpan.EMPTY : new IndexSpan(span.first(), first - 1);
  }
}
