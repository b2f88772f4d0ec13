package io.infill.engine.stage;

import io.infill.engine.change.PendingBatch;
import io.infill.engine.change.ShadowWrite;
import io.infill.engine.folder.SortedRuns;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.read.FileMerge;
import io.infill.engine.reserved.StagedWrite.Budget;
import io.infill.engine.schema.Catalog;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What has been taken out of a large batch: its points, checked and sorted under the ids of a
 * {@link ShadowWrite}, and the rest of what it asks for, which waits for the commit.
 */
final class StagedPoints implements ShadowWrite.PointSink, AutoCloseable {
  /** The points in memory never take more, whatever the budget allows. */
  static final long MOST_BYTES = 32 << 20;

  /** The budget is asked whenever they have grown by a thirty-second. */
  private static final int GROWTH_BITS = 5;

  /** A new device in the shadow's schema, which shares its path with the real one. */
  private static final int DEVICE_BYTES = 256;

  /** A series' count, and its ids and place in the order when the files are written. */
  private static final int SERIES_BYTES = 48;

  private final StageSite site;
  private final Budget budget;
  private final ShadowWrite shadow;
  private final SortedRuns runs;
  private final PendingBatch rest;

  /** How many points each series was given, by bundle and lane. */
  private long[] @Nullable [] given = new long[0][];

  private long seriesCount;
  private long batchBytes;
  private long indexBytes;
  private long askedAt;

  StagedPoints(StageSite site, PendingBatch batch, Budget budget) {
    this.site = site;
    this.budget = budget;
    shadow = new ShadowWrite(site.state().catalog(), this, site::now, site.settings().maxSeries());
    runs = new SortedRuns(site.store().target(), this::noteDisk);
    rest = batch.emptyTwin();
  }

  private void noteDisk(long bytes) {
    check();
    budget.holdDisk(bytes);
  }

  /** Fails if the write is to stop. */
  void check() {
    site.requireOpen();
    budget.check();
  }

  /** Empties the batch. */
  void take(PendingBatch batch) {
    batchBytes = batch.heapBytes();
    makeRoom();
    shadow.apply(batch);
    batch.moveAllButPointsTo(rest);
    batchBytes = 0;
    makeRoom();
  }

  @Override
  public void add(int id, long time, long bits) {
    count(id);
    runs.add(id, time, bits);
  }

  @Override
  public void add(int id, long time, byte[] text) {
    count(id);
    runs.add(id, time, text);
  }

  private void count(int id) {
    int bundle = Bundle.of(id);
    int lane = Bundle.lane(id);
    if (bundle >= given.length) {
      given = Arrays.copyOf(given, 2 * bundle + 1);
    }
    long[] lanes = given[bundle];
    if (lanes == null || lane >= lanes.length) {
      lanes = lanes == null ? new long[lane + 1] : Arrays.copyOf(lanes, lane + 1);
      given[bundle] = lanes;
    }
    seriesCount += lanes[lane]++ == 0 ? 1 : 0;
  }

  @Override
  public void endRow() {
    if (runs.pointBytes() > askedAt + (askedAt >> GROWTH_BITS)) {
      makeRoom();
    }
  }

  private void makeRoom() {
    check();
    long bytes = runs.pointBytes();
    if ((bytes > MOST_BYTES || !budget.tryHoldPoints(bytes)) && bytes > 0) {
      spill();
      budget.tryHoldPoints(0);
    }
    askedAt = runs.pointBytes();
    budget.holdRest(
        batchBytes
            + rest.heapBytes()
            + indexBytes
            + DEVICE_BYTES * shadow.additions()
            + SERIES_BYTES * seriesCount);
  }

  /** Moves the points in memory to files. */
  void spill() {
    DiskFailures.run(
        "write to",
        site.name(),
        () -> {
          site.requireRoom();
          runs.spill(catalog());
        });
    indexBytes = runs.indexBytes();
  }

  /** Returns the schema that the points' ids are of. */
  Catalog catalog() {
    return shadow.catalog();
  }

  /** Returns what the batch asked for besides points. */
  PendingBatch rest() {
    return rest;
  }

  /** Returns the series that have points, in order. */
  int[] ids() {
    IntStream.Builder ids = IntStream.builder();
    for (int bundle = 0; bundle < given.length; bundle++) {
      long[] lanes = given[bundle];
      for (int lane = 0; lanes != null && lane < lanes.length; lane++) {
        if (lanes[lane] > 0) {
          ids.add(Bundle.id(bundle, lane));
        }
      }
    }
    return ids.build().toArray();
  }

  /** Returns how many points one of those was given. */
  long given(int id) {
    return Objects.requireNonNull(given[Bundle.of(id)])[Bundle.lane(id)];
  }

  /** Returns a merge of the points that have been spilled. */
  FileMerge merge() {
    return runs.merge(catalog());
  }

  @Override
  public void close() {
    runs.close();
  }
}
