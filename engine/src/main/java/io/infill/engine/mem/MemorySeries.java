package io.infill.engine.mem;

import io.infill.engine.store.Tombstones;
import java.util.Arrays;

/**
 * The unflushed points of one series that lie outside the rows, as a few sorted parts of which the
 * later override the earlier. Points that come in time order extend the first part. Late ones go to
 * further parts, each under half the size of the one before, so n late points cost n log n to keep
 * sorted and a reader searches log n parts. Immutable.
 */
public final class MemorySeries {
  /** Points, and the last deletion that none of them is subject to. */
  public record Part(SortedPoints points, long appliedDeletion) {
    /** Returns whether points can follow these: they are later, and not where a deletion was. */
    private boolean takes(long from, long to, Tombstones deleted) {
      return (points.count() == 0 || points.lastTime() < from)
          && deleted.firstIn(from, to, appliedDeletion) < 0;
    }

    private SortedPoints live(Tombstones deleted) {
      return points.without(deleted, appliedDeletion);
    }
  }

  private static final Part[] NONE = {};

  private final Part ordered;
  private final Part[] late;

  /** The latest time ever written here, deleted or not. */
  private final long latest;

  private MemorySeries(Part ordered, Part[] late, long latest) {
    this.ordered = ordered;
    this.late = late;
    this.latest = latest;
  }

  static MemorySeries of(SortedPoints points, long lastDeletion) {
    SortedPoints copy = points.blank(points.count()).append(points, 0, points.count());
    return new MemorySeries(new Part(copy, lastDeletion), NONE, points.lastTime());
  }

  public int partCount() {
    return 1 + late.length;
  }

  /** Returns a part; 0 is the oldest. */
  public Part part(int index) {
    return index == 0 ? ordered : late[index - 1];
  }

  /** Returns all the points that are not deleted. */
  public SortedPoints live(Tombstones deleted) {
    SortedPoints merged = part(late.length).live(deleted);
    for (int i = late.length - 1; i >= 0; i--) {
      merged = part(i).live(deleted).overlaidWith(merged);
    }
    return merged;
  }

  long bytes() {
    long bytes = 64 + ordered.points.bytes();
    for (Part part : late) {
      bytes += 24 + part.points.bytes();
    }
    return bytes;
  }

  MemorySeries with(SortedPoints points, Tombstones deleted, long lastDeletion) {
    int count = points.count();
    int lateCount = points.time(0) > latest ? 0 : points.floor(latest) + 1;
    if (lateCount < count && !ordered.takes(points.time(lateCount), points.lastTime(), deleted)) {
      lateCount = count;
    }
    return new MemorySeries(
        lateCount < count
            ? new Part(ordered.points.append(points, lateCount, count), ordered.appliedDeletion)
            : ordered,
        lateCount > 0 ? withLate(points, lateCount, deleted, lastDeletion) : late,
        Math.max(latest, points.lastTime()));
  }

  private Part[] withLate(SortedPoints points, int count, Tombstones deleted, long lastDeletion) {
    int below = late.length;
    Part top = new Part(points.blank(0), lastDeletion);
    if (below > 0 && late[below - 1].takes(points.time(0), points.time(count - 1), deleted)) {
      top = late[--below];
    }
    top = new Part(top.points.append(points, 0, count), top.appliedDeletion);
    while (below > 0 && 2L * top.points.count() >= late[below - 1].points.count()) {
      top = new Part(late[--below].live(deleted).overlaidWith(top.live(deleted)), lastDeletion);
    }
    Part[] stack = Arrays.copyOf(late, below + 1);
    stack[below] = top;
    return stack;
  }
}
