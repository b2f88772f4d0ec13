package io.infill.engine.mem;

import java.util.Arrays;

/**
 * The unflushed points of one series, as a few sorted runs of which the later override the earlier.
 * Points that come in time order extend the first run. Late ones go to further runs, each under
 * half the size of the one before, so n late points cost n log n to keep sorted and a reader
 * searches log n runs. Immutable.
 */
public final class MemorySeries {
  private static final MemoryRun[] NONE = {};

  private final MemoryRun ordered;
  private final MemoryRun[] late;

  /** The latest time ever written here, deleted or not. */
  private final long latest;

  private MemorySeries(MemoryRun ordered, MemoryRun[] late, long latest) {
    this.ordered = ordered;
    this.late = late;
    this.latest = latest;
  }

  static MemorySeries of(MemoryRun points) {
    MemoryRun copy = points.blank(points.count()).append(points, 0, points.count());
    return new MemorySeries(copy, NONE, points.lastTime());
  }

  public int runCount() {
    return 1 + late.length;
  }

  /** Returns a run, which may be empty; 0 is the oldest. */
  public MemoryRun run(int index) {
    return index == 0 ? ordered : late[index - 1];
  }

  /** Returns all points as one run. */
  public MemoryRun merged() {
    MemoryRun merged = run(late.length);
    for (int i = late.length - 1; i >= 0; i--) {
      merged = run(i).overlaidWith(merged);
    }
    return merged;
  }

  long bytes() {
    long bytes = 40 + ordered.bytes();
    for (MemoryRun run : late) {
      bytes += run.bytes();
    }
    return bytes;
  }

  MemorySeries with(MemoryRun points) {
    int lateCount = points.times()[0] > latest ? 0 : points.floor(latest) + 1;
    return new MemorySeries(
        lateCount < points.count() ? ordered.append(points, lateCount, points.count()) : ordered,
        lateCount > 0 ? withLate(points, lateCount) : late,
        Math.max(latest, points.lastTime()));
  }

  private MemoryRun[] withLate(MemoryRun points, int count) {
    int below = late.length;
    MemoryRun top = points.blank(0);
    if (below > 0 && late[below - 1].lastTime() < points.times()[0]) {
      top = late[--below];
    }
    top = top.append(points, 0, count);
    while (below > 0 && 2L * top.count() >= late[below - 1].count()) {
      top = late[--below].overlaidWith(top);
    }
    MemoryRun[] stack = Arrays.copyOf(late, below + 1);
    stack[below] = top;
    return stack;
  }

  MemorySeries without(long from, long to) {
    MemoryRun[] kept =
        Arrays.stream(late)
            .map(run -> run.without(from, to))
            .filter(run -> run.count() > 0)
            .toArray(MemoryRun[]::new);
    return new MemorySeries(ordered.without(from, to), kept, latest);
  }
}
