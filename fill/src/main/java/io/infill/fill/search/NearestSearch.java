package io.infill.fill.search;

import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.read.FileGone;
import io.infill.engine.read.ReadCounters;
import io.infill.engine.read.RunIndex;
import io.infill.engine.read.SeriesSources;
import io.infill.engine.store.Tombstones;
import io.infill.tsfile.value.Neighbours;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds the live points on both sides of a time t, unpacking as few files as it can.
 *
 * <p>Each side has a <em>bound</em>: at first the end of the range asked for, then the time of the
 * best point in hand. Sources are taken best first, by the nearest time that they could offer and
 * then by rank: memory, the runs that hold t, then the runs outward on each side. One descent into
 * a source gives both of its neighbours of t, and either may tighten its bound. A side is finished
 * when the next run cannot reach its bound.
 *
 * <p>A run that only ties with the bound is still opened if it outranks the point in hand, since it
 * may overwrite that point. A run's ends are limits and not proof: only a point that was read and
 * found live moves a bound, so a deleted end or a coarse index costs work and never an answer.
 *
 * <p>Reusable, for one thread, and allocates nothing but texts once it is warm.
 */
public final class NearestSearch {
  private final SeriesSources view;
  private final Neighbours best = new Neighbours();
  private final Neighbours seen = new Neighbours();
  private int[] holding = new int[4];
  private long time;
  private long lowerBound;
  private long upperBound;
  private int previousSource;
  private int nextSource;
  private boolean wantNext;
  private boolean metTimeOff;

  public NearestSearch(@Nullable ReadCounters counters) {
    view = new SeriesSources(counters);
  }

  /**
   * Returns the latest point in [earliest, time] and, unless that is at the time itself, the
   * earliest in (time, latest]. The result is overwritten by the next call.
   */
  public Neighbours find(Snapshot snapshot, Series series, long time, long earliest, long latest) {
    view.bind(snapshot, series);
    return find(time, earliest, latest);
  }

  /** Does the same on the newest state. It pins files only if one goes away under it. */
  public Neighbours findLatest(
      Database database, Series series, long time, long earliest, long latest) {
    try {
      view.bindLatest(database, series);
      return find(time, earliest, latest);
    } catch (FileGone e) {
      try (Snapshot snapshot = database.snapshot()) {
        return find(snapshot, series, time, earliest, latest);
      }
    }
  }

  /** Returns whether the series of the last search has ever been marked as off. */
  public boolean metTimeOff() {
    return metTimeOff;
  }

  private Neighbours find(long at, long earliest, long latest) {
    metTimeOff = view.hasTimeOff();
    long liveFrom = view.liveFrom();
    best.hasPrevious = false;
    best.hasNext = false;
    // A lookup of numbers leaves these as they are.
    seen.previousText = null;
    seen.nextText = null;
    if (at >= liveFrom) {
      search(at, Math.max(earliest, liveFrom), latest);
    } else if (latest >= liveFrom) {
      // The time has expired, so its next point is the first that has not.
      search(liveFrom, liveFrom, latest);
      if (best.hasPrevious) {
        previousToNext(best);
      }
    }
    view.unbind();
    return best;
  }

  private void search(long at, long earliest, long latest) {
    time = at;
    lowerBound = earliest;
    upperBound = latest;
    wantNext = latest > at;
    // Memory can only offer a next point to an earlier time, and mostly a file has a nearer one.
    boolean memoryFirst = at >= view.memoryStart();
    if (memoryFirst) {
      visitMemory();
    }
    RunIndex runs = view.runs();
    int floor = runs.floor(at);
    int held = visitHolding(runs, floor);
    if (!memoryFirst && wantNext && upperBound >= view.memoryStart()) {
      visitMemory();
    }
    if (isExact()) {
      best.hasNext = false;
      return;
    }
    boolean done = held > 0 && runs.end(floor) >= at && runs.earlierReach(floor) < lowerBound;
    for (int place = floor - held; place >= 0 && !done; place--) {
      int run = runs.byEnd(place);
      if (!beatsPrevious(runs.end(run), run)) {
        break;
      }
      visitUnlessDeleted(run, Math.max(runs.start(run), lowerBound), runs.end(run));
    }
    for (int run = floor + 1; wantNext && run < runs.count(); run++) {
      if (!beatsNext(runs.start(run), run)) {
        break;
      }
      visitUnlessDeleted(run, runs.start(run), Math.min(runs.end(run), upperBound));
    }
  }

