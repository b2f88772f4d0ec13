package io.infill.tsfile.write;

import io.infill.tsfile.encoding.GapSample;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.file.TimeRuns;
import io.infill.tsfile.io.Bits;
import io.infill.tsfile.io.ByteWriter;
import io.infill.tsfile.value.Bundle;
import java.util.Arrays;

/** Watches pages go by, and makes a file's {@link TimeIndex} of the times that they occupy. */
final class Occupancy {
  /** A hole in a sequence file costs one file too many; scattered late data would cost them all. */
  private static final int SEQUENCE_RUNS = 8;

  private static final int LATE_RUNS = 512;

  /** So few late points get a run each, unless their series' step is known. */
  private static final int FEW_LATE = 64;

  /** Fewer points than this say too little about their usual gap. */
  private static final int LEAST_SAMPLE = 5;

  private final boolean late;
  private final int bandBits;
  private final TimeIndexWriter index = new TimeIndexWriter();
  private final GapSample gaps = new GapSample();

  /** The runs of each lane, if a band is one series; else the first has those of the band. */
  private final TimeRuns[] runs = new TimeRuns[Bundle.LANES];

  private int firstId = -1;
  private int lastId;
  private long usualTolerance = 1;

  Occupancy(boolean late, int bandBits) {
    this.late = late;
    this.bandBits = bandBits;
    Arrays.setAll(runs, unused -> new TimeRuns(late ? LATE_RUNS : SEQUENCE_RUNS));
  }

  void addPage(int bundle, WriteLane[] lanes, int mask) {
    int low = Bundle.id(bundle, Bundle.first(mask));
    int shift = Math.max(bandBits, Bundle.BITS);
    if (firstId >= 0 && low >>> shift != firstId >>> shift) {
      endBand();
    }
    firstId = firstId < 0 ? low : Math.min(firstId, low);
    lastId = Math.max(lastId, Bundle.id(bundle, Bits.width(mask) - 1));
    WriteLane noted = null;
    for (int left = mask; left != 0; left &= left - 1) {
      WriteLane lane = lanes[Bundle.first(left)];
      if (bandBits == 0 || noted == null || !lane.hasSameTimes(noted)) {
        add(lane, runs[bandBits == 0 ? Bundle.first(left) : 0]);
        noted = lane;
      }
    }
  }

  private void add(WriteLane lane, TimeRuns into) {
    long tolerance = tolerance(lane);
    long[] times = lane.times;
    int start = lane.from;
    for (int i = start + 1; i < lane.to; i++) {
      if (times[i] <= times[i - 1]) {
        throw new IllegalArgumentException("the times of a series must ascend strictly");
      }
      if (Long.compareUnsigned(times[i] - times[i - 1], tolerance) > 0) {
        into.add(times[start], times[i - 1], tolerance);
        start = i;
      }
    }
    into.add(times[start], times[lane.to - 1], tolerance);
  }

  /** The longest gap within a run: 8 to 16 usual gaps, or 4 to 8 known steps if that is less. */
  private long tolerance(WriteLane lane) {
    if (late && lane.step == 0 && lane.count() <= FEW_LATE) {
      return 1;
    }
    if (lane.count() >= LEAST_SAMPLE) {
      usualTolerance = widened(gaps.quantile(lane.times, lane.from, lane.to, 2), 3);
    } else if (lane.step != 0) {
      usualTolerance = -1;
    }
    long known = lane.step == 0 ? -1 : widened(lane.step, 2);
    return Long.compareUnsigned(known, usualTolerance) < 0 ? known : usualTolerance;
  }

  /** The greatest number that has so many more bits than a gap. */
  private static long widened(long gap, int bits) {
    return -1L >>> Math.max(0, Long.numberOfLeadingZeros(gap) - bits);
  }

  private void endBand() {
    for (int lane = 0; lane < Bundle.LANES; lane++) {
      if (!runs[lane].isEmpty()) {
        int id = Bundle.id(Bundle.of(firstId), lane);
        index.add(bandBits == 0 ? id : firstId, bandBits == 0 ? id : lastId, runs[lane].take());
      }
    }
    firstId = -1;
  }

  ByteWriter finish() {
    endBand();
    return index.finish();
  }
}
