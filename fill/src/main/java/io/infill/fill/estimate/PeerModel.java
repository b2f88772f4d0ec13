package io.infill.fill.estimate;

import io.infill.fill.estimate.Kin.Relative;
import io.infill.fill.estimate.panel.Panel;
import io.infill.fill.estimate.panel.PanelFit;
import io.infill.fill.expr.Lists;
import io.infill.fill.math.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A gap as the other devices tell it, or the time after the last reading. It keeps only the cells
 * of its {@link Lattice}, and between them follows its peers.
 */
final class PeerModel implements GapFit {
  /** What a fit takes for each row while it is made: some hundred columns. */
  private static final int ROW_BYTES = 120 * Double.BYTES;

  /** A series too dense for its rows to show a rhythm takes it from so many earlier periods. */
  private static final int EARLIER_PERIODS = 7;

  /** The own model's trials flatter it by about this factor, since it weighs the calm ones more. */
  private static final double OWN_HANDICAP = 1.1;

  /** The shares of the two models are in the inverse ratio of their errors, to this power. */
  private static final double DECISIVENESS = 8;

  /** Where peers leave less of the line's error than this, the own model is not worth making. */
  private static final double UNRIVALLED = 0.25;

  /** A series whose detail between the cells this one follows. */
  private record Guide(Curve curve, double slope) {}

  private final Gap gap;
  private final List<Guide> guides = new ArrayList<>(0);
  private final double[] values;
  private final double[] halves;
  private final double errorShare;
  private final boolean isCounter;
  private final Seen seen;
  private final Supplier<double[][]> trialErrors;

  /** The series' own model, and its share in the result. */
  private final @Nullable GapModel own;

  private final double ownShare;

  private PeerModel(
      Gap gap, PanelFit fit, Seen seen, @Nullable GapModel own, Supplier<double[][]> trialErrors) {
    this.gap = gap;
    this.seen = seen;
    this.own = own;
    this.trialErrors = trialErrors;
    values = fit.values();
    halves = fit.halves();
    isCounter = fit.isCounter();
    double ours = fit.errorShare();
    double theirs = own == null ? 1 : own.errorShare();
    ownShare = own == null ? 0 : 1 / (1 + Math.pow(OWN_HANDICAP * theirs / ours, DECISIVENESS));
    errorShare = ours + ownShare * (theirs - ours);
  }

  /** Learns a gap, and returns the series' own model if the peers add nothing to it. */
  static @Nullable GapFit of(
      Gap gap, Track track, Tracks cache, Kin kin, Supplier<@Nullable GapModel> alone) {
    boolean possible =
        gap.allowsLattice()
            && !Double.isNaN(track.number(gap.startBits()) + track.number(gap.endBits()));
    List<Relative> peers = possible ? kin.peers(gap) : List.of();
    if (!possible || (peers.isEmpty() && !gap.isOpen())) {
      return alone.get();
    }
    List<Relative> others = Lists.joined(peers, kin.siblings(gap));
    Lattice lattice = new Lattice(gap, track);
    PanelFit fit = fit(gap, lattice, track, cache, others);
    if (fit == null || (!gap.isOpen() && fit.leans().isEmpty())) {
      return alone.get();
    }

    GapModel own = fit.errorShare() < UNRIVALLED ? null : alone.get();
    // Few callers want the trials, so those pay for a second fit and no model holds a panel.
    Supplier<double[][]> again =
        () -> {
          PanelFit same = fit(gap, new Lattice(gap, track), track, cache, others);
          return same == null ? new double[0][] : same.trialErrors(TRIAL_PLACES);
        };
    PeerModel model = new PeerModel(gap, fit, new Seen(lattice.readings), own, again);
    if (!model.isFinite()) {
      return alone.get();
    }
    for (PanelFit.Lean lean : fit.leans()) {
      if (lean.number() < peers.size()) {
        kin.used(peers.get(lean.number()));
      }
      if (lattice.cells < gap.steps() && !fit.isCounter() && lean.number() < others.size()) {
        model.guides.add(
            new Guide(new Curve(others.get(lean.number()).track(), gap, false), lean.slope()));
      }
    }
    return model;
  }

