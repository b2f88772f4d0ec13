package io.infill.tsfile.file;

import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteReader;
import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.TimeIndexWriter;
import java.util.Arrays;

/**
 * The times that a file's series occupy. Each entry is a range of ids with sorted, disjoint,
 * inclusive runs, and entries are in id order. Immutable.
 *
 * <p>It promises only to cover every point: not every id of an entry need be in the file, nor have
 * points in every run.
 */
public final class TimeIndex {
  /** A database has at most 2 to this power bands. */
  private static final int MOST_BANDS_BITS = 11;

  private static final int BASE_WEIGHT = 128;
  private static final int ENTRY_WEIGHT = 12;
  private static final int RUN_WEIGHT = 16;

  private final int[] firstIds;
  private final int[] lastIds;

  /** Each entry's first run, and then the number of runs. */
  private final int[] firstRuns;

  /** The start and the end of each run. */
  private final long[] bounds;

  private final long minTime;
  private final long maxTime;

  private TimeIndex(int[] firstIds, int[] lastIds, int[] firstRuns, long[] bounds) {
    this.firstIds = firstIds;
    this.lastIds = lastIds;
    this.firstRuns = firstRuns;
    this.bounds = bounds;
    long min = Long.MAX_VALUE;
    long max = Long.MIN_VALUE;
    for (long bound : bounds) {
      min = Math.min(min, bound);
      max = Math.max(max, bound);
    }
    minTime = min;
    maxTime = max;
  }

  /**
   * Returns how many low bits of an id lie within its <em>band</em>, the ids that are indexed
   * together, when all ids lie below a limit. A small database has a band for each series, and a
   * fleet one for many devices, so that the size of an index does not follow the number of series.
   */
  public static int bandBits(int idLimit) {
    int bits = Bits.width(Math.max(0, idLimit - 1)) - MOST_BANDS_BITS;
    return bits <= 0 ? 0 : Math.max(bits, Bundle.BITS);
  }

  /** Makes an index of one entry with one run. */
  public static TimeIndex covering(int firstId, int lastId, long start, long end) {
    return new TimeIndex(
        new int[] {firstId}, new int[] {lastId}, new int[] {0, 1}, new long[] {start, end});
  }

  /** Parses what {@link TimeIndexWriter} wrote. */
  static TimeIndex read(ByteReader in) {
    int entries = in.getSize();
    int runs = in.getSize();
    if (3L * entries + 2L * runs > in.remaining()) {
      throw in.corrupt("the time index is cut short");
    }
    int[] firstIds = new int[entries];
    int[] lastIds = new int[entries];
    int[] firstRuns = new int[entries + 1];
    long[] bounds = new long[2 * runs];
    long start = 0;
    for (int entry = 0; entry < entries; entry++) {
      firstIds[entry] = in.getIndexAfter(entry == 0 ? 0 : lastIds[entry - 1] + 1L);
      lastIds[entry] = in.getIndexAfter(firstIds[entry]);
      firstRuns[entry + 1] = in.getIndexAfter(firstRuns[entry]);
      if (firstRuns[entry + 1] == firstRuns[entry] || firstRuns[entry + 1] > runs) {
        throw in.corrupt("the time index has a wrong number of runs");
      }
      start += in.getSignedVarint();
      bounds[2 * firstRuns[entry]] = start;
      for (int i = 2 * firstRuns[entry] + 1; i < 2 * firstRuns[entry + 1]; i++) {
        bounds[i] = in.getTimeAfter(bounds[i - 1]);
        if (i % 2 == 0 && bounds[i] == bounds[i - 1]) {
          throw in.corrupt("the time index has runs that overlap");
        }
      }
    }
    if (firstRuns[entries] != runs) {
      throw in.corrupt("the time index has a wrong number of runs");
    }
    in.expectEnd();
    return new TimeIndex(firstIds, lastIds, firstRuns, bounds);
  }

  /** How many entries there are; none for a file without points. */
  public int entryCount() {
    return firstIds.length;
  }

  /** The least id of an entry. */
  public int firstId(int entry) {
    return firstIds[entry];
  }

  /** The greatest id of an entry. */
  public int lastId(int entry) {
    return lastIds[entry];
  }

  /** The entry that covers an id, or -1. */
  public int find(int seriesId) {
    int entry = ceiling(seriesId);
    return entry < entryCount() && firstIds[entry] <= seriesId ? entry : -1;
  }

  /** The first entry that covers an id or a greater one; {@link #entryCount} if none does. */
  public int ceiling(int seriesId) {
    int found = Arrays.binarySearch(lastIds, seriesId);
    return found >= 0 ? found : -found - 1;
  }

