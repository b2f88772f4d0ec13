package io.infill.engine.read;

import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSet;
import io.infill.tsfile.SortedLongs;
import io.infill.tsfile.TimeIndex;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An interval index of where one series has points: the occupied runs of all files in a file set,
 * numbered in the order of their starts. Built from the files' time indexes alone. Immutable.
 *
 * <p>Around a time t the runs fall in three groups. Those after t are a suffix of the numbering,
 * nearest first. Those before t are a prefix of {@link #byEnd}, nearest last. Those that hold t are
 * found by {@link #holding}, which leaps over runs that end too early.
 */
public final class RunIndex {
  private record Run(long start, long end, int file, long rank) {}

  private final long epoch;
  private final DataFile[] files;
  private final ReadCache.@Nullable Slot<?>[] slots;
  private final long[] starts;
  private final long[] ends;
  private final long[] ranks;
  private final int[] fileOf;
  private final int[] byEnd;

  /** For each run, the nearest one before it that ends later, or -1. */
  private final int[] outlasting;

  RunIndex(FileSet set, int series) {
    List<DataFile> holders = new ArrayList<>();
    List<Run> runs = new ArrayList<>();
    for (DataFile file : set.files()) {
      TimeIndex index = file.index();
      int entry = index.find(series);
      if (entry >= 0) {
        long rank = Rank.of(file.lineage());
        for (int run = 0; run < index.runCount(entry); run++) {
          runs.add(
              new Run(index.runStart(entry, run), index.runEnd(entry, run), holders.size(), rank));
        }
        holders.add(file);
      }
    }
    // Among equals, a walk away from t meets the highest rank first.
    runs.sort(Comparator.comparingLong(Run::start).thenComparingLong(run -> -run.rank));
    epoch = set.epoch();
    files = holders.toArray(DataFile[]::new);
    slots = new ReadCache.Slot<?>[files.length];
    starts = runs.stream().mapToLong(Run::start).toArray();
    ends = runs.stream().mapToLong(Run::end).toArray();
    ranks = runs.stream().mapToLong(Run::rank).toArray();
    fileOf = runs.stream().mapToInt(Run::file).toArray();
    byEnd =
        IntStream.range(0, runs.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingLong(run -> ends[run])
                    .thenComparingLong(run -> ranks[run]))
            .mapToInt(Integer::intValue)
            .toArray();
    outlasting = new int[ends.length];
    for (int run = 0; run < ends.length; run++) {
      int other = run - 1;
      while (other >= 0 && ends[other] <= ends[run]) {
        other = outlasting[other];
      }
      outlasting[run] = other;
    }
  }

  public int count() {
    return starts.length;
  }

  public long start(int run) {
    return starts[run];
  }

  public long end(int run) {
    return ends[run];
  }

  public long rank(int run) {
    return ranks[run];
  }

  /** Returns the last run that starts at or before a time, or -1. */
  public int floor(long time) {
    return SortedLongs.floor(starts, 0, starts.length, time);
  }

  /** Returns the last run up to {@code from}, itself at most floor(time), that holds it, or -1. */
  public int holding(long time, int from) {
    int run = from;
    while (run >= 0 && ends[run] < time) {
      run = outlasting[run];
    }
    return run;
  }

  /** Returns the run at a place in the order of ends. */
  public int byEnd(int place) {
    return byEnd[place];
  }

  long epoch() {
    return epoch;
  }

  /** Returns a small number for the file of a run. */
  int fileOf(int run) {
    return fileOf[run];
  }

  DataFile file(int run) {
    return files[fileOf[run]];
  }

  @SuppressWarnings("unchecked") // Only setSlot fills the array.
  ReadCache.@Nullable Slot<FileSeries> slot(int run) {
    return (ReadCache.Slot<FileSeries>) slots[fileOf[run]];
  }

  void setSlot(int run, ReadCache.Slot<FileSeries> slot) {
    slots[fileOf[run]] = slot;
  }

  int weight() {
    return 192 + 36 * starts.length + 64 * files.length;
  }
}
