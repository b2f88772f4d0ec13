package io.infill.fill.time;

import java.util.Arrays;
import java.util.Optional;

/**
 * Learns a series' step from its earliest and its latest points. It takes times in any order and
 * more than once, and keeps only those two ends, so the middle need not be read.
 */
public final class StepLearner {
  /** How many points count at each end. */
  public static final int END = 65;

  /** A series is regular if this share of its distances is within the jitter of whole steps. */
  private static final double ON_BEAT = 0.7;

  private static final double JITTER = 0.25;

  /** With a step of this many medians, points that come at random leave a gap once in 1,400. */
  private static final int MEDIANS_A_STEP = 7;

  private final long[] times = new long[4 * END];
  private int size;

  /** Takes the time of a point. */
  public void add(long time) {
    if (size == times.length) {
      keepEnds();
    }
    times[size++] = time;
  }

  private void keepEnds() {
    Arrays.sort(times, 0, size);
    int distinct = Math.min(size, 1);
    for (int i = 1; i < size; i++) {
      if (times[i] != times[distinct - 1]) {
        times[distinct++] = times[i];
      }
    }
    size = Math.min(distinct, 2 * END);
    if (distinct > size) {
      System.arraycopy(times, distinct - END, times, END, END);
    }
  }

  /** Returns the cadence, which takes three points. */
  public Optional<Cadence> cadence() {
    keepEnds();
    if (size < 3) {
      return Optional.empty();
    }
    Cadence early = judge(0, Math.min(size, END));
    Cadence late = judge(Math.max(0, size - END), size);
    // If the rate was changed, the slower one raises no false alarm.
    return Optional.of(early.step() >= late.step() ? early : late);
  }

  private Cadence judge(int from, int to) {
    long[] distances = new long[to - from - 1];
    for (int i = 0; i < distances.length; i++) {
      long distance = times[from + i + 1] - times[from + i];
      distances[i] = distance < 0 ? Long.MAX_VALUE : distance;
    }
    Arrays.sort(distances);
    // Losses only lengthen distances, so the beat is among the short ones.
    long quartile = distances[distances.length / 4];
    long longest = Cadence.every(quartile).tolerance();
    long[] near = Arrays.stream(distances).filter(d -> d >= quartile / 2 && d <= longest).toArray();
    long step = near[(near.length - 1) / 2];
    long onBeat =
        Arrays.stream(distances)
            .mapToDouble(distance -> (double) distance / (double) step)
            .filter(steps -> steps >= 1 - JITTER && Math.abs(steps - Math.rint(steps)) <= JITTER)
            .count();
    if (onBeat >= ON_BEAT * distances.length) {
      return Cadence.every(step);
    }
    long median = distances[distances.length / 2];
    return new Cadence(
        median > Long.MAX_VALUE / MEDIANS_A_STEP ? Long.MAX_VALUE : MEDIANS_A_STEP * median,
        median);
  }
}
