package io.infill.fill.window;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Policy;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Shape;
import io.infill.fill.time.Grid;
import io.infill.fill.time.IndexSpan;
import io.infill.fill.time.Steps;

/** Where each window lies, by its index on the grid. Windows outside the range continue it. */
public final class WindowGrid implements Barrier.Extents {
  /** The windows in the range; none if first is after last. */
  public final long first;

  public final long last;

  private final Shape.Windowed windows;
  private final Grid grid;
  private final long longest;
  private final long lastTick;

  public WindowGrid(Shape.Windowed windows, TimePrecision precision) {
    this.windows = windows;
    grid = new Grid(windows.origin(), windows.step(), windows.zone(), precision);
    longest = grid.longest(windows.width());
    boolean empty = windows.start() == windows.end();
    lastTick = windows.leftOpen() || empty ? windows.end() : windows.end() - 1;
    first = empty ? 0 : grid.floor(windows.start());
    last = empty ? -1 : grid.floor(windows.end() - 1);
  }

  private WindowGrid(WindowGrid cut) {
    Shape.Windowed given = cut.windows;
    windows =
        new Shape.Windowed(
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            given.width(),
            given.step(),
            given.zone(),
            given.origin(),
            given.leftOpen(),
            false);
    grid = cut.grid;
    longest = cut.longest;
    lastTick = Long.MAX_VALUE;
    first = grid.floor(Long.MIN_VALUE);
    last = grid.floor(Long.MAX_VALUE);
  }

  public static WindowGrid of(Shape.Numbered some, TimePrecision precision) {
    WindowGrid grid = new WindowGrid(some.windows(), precision);
    return some.purpose() == Shape.Purpose.HISTORY ? grid.uncut() : grid;
  }

  /** Returns the same windows, with the same indexes, over all time: no range cuts them. */
  public WindowGrid uncut() {
    return new WindowGrid(this);
  }

  /**
   * Returns where a whole window lies among the others: its label, or its start where a calendar
   * could give two windows the same label.
   */
  public long place(long index) {
    return Numbers.later(grid.time(index + stepsToLabel()), ticksToLabel());
  }

  /** Returns the windows whose {@link #place} is in [from, to]. */
  IndexSpan placedIn(long from, long to) {
    long lowest = grid.ceiling(Numbers.earlier(from, ticksToLabel()));
    long highest = grid.floor(Numbers.earlier(to, ticksToLabel()));
    return new IndexSpan(lowest - stepsToLabel(), highest - stepsToLabel());
  }

  private long ticksToLabel() {
    return windows.leftOpen() && Steps.isFixed(windows.width()) ? windows.width().ticks() : 0;
  }

  private int stepsToLabel() {
    return windows.leftOpen() && ticksToLabel() == 0 && windows.width().equals(windows.step())
        ? 1
        : 0;
  }

  /** Returns about how many windows hold each tick, or 1 if that depends on the calendar. */
  public long overlap() {
    boolean fixed = Steps.isFixed(windows.width()) && Steps.isFixed(windows.step());
    return fixed ? (windows.width().ticks() - 1) / windows.step().ticks() + 1 : 1;
  }

  /** Returns what a fill gives these windows' cells of a type. */
  public Policy policy(Policies fill, DataType type) {
    boolean fixed = Steps.isFixed(windows.width()) && Steps.isFixed(windows.step());
    return fixed ? fill.forType(type, false) : fill.forType(type, grid);
  }

  /** Returns how far before the range a policy admits windows. */
  public long before(Policy policy) {
    return policy.at(windows.start(), windows.start()).reachBefore(0);
  }

  /** Returns how far after the range a policy admits windows. */
  public long after(Policy policy) {
    return policy.at(windows.end(), windows.end()).reachAfter(0);
  }

  public boolean isLeftOpen() {
    return windows.leftOpen();
  }

  public long label(long index, long after) {
    return windows.leftOpen() ? to(index, after) : grid.time(index);
  }

  @Override
  public long firstTick(long label) {
    if (!windows.leftOpen()) {
      return label;
    }
    long index = Math.max(firstReaching(label), grid.floor(Long.MIN_VALUE));
    while (grid.timePlus(index, windows.width()) < label) {
      index++;
    }
    return from(index);
  }

  @Override
  public long lastTick(long label) {
    return windows.leftOpen() ? label : to(grid.floor(label), Fill.UNBOUNDED);
  }

  /** Returns the first tick of a window. */
  public long from(long index) {
    long start = index == first ? windows.start() : grid.time(index);
    return windows.leftOpen() ? start + 1 : start;
  }

  /** Returns the last tick. Windows past the range are cut at a distance after its end. */
  public long to(long index, long after) {
    long end = grid.timePlus(index, windows.width());
    if (!windows.leftOpen() && end != Long.MAX_VALUE) {
      end = Numbers.earlier(end, 1);
    } else if (!windows.leftOpen() && Steps.isFixed(windows.width())) {
      end = Numbers.later(grid.time(index), windows.width().ticks() - 1);
    }
    return Math.min(end, cut(index, after));
  }

  /** Returns a tick past which no window up to an index reaches. */
  public long horizon(long index, long after) {
    // A month after noon on 30 January is later than a month after dawn on the 31st.
    boolean endsAscend = Steps.isFixed(windows.width()) || windows.step().ticks() == 0;
    return endsAscend
        ? to(index, after)
        : Math.min(Numbers.later(grid.time(index), longest), cut(index, after));
  }

  /** Returns the last window that starts by a tick; the caller knows of one that does. */
  public long lastStartingBy(long tick) {
    return grid.floor(windows.leftOpen() ? tick - 1 : tick);
  }

  /** Returns a window before which none reaches a tick. */
  public long firstReaching(long tick) {
    long start = Numbers.earlier(tick, windows.leftOpen() ? longest : longest - 1);
    return start == Long.MIN_VALUE ? Long.MIN_VALUE : grid.ceiling(start);
  }

  /** Returns the first window that starts at most a distance before the range. */
  public long lowest(long before) {
    return Math.min(first, grid.ceiling(Numbers.earlier(windows.start(), before)));
  }

  /** Returns the last window that starts less than a distance after the range. */
  public long highest(long after) {
    return lastStartingBy(Numbers.later(lastTick, after));
  }

  private long cut(long index, long after) {
    return index <= last ? lastTick : Numbers.later(lastTick, after);
  }
}