  private void visitMemory() {
    for (int source = -1; !isExact() && source >= -view.memorySources(); source--) {
      visit(source);
    }
  }

  /** Visits the runs that hold the time, highest rank first, and returns how many there are. */
  private int visitHolding(RunIndex runs, int floor) {
    int count = 0;
    for (int run = runs.holding(time, floor); run >= 0; run = runs.alsoHolding(time, run)) {
      if (count == holding.length) {
        holding = Arrays.copyOf(holding, 2 * count);
      }
      // Later starts tend to be newer files, so this insertion seldom moves anything.
      int at = count++;
      for (; at > 0 && runs.rank(holding[at - 1]) < runs.rank(run); at--) {
        holding[at] = holding[at - 1];
      }
      holding[at] = run;
    }
    for (int i = 0; i < count && !isExact(); i++) {
      int run = holding[i];
      long from = Math.max(runs.start(run), lowerBound);
      visitUnlessDeleted(run, from, wantNext ? Math.min(runs.end(run), upperBound) : time);
    }
    return count;
  }

  private boolean isExact() {
    return best.hasPrevious && lowerBound == time;
  }

  private boolean beatsPrevious(long offered, int source) {
    return offered > lowerBound
        || (offered == lowerBound
            && (!best.hasPrevious || view.rank(source) > view.rank(previousSource)));
  }

  private boolean beatsNext(long offered, int source) {
    return offered < upperBound
        || (offered == upperBound && (!best.hasNext || view.rank(source) > view.rank(nextSource)));
  }

  /** Visits a run, unless all of it that could matter, [from, to], is deleted. */
  private void visitUnlessDeleted(int run, long from, long to) {
    Tombstones tombstones = view.tombstones();
    if (tombstones.count() == 0 || !tombstones.hidesAll(from, to, view.appliedDeletion(run))) {
      visit(run);
    }
  }

  private void visit(int source) {
    view.lookup(source, time, wantNext, seen);
    if (view.tombstones().count() == 0) {
      offerPrevious(source);
      offerNext(source);
    } else {
      offerLive(source, view.tombstones(), view.appliedDeletion(source));
    }
  }

  /** Offers the neighbours just seen, or for a deleted one the nearest beyond its deleted range. */
  private void offerLive(int source, Tombstones tombstones, long appliedDeletion) {
    int behind = seen.hasPrevious ? tombstones.covering(seen.previousTime, appliedDeletion) : -1;
    int ahead = seen.hasNext ? tombstones.covering(seen.nextTime, appliedDeletion) : -1;
    if (ahead < 0) {
      offerNext(source);
      // A point at the time itself kept the lookup from going on to the next.
      ahead = wantNext && behind >= 0 && seen.previousTime == time ? behind : -1;
    }
    while (behind >= 0 && tombstones.start(behind) > lowerBound) {
      view.lookup(source, tombstones.start(behind) - 1, false, seen);
      behind = seen.hasPrevious ? tombstones.covering(seen.previousTime, appliedDeletion) : -1;
    }
    if (behind < 0) {
      offerPrevious(source);
    }
    while (ahead >= 0 && tombstones.end(ahead) < upperBound) {
      long resume = tombstones.end(ahead) + 1;
      view.lookup(source, resume, true, seen);
      if (seen.hasPrevious && seen.previousTime == resume) {
        previousToNext(seen);
      }
      ahead = seen.hasNext ? tombstones.covering(seen.nextTime, appliedDeletion) : -1;
      if (ahead < 0) {
        offerNext(source);
      }
    }
  }

  private void offerPrevious(int source) {
    if (seen.hasPrevious && beatsPrevious(seen.previousTime, source)) {
      lowerBound = seen.previousTime;
      previousSource = source;
      best.hasPrevious = true;
      best.previousTime = seen.previousTime;
      best.previousValue = seen.previousValue;
      best.previousText = seen.previousText;
    }
  }

  private void offerNext(int source) {
    if (seen.hasNext && beatsNext(seen.nextTime, source)) {
      upperBound = seen.nextTime;
      nextSource = source;
      best.hasNext = true;
      best.nextTime = seen.nextTime;
      best.nextValue = seen.nextValue;
      best.nextText = seen.nextText;
    }
  }

  private static void previousToNext(Neighbours points) {
    points.hasPrevious = false;
    points.hasNext = true;
    points.nextTime = points.previousTime;
    points.nextValue = points.previousValue;
    points.nextText = points.previousText;
  }
}
