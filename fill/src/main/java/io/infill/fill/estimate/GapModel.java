package io.infill.fill.estimate;

import io.infill.fill.estimate.Trials.Trial;
import io.infill.fill.estimate.panel.PanelFit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A gap as the series itself and its device's other sensors tell it. */
final class GapModel implements GapFit {

  /**
   * Weights that cut the line's error by this share, on trials they never saw, are fully trusted.
   */
  private static final double CONVINCING_GAIN = 0.1;

  /** A counter is estimated at up to this many cells, and runs straight between them. */
  private static final int MOST_KNOTS = 256;

  private final Gap gap;
  private final Chord chord;
  private final Hints hints;
  private final Seen seen;
  private final double[] row;

  /** From 0, which leaves the line, to 1. */
  private final double trust;

  private final Weights weights;

  /** A counter's values at equal distances, from end to end; else empty. */
  private final double[] knots;

  /** Half the band, but for the factor that closes it towards the ends; NaN if there is none. */
  private final double spread;

  /** Whether the gap holds a change of a kind that its trials do not. */
  private final boolean isUntried;

  private final Track track;
  private final double errorShare;

  private GapModel(Gap gap, Track track, Chord chord, Hints hints, Trials trials) {
    this.track = track;
    this.gap = gap;
    this.chord = chord;
    this.hints = hints;
    seen = new Seen(chord, trials);
    row = new double[hints.width()];
    Fitter fitter = new Fitter(trials, hints);
    double[] errors = crossErrors(trials, fitter);
    errorShare = hints.width() == 0 || staysLevel(trials) ? 1 : errorShare(trials, errors);
    trust = Math.min(1, (1 - errorShare) / CONVINCING_GAIN);
    weights = trust == 0 ? Weights.NONE : fitter.ofAll();
    hints.aim(chord);
    knots = trust > 0 && seen.isCounter ? knots() : new double[0];
    spread = spread(trials, errors);
    isUntried =
        spread == 0
            && !chord.isLevel()
            && trials.all.stream().anyMatch(each -> each.chord().isLevel());
  }

  /**
   * Learns a gap from the readings around it, or returns null if they allow nothing but the line.
   * Unless it is {@code hinted}, the model is the line with a band.
   */
  static @Nullable GapModel of(Gap gap, Track track, boolean hinted, Kin kin) {
    Chord chord =
        new Chord(0, track.number(gap.startBits()), gap.length(), track.number(gap.endBits()));
    if (!gap.allowsTrials() || !Double.isFinite(chord.endValue() - chord.startValue())) {
      return null;
    }
    Curve curve = new Curve(track, gap, true);
    Hints hints =
        hinted
            ? new Hints(
                gap, chord, curve, kin.siblings(gap).stream().map(Kin.Relative::track).toList())
            : new Hints();
    Trials trials = new Trials(gap, chord, curve, hints);
    return trials.all.size() < Trials.LEAST ? null : new GapModel(gap, track, chord, hints, trials);
  }

  /** Returns each check's error under the weights of the half that it is not in. */
  private double[] crossErrors(Trials trials, Fitter fitter) {
    Weights[] ofOtherHalf = {fitter.ofHalf(1), fitter.ofHalf(0)};
    double[] errors = new double[trials.checks];
    for (int i = 0; i < trials.all.size(); i++) {
      Trial trial = trials.all.get(i);
      for (int check = trial.firstCheck(); check < trial.endCheck(); check++) {
        double line = trial.chord().line(trials.times[check]);
        double bend = ofOtherHalf[Trials.half(i)].apply(trials.rows, check * row.length);
        errors[check] = trials.truths[check] - seen.snap(line + bend);
      }
    }
    return errors;
  }

  private static double errorShare(Trials trials, double[] errors) {
    double ours = 0;
    double lines = 0;
    for (Trial trial : trials.all) {
      double relevance = trials.relevance(trial);
      for (int check = trial.firstCheck(); check < trial.endCheck(); check++) {
        ours += relevance * Math.abs(errors[check]);
        lines += relevance * Math.abs(trials.misses[check]);
      }
    }
    return ours < lines ? ours / lines : 1;
  }

  /** Returns whether the ends are equal, and between equal ends this series mostly stands still. */
  private boolean staysLevel(Trials trials) {
    int checks = 0;
    int still = 0;
    for (Trial trial : trials.all) {
      for (int check = trial.firstCheck();
          trial.chord().isLevel() && check < trial.endCheck();
          check++) {
        checks++;
        still += trials.misses[check] == 0 ? 1 : 0;
      }
    }
    return chord.isLevel() && checks > 0 && 2 * still >= checks;
  }