  private static @Nullable PanelFit fit(
      Gap gap, Lattice lattice, Track track, Tracks cache, List<Relative> others) {
    long bytes = (long) ROW_BYTES * lattice.times.length;
    cache.charge(bytes);
    Panel panel = lattice.panel();
    Sampler sampler = new Sampler(gap.spacing());
    for (int i = 0; i < others.size(); i++) {
      Track other = others.get(i).track();
      panel.offer(i, sampler.at(other.readings(), lattice.times));
      other.rest();
    }
    if (gap.isOpen() && !lattice.holdsRhythm()) {
      panel.offer(others.size(), earlierPeriods(gap, lattice, track, sampler));
    }
    PanelFit fit = PanelFit.of(panel);
    cache.charge(-bytes);
    return fit;
  }

  /** Returns the mean of the series at the same times of the latest periods that are whole. */
  private static double[] earlierPeriods(Gap gap, Lattice lattice, Track track, Sampler sampler) {
    int rows = lattice.times.length;
    double[] sums = new double[rows];
    int[] counts = new int[rows];
    long nearest = gap.length() / gap.period() + 1;
    for (long back = nearest; back < nearest + EARLIER_PERIODS; back++) {
      long shift = back * gap.period();
      long[] times = Arrays.stream(lattice.times).map(t -> Numbers.earlier(t, shift)).toArray();
      double[] then = sampler.at(track.readings(), times);
      for (int i = 0; i < rows; i++) {
        sums[i] += Hint.orZero(then[i]);
        counts[i] += Double.isNaN(then[i]) ? 0 : 1;
      }
    }
    Arrays.setAll(sums, i -> sums[i] / counts[i]);
    return sums;
  }

  private boolean isFinite() {
    return Arrays.stream(values).allMatch(Double::isFinite)
        && Arrays.stream(halves).allMatch(Double::isFinite);
  }

  private double between(double[] cells, long time) {
    double place = (double) (time - gap.start()) / (double) gap.length() * (cells.length - 1);
    int cell = Math.min((int) place, cells.length - 2);
    return cells[cell] + (cells[cell + 1] - cells[cell]) * (place - cell);
  }

  /** Returns how far the guides leave the line between two cells, in a gap that has many steps. */
  private double detail(long time) {
    long offset = time - gap.start();
    int cells = values.length - 1;
    int cell = Math.min((int) ((double) offset / (double) gap.length() * cells), cells - 1);
    long from = Lattice.offset(gap, cell, cells);
    long to = Lattice.offset(gap, cell + 1, cells);
    double sum = 0;
    for (Guide guide : guides) {
      Curve curve = guide.curve();
      double line = new Chord(from, curve.at(from), to, curve.at(to)).line(offset);
      sum += guide.slope() * Hint.orZero(curve.at(offset) - line);
    }
    // No trial vouches for a glitch between two cells.
    double limit = seen.greatest - seen.least;
    return Math.abs(sum) <= limit ? sum : 0;
  }

  @Override
  public double value(long time) {
    double value = between(values, time) + detail(time);
    value += own == null ? 0 : ownShare * (own.value(time) - value);
    return seen.snap(Math.max(floor(), Math.min(ceiling(), value)));
  }

  private double floor() {
    return isCounter ? values[0] : seen.least >= 0 ? 0 : -Double.MAX_VALUE;
  }

  private double ceiling() {
    return isCounter && !gap.isOpen() ? values[values.length - 1] : Double.MAX_VALUE;
  }

  @Override
  public double low(long time, double value) {
    return Math.min(value, Math.max(floor(), value - half(time)));
  }

  @Override
  public double high(long time, double value) {
    return Math.max(value, Math.min(ceiling(), value + half(time)));
  }

  private double half(long time) {
    double half = between(halves, time);
    double theirs = own == null ? Double.NaN : own.half(time);
    return Double.isNaN(theirs) ? half : half + ownShare * (theirs - half);
  }

  @Override
  public double errorShare() {
    return errorShare;
  }

  @Override
  public double[][] trialErrors() {
    return own != null && ownShare > 0.5 ? own.trialErrors() : trialErrors.get();
  }
}
