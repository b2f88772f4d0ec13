package io.infill.fill.estimate;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * The {@link Hint}s that have something to say about one gap, as a row of numbers for each time.
 */
final class Hints {
  private static final int DAYS = 7;

  private static final int MOST_SIBLINGS = 8;

  /** A hint is tried at up to this many cells of the gap, and must be known at this share. */
  private static final int PROBES = 32;

  private static final double LEAST_KNOWN = 0.75;

  private final List<Hint> hints = new ArrayList<>();

  /** For each number in a row, whether it is worth a weight. */
  private final BitSet useful = new BitSet();

  private int width;

  /** Makes no hints, which leaves the straight line. */
  Hints() {}

  Hints(Gap gap, Chord chord, Curve curve, List<Track> siblings) {
    long[] probes = new long[(int) Math.min(PROBES, gap.steps() - 1)];
    for (int i = 0; i < probes.length; i++) {
      probes[i] = gap.cell(1 + (long) ((i + 0.5) * (double) (gap.steps() - 1) / probes.length));
    }
    offer(new Hint.Rhythm(curve, gap, gap.period(), DAYS, true), chord, probes);
    offer(new Hint.Rhythm(curve, gap, gap.cycles().longer(), Cycles.AROUND, false), chord, probes);
    offer(new Hint.Slopes(curve, gap.steps()), chord, probes);
    int most = hints.size() + MOST_SIBLINGS;
    for (int i = 0; i < siblings.size() && hints.size() < most; i++) {
      offer(new Hint.Sibling(new Curve(siblings.get(i), gap, false)), chord, probes);
    }
  }

  /** Keeps a hint unless it is unknown or 0 in the gap: the trials would lean on it in vain. */
  private void offer(Hint hint, Chord chord, long[] probes) {
    double[] row = new double[hint.width()];
    int known = 0;
    hint.aim(chord);
    for (long time : probes) {
      hint.write(time, row, 0);
      known += Double.isNaN(row[0]) ? 0 : 1;
      for (int i = 0; i < row.length; i++) {
        if (Hint.orZero(row[i]) != 0) {
          useful.set(width + i);
        }
      }
    }
    if (known >= LEAST_KNOWN * probes.length && useful.length() > width) {
      hints.add(hint);
      width += row.length;
    } else {
      useful.clear(width, width + row.length);
    }
  }

  int width() {
    return width;
  }

  boolean isUseful(int column) {
    return useful.get(column);
  }

  void aim(Chord chord) {
    for (Hint hint : hints) {
      hint.aim(chord);
    }
  }

  /** Writes the row of a time, from an index on. */
  void write(long time, double[] into, int index) {
    int next = index;
    for (Hint hint : hints) {
      hint.write(time, into, next);
      next += hint.width();
    }
  }
}