  /** This index without the ids below one, which must leave some. */
  public TimeIndex from(int seriesId) {
    int first = ceiling(seriesId);
    if (first == 0 && firstIds[0] >= seriesId) {
      return this;
    }
    int[] starts = Arrays.copyOfRange(firstIds, first, entryCount());
    starts[0] = Math.max(starts[0], seriesId);
    return new TimeIndex(
        starts,
        Arrays.copyOfRange(lastIds, first, entryCount()),
        Arrays.stream(firstRuns, first, firstRuns.length)
            .map(run -> run - firstRuns[first])
            .toArray(),
        Arrays.copyOfRange(bounds, 2 * firstRuns[first], bounds.length));
  }

  /** How many runs an entry has; at least one. */
  public int runCount(int entry) {
    return firstRuns[entry + 1] - firstRuns[entry];
  }

  /** The first time of a run. */
  public long runStart(int entry, int run) {
    return bounds[2 * (firstRuns[entry] + run)];
  }

  /** The last time of a run. */
  public long runEnd(int entry, int run) {
    return bounds[2 * (firstRuns[entry] + run) + 1];
  }

  /** The earliest time; {@code Long.MAX_VALUE} without entries. */
  public long minTime() {
    return minTime;
  }

  /** The latest time; {@code Long.MIN_VALUE} without entries. */
  public long maxTime() {
    return maxTime;
  }

  /** About how many bytes of heap this takes. */
  public int weight() {
    long weight = BASE_WEIGHT + (long) ENTRY_WEIGHT * entryCount() + (long) RUN_WEIGHT * runs();
    return (int) Math.min(Integer.MAX_VALUE, weight);
  }

  /**
   * An index that covers all that this does, within a weight: this one if it fits, and at worst one
   * entry of one run. The smallest gaps go first, and then neighbouring entries merge.
   */
  public TimeIndex coarsen(int maxWeight) {
    if (weight() <= maxWeight || runs() <= 1) {
      return this;
    }
    long room = (long) maxWeight - BASE_WEIGHT;
    long runsThatFit = (room - (long) ENTRY_WEIGHT * entryCount()) / RUN_WEIGHT;
    return runsThatFit >= entryCount()
        ? keepLongestGaps((int) runsThatFit - entryCount())
        : mergeEntries((int) Math.max(1, room / (ENTRY_WEIGHT + RUN_WEIGHT)));
  }

  private int runs() {
    return bounds.length / 2;
  }

  /** The gap before a run, biased so that signed order is that of the unsigned lengths. */
  private long gapBefore(int entry, int run) {
    return runStart(entry, run) - runEnd(entry, run - 1) + Long.MIN_VALUE;
  }

  private long[] sortedGaps() {
    long[] gaps = new long[runs() - entryCount()];
    int size = 0;
    for (int entry = 0; entry < entryCount(); entry++) {
      for (int run = 1; run < runCount(entry); run++) {
        gaps[size++] = gapBefore(entry, run);
      }
    }
    Arrays.sort(gaps);
    return gaps;
  }

  private TimeIndex keepLongestGaps(int kept) {
    long[] gaps = sortedGaps();
    int lastDropped = gaps.length - kept - 1;
    long bar = gaps[lastDropped];
    int tiesToKeep = SortedLongs.floor(gaps, 0, gaps.length, bar) - lastDropped;
    int[] newFirstRuns = new int[firstRuns.length];
    long[] newBounds = new long[2 * (entryCount() + kept)];
    int size = 0;
    for (int entry = 0; entry < entryCount(); entry++) {
      newBounds[size++] = runStart(entry, 0);
      for (int run = 1; run < runCount(entry); run++) {
        long gap = gapBefore(entry, run);
        if (gap > bar || (gap == bar && tiesToKeep-- > 0)) {
          newBounds[size++] = runEnd(entry, run - 1);
          newBounds[size++] = runStart(entry, run);
        }
      }
      newBounds[size++] = runEnd(entry, runCount(entry) - 1);
      newFirstRuns[entry + 1] = size / 2;
    }
    return new TimeIndex(firstIds, lastIds, newFirstRuns, newBounds);
  }

  private TimeIndex mergeEntries(int groups) {
    int[] newFirstIds = new int[groups];
    int[] newLastIds = new int[groups];
    int[] newFirstRuns = new int[groups + 1];
    long[] newBounds = new long[2 * groups];
    for (int group = 0; group < groups; group++) {
      int from = (int) ((long) entryCount() * group / groups);
      int to = (int) (entryCount() * (group + 1L) / groups);
      var span = Arrays.stream(bounds, 2 * firstRuns[from], 2 * firstRuns[to]).summaryStatistics();
      newFirstIds[group] = firstIds[from];
      newLastIds[group] = lastIds[to - 1];
      newFirstRuns[group + 1] = group + 1;
      newBounds[2 * group] = span.getMin();
      newBounds[2 * group + 1] = span.getMax();
    }
    return new TimeIndex(newFirstIds, newLastIds, newFirstRuns, newBounds);
  }
}
