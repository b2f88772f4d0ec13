package io.infill.fill.estimate;

import io.infill.fill.estimate.Trials.Trial;
import java.util.Arrays;

/** What the readings of a gap and its trials show about the kind of sensor. */
final class Seen {
  /** A series with no more distinct values than this is a state, and takes no other. */
  private static final int MOST_STATES = 4;

  double least = Double.POSITIVE_INFINITY;
  double greatest = Double.NEGATIVE_INFINITY;

  /** Whether the series never falls. */
  final boolean isCounter;

  private final double[] states = new double[MOST_STATES + 1];
  private int distinct;

  Seen(Chord gap, Trials trials) {
    add(gap.startValue());
    add(gap.endValue());
    boolean rises = gap.startValue() <= gap.endValue();
    for (Trial trial : trials.all) {
      Chord chord = trial.chord();
      add(chord.startValue());
      add(chord.endValue());
      rises &=
          chord.start() < 0
              ? chord.endValue() <= gap.startValue()
              : chord.startValue() >= gap.endValue();
      for (int check = trial.firstCheck(); check < trial.endCheck(); check++) {
        double truth = trials.truths[check];
        add(truth);
        rises &= chord.startValue() <= truth && truth <= chord.endValue();
      }
    }
    isCounter = rises;
    Arrays.sort(states, 0, distinct);
  }

  /** Takes any readings, which do not show a counter. */
  Seen(double[] readings) {
    Arrays.stream(readings).filter(value -> !Double.isNaN(value)).forEach(this::add);
    isCounter = false;
    Arrays.sort(states, 0, distinct);
  }

  private void add(double value) {
    least = Math.min(least, value);
    greatest = Math.max(greatest, value);
    boolean needless = distinct > MOST_STATES;
    for (int i = 0; i < distinct && !needless; i++) {
      needless = states[i] == value;
    }
    if (!needless) {
      states[distinct++] = value;
    }
  }

  /** Returns the nearest state, the lower on a tie; or the value itself if there are no states. */
  double snap(double value) {
    if (distinct > MOST_STATES || Double.isNaN(value)) {
      return value;
    }
    double nearest = states[0];
    for (int i = 1; i < distinct; i++) {
      nearest = Math.abs(states[i] - value) < Math.abs(nearest - value) ? states[i] : nearest;
    }
    return nearest;
  }
}
