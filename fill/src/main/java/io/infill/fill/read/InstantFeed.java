package io.infill.fill.read;

import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Feed;
import io.infill.fill.read.PointSource.Point;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.Statistics;
import org.jspecify.annotations.Nullable;

/**
 * The points of a whole series that lie next to some instants.
 *
 * <p>Sparse instants are each searched for, and dense ones merged with a scan. A scan lives on
 * credit: it earns for each instant that it serves, and pays for each point that it reads. When it
 * cannot pay, the search takes over, for longer each time that a scan did not pay its way.
 */
public final class InstantFeed extends Feed {
  /** About how many points can be decoded and merged in the time of one search. */
  private static final int POINTS_PER_SEARCH = 48;

  /** Less than a page, so that no page is decoded only to be passed over. */
  private static final int MOST_CREDIT = 512;

  private static final int LEAST_SEARCHES = 16;
  private static final int MOST_SEARCHES = 1024;

  private final PointSource source;
  private final boolean descending;
  private final long before;
  private final long after;
  private final boolean mayScan;
  private @Nullable PointScan scan;
  private boolean scanning;
  private boolean scanEnded;
  private long credit;
  private int searchesDue;
  private int penalty = LEAST_SEARCHES;

  /** Neighbours matter as far as these unsigned distances. */
  public InstantFeed(
      PointSource source, boolean descending, long before, long after, boolean mayScan) {
    super(source.newStretch(descending));
    this.source = source;
    this.descending = descending;
    this.before = before;
    this.after = after;
    this.mayScan = mayScan;
  }

  /** Lets the next instant lie anywhere. */
  void restart() {
    scanning = false;
  }

  @Override
  public int cover(long[] times, int from, int to) {
    if (!scanning && searchesDue <= 0 && to - from >= LEAST_SEARCHES && mayScan) {
      startScan(times[from]);
    }
    if (scanning && scanTo(times[from])) {
      int end = scanEnded ? to : known.firstPast(times, from, to, known.keys[known.size - 1]);
      credit = Math.min(MOST_CREDIT, credit + (long) (end - from) * POINTS_PER_SEARCH);
      penalty = credit == MOST_CREDIT ? LEAST_SEARCHES : penalty;
      return end;
    }
    known.dropFrom(0);
    int end = searchesDue > 0 ? Math.min(to, from + searchesDue) : to;
    for (int row = from; row < end; row++) {
      if (!known.reaches(times[row])) {
        search(times[row]);
        end = known.isFull() ? row + 1 : end;
      }
    }
    searchesDue = Math.max(0, searchesDue - (end - from));
    return end;
  }

  private Neighbours find(long time) {
    return source
        .run()
        .find(source.series(), time, Numbers.earlier(time, before), Numbers.later(time, after));
  }

  private void search(long time) {
    Neighbours found = find(time);
    add(found, !descending);
    add(found, descending);
  }

  private void add(Neighbours found, boolean previous) {
    if (previous ? found.hasPrevious : found.hasNext) {
      Point point = previous ? Point.previous(found) : Point.next(found);
      if (!known.reaches(point.time())) {
        point.addTo(known);
      }
    }
  }

  private void startScan(long time) {
    known.dropFrom(0);
    if ((descending ? after : before) != 0) {
      Neighbours found = find(time);
      if (!found.hasPrevious || found.previousTime != time) {
        add(found, !descending);
      }
    }
    if (scan == null) {
      scan = new PointScan(source, descending);
    }
    scan.seek(descending ? Long.MIN_VALUE : time, descending ? time : Long.MAX_VALUE);
    scanning = true;
    scanEnded = false;
    credit = 0;
  }

  /** Reads on until the stretch reaches a time; returns false if it gives up. */
  private boolean scanTo(long time) {
    while (scan != null && !scanEnded && !known.reaches(time)) {
      scanEnded = credit >= 0 && !scan.hasPiece();
      Statistics summary = scan.summary;
      if (credit < 0 || (summary != null && passed(summary, time) && summary.count() > credit)) {
        scanning = false;
        searchesDue = penalty;
        penalty = Math.min(MOST_SEARCHES, penalty * 4);
        return false;
      } else if (summary != null) {
        scan.split();
      } else if (!scanEnded) {
        known.dropBefore(known.size - 1);
        credit -= scan.end - scan.start;
        scan.moveTo(known, Integer.MAX_VALUE);
      }
    }
    return true;
  }

  private boolean passed(Statistics summary, long time) {
    return descending ? summary.firstTime() > time : summary.lastTime() < time;
  }

  /** Adds nothing: which points matter depends on the instants, which only cover() sees. */
  @Override
  protected boolean extend() {
    return false;
  }
}
