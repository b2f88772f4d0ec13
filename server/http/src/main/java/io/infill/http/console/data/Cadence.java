package io.infill.http.console.data;

import java.util.Arrays;
import java.util.Optional;

/**
 * How often a series reports.
 *
 * @param step the usual distance between its points
 * @param isRegular whether it keeps to a beat, and does not report whenever something happens
 */
public record Cadence(long step, boolean isRegular) {
  /** A regular series lacks a reading between points that lie more than this many steps apart. */
  private static final double REGULAR_GAP = 1.5;

  /** Points that come at random lie further apart than this many medians once in a thousand. */
  private static final double IRREGULAR_GAP = 10;

  /** A series is regular if this share of its distances is within the jitter of whole steps. */
  private static final double ON_BEAT = 0.7;

  private static final double JITTER = 0.25;

  /** Judges the times in [from, to) of an array, which rise. It takes three. */
  static Optional<Cadence> of(long[] times, int from, int to) {
    if (to - from < 3) {
      return Optional.empty();
    }
    long[] distances = new long[to - from - 1];
    for (int i = 0; i < distances.length; i++) {
      distances[i] = times[from + i + 1] - times[from + i];
    }
    Arrays.sort(distances);
    // Losses only lengthen distances, so the beat is among the short ones.
    long quartile = distances[distances.length / 4];
    int first = 0;
    while (distances[first] < quartile / 2) {
      first++;
    }
    int end = first;
    while (end < distances.length && (double) distances[end] <= REGULAR_GAP * (double) quartile) {
      end++;
    }
    long step = distances[(first + end - 1) / 2];
    int onBeat = 0;
    for (long distance : distances) {
      double steps = (double) distance / (double) step;
      onBeat += steps >= 1 - JITTER && Math.abs(steps - Math.rint(steps)) <= JITTER ? 1 : 0;
    }
    return Optional.of(
        onBeat >= ON_BEAT * distances.length
            ? new Cadence(step, true)
            : new Cadence(distances[distances.length / 2], false));
  }

  /** Returns the longest distance that is no gap. */
  long tolerance() {
    return (long) ((double) step * (isRegular ? REGULAR_GAP : IRREGULAR_GAP));
  }
}
