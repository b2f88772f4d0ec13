package io.infill.engine.read;

import io.infill.engine.collect.Order;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSet;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TimeRuns;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * An interval index of where one band of series has points: the occupied runs of all files in a
 * file set, numbered in the order of their starts. Built from the files' time indexes alone.
 * Immutable.
 *
 * <p>Around a time t the runs fall in three groups. Those after t are a suffix of the numbering,
 * nearest first. Those before t are a prefix of {@link #byEnd}, nearest last. Those that hold t are
 * found by {@link #holding}, which leaps over runs that end too early.
 *
 * <p>A warm fill spends its time waiting for memory, so all that it needs of a run lies in one row,
 * and a table of equal stretches of time leads straight to that row.
 */
public final class RunIndex {
  private static final int START = 0;
  private static final int END = 1;
  private static final int EARLIER_REACH = 2;

  /** The nearest run before this one that ends later, or -1. */
  private static final int OUTLASTING = 3;

  private static final int ROW = 4;

  /** The runs of a file's entries in one band are joined to at most so many. */
  private static final int MOST_JOINED_RUNS = 512;

  /** A file, and the start and end of each of its runs. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Holder(DataFile file, long[] bounds, long rank) {}

  private final FileSet set;
  private final int band;
  private final int count;
  private final long[] rows;
  private final long origin;
  private final int shift;

  /** For each stretch of 2^shift ticks from the origin, how many runs start before it. */
  private final int[] startedBefore;

  private final int[] byEnd;
  private final int[] fileOf;
  private final DataFile[] files;
  private final long[] ranks;

  public RunIndex(FileSet set, int band) {
    List<Holder> holders = holdersOf(set, band);
    this.set = set;
    this.band = band;
    count = holders.stream().mapToInt(holder -> holder.bounds.length / 2).sum();
    files = new DataFile[holders.size()];
    ranks = new long[files.length];

    long[] starts = new long[count];
    long[] ends = new long[count];
    int[] owners = new int[count];
    for (int file = 0, at = 0; file < files.length; file++) {
      Holder holder = holders.get(file);
      files[file] = holder.file;
      ranks[file] = holder.rank;
      for (int run = 0; run < holder.bounds.length / 2; run++, at++) {
        starts[at] = holder.bounds[2 * run];
        ends[at] = holder.bounds[2 * run + 1];
        owners[at] = file;
      }
    }
    int[] order = Order.of(starts);
    rows = new long[ROW * count];
    fileOf = new int[count];

    for (int run = 0; run < count; run++) {
      fileOf[run] = owners[order[run]];
      fillRow(run, starts[order[run]], ends[order[run]]);
    }
    byEnd = orderByEnd(ends, order);
    origin = count == 0 ? 0 : start(0);
    long span = count == 0 ? 0 : start(count - 1) - origin;
    shift = Math.max(0, Long.numberOfLeadingZeros(count + 1L) - Long.numberOfLeadingZeros(span));
    startedBefore = stretches((int) (span >>> shift) + 1);
  }

  /** Returns the files that may have series of the band, highest rank first. */
  private static List<Holder> holdersOf(FileSet set, int band) {
    List<Holder> holders = new ArrayList<>();
    int firstId = (int) Math.min(set.firstIdOf(band), Integer.MAX_VALUE);
    TimeRuns runs = new TimeRuns(MOST_JOINED_RUNS);
    for (DataFile file : set.files()) {
      TimeIndex index = file.index();
      for (int entry = index.ceiling(firstId);
          entry < index.entryCount() && index.firstId(entry) < set.firstIdOf(band + 1);
          entry++) {
        for (int run = 0; run < index.runCount(entry); run++) {
          runs.add(index.runStart(entry, run), index.runEnd(entry, run), 0);
        }
      }
      if (!runs.isEmpty()) {
        holders.add(new Holder(file, runs.take(), Rank.of(file.lineage())));
      }
    }
    holders.sort(Comparator.comparingLong(holder -> -holder.rank));
    return holders;
  }

  private void fillRow(int run, long start, long end) {
    int other = run - 1;
    while (other >= 0 && end(other) <= end) {
      other = (int) rows[ROW * other + OUTLASTING];
    }
    rows[ROW * run + START] = start;
    rows[ROW * run + END] = end;
    rows[ROW * run + OUTLASTING] = other;
    rows[ROW * run + EARLIER_REACH] =
        run == 0 ? Long.MIN_VALUE : Math.max(earlierReach(run - 1), end(run - 1));
  }

  /** Among equal ends the highest rank comes last, so that a walk back meets it first. */
  private static int[] orderByEnd(long[] ends, int[] byStart) {
    int last = ends.length - 1;
    long[] reversed = new long[ends.length];
    int[] runOf = new int[ends.length];
    for (int run = 0; run <= last; run++) {
      reversed[last - run] = ends[run];
      runOf[last - byStart[run]] = run;
    }
    int[] order = Order.of(reversed);
    for (int place = 0; place <= last; place++) {
      order[place] = runOf[order[place]];
    }
    return order;
  }

  private int[] stretches(int stretches) {
    int[] before = new int[stretches + 1];
    for (int run = 0; run < count; run++) {
      before[(int) ((start(run) - origin) >>> shift) + 1]++;
    }
    for (int stretch = 0; stretch < stretches; stretch++) {
      before[stretch + 1] += before[stretch];
    }
    return before;
  }

  public int count() {
    return count;
  }

  public long start(int run) {
    return rows[ROW * run + START];
  }

  public long end(int run) {
    return rows[ROW * run + END];
  }

  /** Returns a time that no run numbered before this one ends after. */
  public long earlierReach(int run) {
    return rows[ROW * run + EARLIER_REACH];
  }

  public long rank(int run) {
    return ranks[fileOf[run]];
  }

  /** Returns the last run that starts at or before a time, or -1. */
  public int floor(long time) {
    long stretch = (time - origin) >>> shift;
    if (time < origin || stretch < 0 || stretch >= startedBefore.length - 1) {
      return time < origin ? -1 : count - 1;
    }
    int low = startedBefore[(int) stretch];
    int high = startedBefore[(int) stretch + 1];
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (start(middle) <= time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  /** Returns the last run up to {@code from}, itself at most floor(time), that holds it, or -1. */
  public int holding(long time, int from) {
    int run = from;
    while (run >= 0 && end(run) < time) {
      run = (int) rows[ROW * run + OUTLASTING];
    }
    return run;
  }

  /** Returns the next run down from one that holds a time that holds it too, or -1. */
  public int alsoHolding(long time, int run) {
    return earlierReach(run) < time ? -1 : holding(time, run - 1);
  }

  /** Returns the run at a place in the order of ends. */
  public int byEnd(int place) {
    return byEnd[place];
  }

  public boolean isOf(FileSet files, int otherBand) {
    return set.equals(files) && band == otherBand;
  }

  /** Returns a small number for the file of a run. */
  int fileOf(int run) {
    return fileOf[run];
  }

  DataFile file(int run) {
    return files[fileOf[run]];
  }

  int weight() {
    return 256 + 40 * count + 4 * startedBefore.length + 12 * files.length;
  }
}
