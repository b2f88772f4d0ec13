package io.infill.fill.estimate;

/** One reason to think that the truth lies above or below a chord, and by how much. */
interface Hint {
  /** Returns how many numbers it gives for each time. */
  default int width() {
    return 1;
  }

  /** Turns to a chord, and reads what all its times have in common. */
  void aim(Chord chord);

  /** Writes the numbers for a time inside the chord, from an index on; NaN where unknown. */
  void write(long time, double[] into, int index);

  /** The slopes outside the ends, carried on into the chord and fading as they go. */
  final class Slopes implements Hint {
    private final Curve curve;
    private final long steps;
    private Chord chord = Chord.NONE;
    private double turnAtStart;
    private double turnAtEnd;

    Slopes(Curve curve, long steps) {
      this.curve = curve;
      this.steps = steps;
    }

    @Override
    public void aim(Chord next) {
      chord = next;
      long step = chord.stride(1, steps);
      double rise = (chord.endValue() - chord.startValue()) / (double) steps;
      turnAtStart = orZero(curve.at(chord.start() - step) - chord.startValue() + rise);
      turnAtEnd = orZero(curve.at(chord.end() + step) - chord.endValue() - rise);
    }

    @Override
    public void write(long time, double[] into, int index) {
      double u = chord.share(time);
      into[index] = (1 - u) * (1 - u) * turnAtStart + u * u * turnAtEnd;
    }
  }

  /** How far another sensor of the device left its own chord at the same time. */
  final class Sibling implements Hint {
    private final Curve curve;
    private Chord chord = Chord.NONE;
    private double atStart;
    private double atEnd;

    Sibling(Curve curve) {
      this.curve = curve;
    }

    @Override
    public void aim(Chord next) {
      chord = next;
      atStart = curve.at(chord.start());
      atEnd = curve.at(chord.end());
    }

    @Override
    public void write(long time, double[] into, int index) {
      double line = atStart + (atEnd - atStart) * chord.share(time);
      into[index] = Double.isNaN(line) ? line : curve.at(time) - line;
    }
  }

  /**
   * What the series did at the same time in other cycles. The first number is how far it usually
   * left its chord. The second, if wanted, pulls the middle towards its usual level, since an
   * unusual level does not last.
   */
  final class Rhythm implements Hint {
    private final Curve curve;
    private final boolean withLevel;
    private final long[] shifts;
    private final double[] atStart;
    private final double[] atEnd;
    private final double[] bulges;
    private final double[] levels;
    private Chord chord = Chord.NONE;

    /** Looks at the nearest {@code cycles} on each side that lie clear of the gap. */
    Rhythm(Curve curve, Gap gap, long cycle, int cycles, boolean withLevel) {
      this.curve = curve;
      this.withLevel = withLevel;
      shifts = new long[2 * cycles];
      for (int i = 0; i < cycles; i++) {
        shifts[2 * i] = (gap.length() / cycle + 1 + i) * cycle;
        shifts[2 * i + 1] = -shifts[2 * i];
      }
      atStart = new double[shifts.length];
      atEnd = new double[shifts.length];
      bulges = new double[shifts.length];
      levels = new double[shifts.length];
    }

    @Override
    public int width() {
      return withLevel ? 2 : 1;
    }

    @Override
    public void aim(Chord next) {
      chord = next;
      for (int i = 0; i < shifts.length; i++) {
        atStart[i] = curve.at(chord.start() + shifts[i]);
        atEnd[i] = curve.at(chord.end() + shifts[i]);
      }
    }

    @Override
    public void write(long time, double[] into, int index) {
      double u = chord.share(time);
      int count = 0;
      for (int i = 0; i < shifts.length; i++) {
        double level = atStart[i] + (atEnd[i] - atStart[i]) * u;
        double bulge = Double.isNaN(level) ? level : curve.at(time + shifts[i]) - level;
        if (!Double.isNaN(bulge)) {
          bulges[count] = bulge;
          levels[count++] = level;
        }
      }
      into[index] = Median.of(bulges, count);
      if (withLevel) {
        into[index + 1] = u * (1 - u) * (Median.of(levels, count) - chord.line(time));
      }
    }
  }

  static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }
}