  private double[] knots() {
    double[] values = new double[(int) Math.min(MOST_KNOTS, gap.steps()) + 1];
    int last = values.length - 1;
    values[0] = chord.startValue();
    for (int i = 1; i < last; i++) {
      double value = bent(chord.stride(i, last));
      values[i] = Math.min(chord.endValue(), Math.max(values[i - 1], value));
    }
    values[last] = chord.endValue();
    return values;
  }

  /**
   * Ranks the checks' errors, each relative to how rough its trial is and how far it lies from the
   * ends, and scales the one that bounds the wanted share of them to this gap.
   */
  private double spread(Trials trials, double[] errors) {
    double usual = trials.usualRoughness;
    double[] ranked = new double[trials.checks];
    for (Trial trial : trials.all) {
      double scale = usual == 0 ? 1 : trial.roughness() + usual;
      for (int check = trial.firstCheck(); check < trial.endCheck(); check++) {
        double miss = trials.misses[check];
        double error = trust == 0 ? miss : trust * errors[check] + (1 - trust) * miss;
        ranked[check] = Math.abs(error) / (scale * opening(trial.chord(), trials.times[check]));
      }
    }
    Arrays.sort(ranked);
    int rank = Math.min(ranked.length, (int) Math.ceil(PanelFit.COVERAGE * (ranked.length + 1)));
    double half = ranked[rank - 1] * (usual == 0 ? 1 : trials.roughness + usual);
    return Double.isFinite(half) ? half : Double.NaN;
  }

  /** The shape of the band, which opens quickly from each end. */
  private static double opening(Chord chord, long time) {
    double u = chord.share(time);
    return Math.sqrt(Math.sqrt(u * (1 - u)));
  }

  private double bent(long offset) {
    hints.write(offset, row, 0);
    double line = chord.line(offset);
    double value = line + trust * weights.apply(row, 0);
    return Double.isNaN(value)
        ? line
        : seen.snap(Math.max(seen.least, Math.min(seen.greatest, value)));
  }

  @Override
  public double value(long time) {
    long offset = time - gap.start();
    if (knots.length == 0) {
      return trust == 0 ? chord.line(offset) : bent(offset);
    }
    double place = chord.share(offset) * (knots.length - 1);
    int knot = Math.min((int) place, knots.length - 2);
    return Math.min(
        knots[knot + 1], knots[knot] + (knots[knot + 1] - knots[knot]) * (place - knot));
  }

  @Override
  public double low(long time, double value) {
    double low = isUntried ? Math.min(chord.startValue(), chord.endValue()) : value - half(time);
    double floor = seen.isCounter ? chord.startValue() : seen.least >= 0 ? 0 : -Double.MAX_VALUE;
    return Math.min(value, Math.max(floor, low));
  }

  @Override
  public double high(long time, double value) {
    double high = isUntried ? Math.max(chord.startValue(), chord.endValue()) : value + half(time);
    return Math.max(value, Math.min(seen.isCounter ? chord.endValue() : Double.MAX_VALUE, high));
  }

  double half(long time) {
    return spread * opening(chord, time - gap.start());
  }

  @Override
  public double errorShare() {
    return errorShare;
  }

  /** Gathers the trials again, which few callers need, and checks each at more places. */
  @Override
  public double[][] trialErrors() {
    Trials trials = new Trials(gap, chord, new Curve(track, gap, true), hints);
    Fitter fitter = new Fitter(trials, hints);
    Weights[] ofOtherHalf = {fitter.ofHalf(1), fitter.ofHalf(0)};
    int count = (int) Math.min(TRIAL_PLACES, gap.steps() - 1);
    double[][] errors = new double[trials.all.size()][count];
    double usual = trials.usualRoughness;
    for (int i = 0; i < errors.length; i++) {
      Trial trial = trials.all.get(i);
      double scale = usual == 0 ? 1 : (trials.roughness + usual) / (trial.roughness() + usual);
      hints.aim(trial.chord());
      for (int place = 0; place < count; place++) {
        long time =
            trials.reading(trial, 1 + (long) ((place + 0.5) * (double) (gap.steps() - 1) / count));
        errors[i][place] = Double.NaN;
        if (time != Curve.NONE) {
          hints.write(time, row, 0);
          double bend = trust == 0 ? 0 : trust * ofOtherHalf[Trials.half(i)].apply(row, 0);
          errors[i][place] =
              scale * (trials.truth(time) - seen.snap(trial.chord().line(time) + bend));
        }
      }
    }
    hints.aim(chord);
    return errors;
  }
}
