package io.infill.engine.stage;

import io.infill.engine.io.DiskFailures;
import io.infill.engine.read.FileMerge;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileEntry.Lineage;
import io.infill.engine.store.FileSink;
import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.write.PageCutter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Staged points as data files, under the ids of a plan. Those of new series lie in sequence files.
 * The others lie in late files, which outrank whatever their series has, and which compaction folds
 * in.
 */
final class StagedFiles implements AutoCloseable {
  private final StageSite site;
  private final StagedPoints points;
  private final IdPlan plan;
  private final List<DataFile> files = new ArrayList<>();

  /** How many points the files have of each series of the plan. */
  private final long[] stored;

  /** The plan's series in each lane of the bundle that is being written. */
  private final int[] inLane = new int[Bundle.LANES];

  StagedFiles(StageSite site, StagedPoints points, IdPlan plan) {
    this.site = site;
    this.points = points;
    this.plan = plan;
    stored = new long[plan.size()];
  }

  IdPlan plan() {
    return plan;
  }

  /** Returns the files, whose rank is still to be given. */
  List<DataFile> files() {
    return files;
  }

  /** Writes and syncs them. */
  void write() {
    long[] order = new long[plan.size()];
    Arrays.setAll(order, i -> (long) plan.realId(i) << Integer.SIZE | i);
    Arrays.sort(order);
    DiskFailures.run(
        "write to",
        site.name(),
        () -> {
          write(
              Arrays.stream(order).mapToInt(key -> (int) key).filter(plan::isNew).toArray(), false);
          write(
              Arrays.stream(order).mapToInt(key -> (int) key).filter(i -> !plan.isNew(i)).toArray(),
              true);
        });
  }

  private void write(int[] series, boolean late) throws IOException {
    if (series.length == 0) {
      return;
    }
    site.requireRoom();
    FileMerge merge = points.merge();
    int[] sources = new int[Bundle.LANES];
    try (FileSink sink =
        new FileSink(
            site.store().target(),
            new Lineage(late, 0, 0, 0),
            site.settings().targetFileSize(),
            site.state().catalog().nextId())) {
      sink.beforeEachPage(points::check);
      sink.countWith((id, count) -> stored[inLane[Bundle.lane(id)]] += count);
      PageCutter pages = sink.newCutter();
      for (int at = 0; at < series.length; ) {
        int bundle = Bundle.of(plan.realId(series[at]));
        int lanes = 0;
        for (; at < series.length && Bundle.of(plan.realId(series[at])) == bundle; at++) {
          int id = plan.realId(series[at]);
          lanes |= Bundle.bit(id);
          inLane[Bundle.lane(id)] = series[at];
          sources[Bundle.lane(id)] = plan.stagedId(series[at]);
        }
        merge.writeAs(bundle, lanes, sources, pages);
      }
      List<DataFile> written = sink.finish();
      files.addAll(written);
      written.forEach(DataFile::tryRetain);
    }
  }

  long pointCount() {
    return Arrays.stream(stored).sum();
  }

  long overwritten(Predicate<String> devices, Predicate<String> measurements) {
    long count = 0;
    for (int i = 0; i < plan.size(); i++) {
      long lost = points.given(plan.stagedId(i)) - stored[i];
      if (lost > 0
          && devices.test(plan.series(i).device())
          && measurements.test(plan.series(i).measurement())) {
        count += lost;
      }
    }
    return count;
  }

  /** Deletes the files, unless a manifest has taken them up. */
  @Override
  public void close() {
    files.forEach(DataFile::release);
    files.clear();
  }
}
