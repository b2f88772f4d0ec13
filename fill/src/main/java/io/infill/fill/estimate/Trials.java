package io.infill.fill.estimate;

import java.util.ArrayList;
import java.util.List;

/**
 * Stretches near a gap and as long as it, in which the truth is known. Each gives a few
 * <em>checks</em>: a reading, how far it lies off the stretch's chord, and the hints at its time.
 */
final class Trials {
  /** With fewer there is too little history, and the line has no band. */
  static final int LEAST = 10;

  private static final int MOST = 64;

  /** Up to this many lie at the gap's own time of day. The rest lie right beside it. */
  private static final int MOST_ON_OTHER_DAYS = 48;

  private static final int CHECKS_EACH = 8;
  private static final int MOST_OVERLAPPING = 4;

  /** Successive trials move their checks by this many eighths, to cover all parts of a gap. */
  private static final int STAGGER = 5;

  /** Roughness below this share of the usual is all equally calm. */
  private static final double CALM = 0.2;

  /** One trial. Its checks are [firstCheck, endCheck). */
  record Trial(Chord chord, double roughness, int firstCheck, int endCheck) {}

  final List<Trial> all = new ArrayList<>(MOST);

  /** The number of checks, and for each its time, its reading and that minus the line. */
  int checks;

  final long[] times;
  final double[] truths;
  final double[] misses;

  /** The hints of the checks, row after row. */
  final double[] rows;

  /** The roughness of the gap, and the mean of the trials'. */
  final double roughness;

  final double usualRoughness;

  private final Gap gap;
  private final Curve curve;
  private final Hints hints;
  private final long steps;
  private final int checksEach;

  Trials(Gap gap, Chord chord, Curve curve, Hints hints) {
    this.gap = gap;
    this.curve = curve;
    this.hints = hints;
    steps = gap.steps();
    checksEach = (int) Math.min(CHECKS_EACH, steps - 1);
    times = new long[MOST * checksEach];
    truths = new double[times.length];
    misses = new double[times.length];
    rows = new double[times.length * hints.width()];
    long period = gap.period();
    // Trials of a gap of many periods would else be nearly the same stretch.
    long stride = Math.max(1, gap.length() / period / MOST_OVERLAPPING) * period;
    gather((gap.length() / period + 1) * period, stride, MOST_ON_OTHER_DAYS);
    gather(gap.length(), gap.cell(steps / 2), MOST);
    roughness = chord.roughness(curve, steps);
    double usual = 0;
    for (Trial trial : all) {
      usual += trial.roughness() / all.size();
    }
    usualRoughness = usual;
  }

  /**
   * Returns how much a trial's errors count, up to 1. One that is rougher than the gap counts less,
   * or else the large errors of a few storms would decide how a calm day is filled.
   */
  double relevance(Trial trial) {
    double ratio =
        (roughness + CALM * usualRoughness) / (trial.roughness() + CALM * usualRoughness);
    return ratio < 1 ? ratio * ratio : 1;
  }

  /** Returns the half, 0 or 1, that a trial belongs to. Both get trials from both sides. */
  static int half(int trial) {
    return trial / 2 % 2;
  }

  /** Tries places on alternate sides, ever further from the gap. */
  private void gather(long nearest, long stride, int wanted) {
    long furthest = gap.cycles().reach();
    for (int i = 0; i < 2 * MOST && all.size() < wanted; i++) {
      long distance = nearest + i / 2 * stride;
      if (distance > furthest) {
        return;
      }
      attempt(i % 2 == 0 ? -distance : distance);
    }
  }

  private void attempt(long place) {
    long start = curve.nearest(place);
    long end = curve.nearest(place + gap.length());
    if (start == Curve.NONE || end == Curve.NONE || start == end || isTaken(start)) {
      return;
    }
    Chord chord = new Chord(start, curve.at(start), end, curve.at(end));
    int first = checks;
    int phase = STAGGER * all.size() % CHECKS_EACH;
    for (int i = 0; i < checksEach; i++) {
      double cells = (CHECKS_EACH * i + phase) * (double) (steps - 1) / (CHECKS_EACH * checksEach);
      long time = curve.nearest(place + gap.cell(1 + (long) cells));
      if (time > start && time < end) {
        times[checks] = time;
        truths[checks] = curve.at(time);
        misses[checks] = truths[checks] - chord.line(time);
        checks += Double.isFinite(misses[checks]) ? 1 : 0;
      }
    }
    if (checks > first) {
      hints.aim(chord);
      for (int check = first; check < checks; check++) {
        hints.write(times[check], rows, check * hints.width());
      }
      all.add(new Trial(chord, chord.roughness(curve, steps), first, checks));
    }
  }

  /** Returns a trial's reading nearest to a cell, or {@link Curve#NONE}. */
  long reading(Trial trial, long cell) {
    long time = curve.nearest(trial.chord().start() + gap.cell(cell));
    return time > trial.chord().start() && time < trial.chord().end() ? time : Curve.NONE;
  }

  double truth(long time) {
    return curve.at(time);
  }

  private boolean isTaken(long start) {
    boolean taken = start == 0;
    for (Trial trial : all) {
      taken |= trial.chord().start() == start;
    }
    return taken;
  }
}
