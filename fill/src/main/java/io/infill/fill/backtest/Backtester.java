package io.infill.fill.backtest;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Backtest;
import io.infill.fill.Backtest.Scale;
import io.infill.fill.Backtest.Score;
import io.infill.fill.Fill;
import io.infill.fill.backtest.SeriesSurvey.Hole;
import io.infill.fill.estimate.Estimator;
import io.infill.fill.math.Arc;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;
import io.infill.fill.ops.Policy.Choice;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Selection;
import io.infill.fill.run.Context;
import io.infill.fill.series.Estimation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Scores the fill methods on stretches whose true values are known.
 *
 * <p>Each stretch copies a real gap: its length, and which of the device's other sensors and which
 * peers were silent with it. So where the real gaps are whole rows, whole rows are hidden. They are
 * hidden one at a time, so that the rest of the series is as it really is.
 */
public final class Backtester {
  /** The readings that the stretches lack, if the series has no gap to copy. */
  private static final int[] USUAL_GAPS = {1, 3, 12, 48};

  /** A gap longer than this share of the series leaves too little to compare with. */
  private static final double LONGEST_GAP = 0.25;

  /** A long stretch is judged by this many of its values. */
  private static final int MOST_CHECKS = 32;

  /** A method must make this much less error than a simpler one to come first. */
  private static final double WORTHWHILE = 0.98;

  private static final double SURVEY_SHARE = 0.3;

  /** A method, and its weighted errors so far. */
  private static final class Entrant {
    final Policy policy;
    final Fill fill;
    double errors;

    Entrant(Method method, Fill fill) {
      policy = Policy.of(method);
      this.fill = fill;
    }
  }

  /** How long a stretch is to be, and the other series that it may use. */
  private record Pattern(double length, Predicate<Series> siblings) {}

  private final PointSource source;
  private final DataType type;
  private final SeriesSurvey survey;
  private final Scale scale;

  /** How long the device is to fall silent, with nothing after it to go by; 0 to test gaps. */
  private final long ahead;

  private final @Nullable Estimator estimator;

  /** The simplest first. */
  private final List<Entrant> entrants = new ArrayList<>();

  private Predicate<Series> siblings = each -> false;
  private boolean copiesGaps;
  private int stretches;
  private double hidden;
  private double banded;
  private double covered;

  private Backtester(PointSource source, SeriesSurvey survey, Fill estimate, Policy policy) {
    this.source = source;
    this.survey = survey;
    Series series = source.series();
    type = series.type();
    scale = !type.isNumeric() ? Scale.STATES : survey.isDegrees() ? Scale.DEGREES : Scale.NUMBERS;
    ahead = policy.tuning().ahead();
    Estimation estimation = new Estimation(source.run(), null, null);
    Selection values = new Selection(series, null, View.VALUE, false, null, series.path());
    estimator =
        type.isNumeric() ? estimation.estimator(values, policy, each -> siblings.test(each)) : null;
    if (scale == Scale.DEGREES && ahead == 0) {
      entrants.add(new Entrant(Method.CIRCULAR, Fill.circular()));
    }
    if (type.isNumeric() && ahead == 0) {
      entrants.add(new Entrant(Method.LINEAR, Fill.linear()));
    }
    entrants.add(new Entrant(Method.PREVIOUS, Fill.previous()));
    if (ahead == 0) {
      entrants.add(new Entrant(Method.NEAREST, Fill.nearest()));
      entrants.add(new Entrant(Method.NEXT, Fill.next()));
    }
    if (type.isNumeric()) {
      entrants.add(new Entrant(Method.ESTIMATE, estimate));
    }
  }

  /** Tests a series. */
  public static Backtest run(
      Context context, Series series, Fill estimate, DoubleConsumer progress) {
    Policy policy = Fronts.inner(estimate).policy();
    PointSource source = PointSource.of(new PointReader(context), series);
    SeriesSurvey survey = new SeriesSurvey(source, share -> progress.accept(share * SURVEY_SHARE));
    Backtester test = new Backtester(source, survey, estimate, policy);
    List<Pattern> patterns = test.patterns();
    long[] places = survey.places();
    for (int i = 0; i < places.length; i++) {
      test.hide(places[i], patterns.get(i % patterns.size()));
      progress.accept(SURVEY_SHARE + (1 - SURVEY_SHARE) * i / places.length);
    }
    progress.accept(1);
    return test.result();
  }

  private List<Pattern> patterns() {

    Predicate<Series> otherDevices = each -> !each.device().equals(source.series().device());
    if (ahead != 0) {
      double length = Math.min(Line.distance(0, ahead), LONGEST_GAP * survey.extent);
      return List.of(new Pattern(length + survey.spacing, otherDevices));
    }
    List<Pattern> patterns = new ArrayList<>();
    for (Hole gap : survey.gaps()) {
      if (gap.length() <= LONGEST_GAP * survey.extent) {
        patterns.add(new Pattern(gap.length(), each -> reports(each, gap)));
      }
    }
    copiesGaps = !patterns.isEmpty();
    if (!copiesGaps) {
      for (int lacking : USUAL_GAPS) {
        double length = (lacking + 1) * survey.spacing;
        if (patterns.isEmpty() || length <= LONGEST_GAP * survey.extent) {
          patterns.add(new Pattern(length, otherDevices));
        }
      }
    }
    return patterns;
  }

  /** Returns whether a sensor has a point in the middle of a gap. */
  private boolean reports(Series sibling, Hole gap) {
    long middle = gap.start() + (long) (gap.length() / 2);
    long reach = (long) survey.spacing;
    long from = Math.max(gap.start() + 1, Numbers.earlier(middle, reach));
    long to = Math.min(gap.end() - 1, Numbers.later(middle, reach));
    return PointSource.of(source.run(), sibling).first(from, to) != null;
  }

  /** Hides the stretch that starts at a point, unless a real gap takes up most of it. */
  private void hide(long place, Pattern pattern) {
    Point start = source.last(place, place);
    Point end = near(Numbers.later(place, (long) pattern.length()));
    if (start == null || end == null || !isNumber(start) || !isNumber(end)) {
      return;
    }
    long lacking = Math.max(1, Math.round(pattern.length() / survey.spacing) - 1);
    int checks = (int) Math.min(MOST_CHECKS, lacking);
    List<Point> truths = new ArrayList<>();
    for (int i = 0; i < checks; i++) {
      double cell = 1 + Math.floor((i + 0.5) * (double) lacking / checks);
      Point truth = near(place + Math.round(pattern.length() * cell / (double) (lacking + 1)));
      if (truth != null && truth.time() > place && truth.time() < end.time() && isNumber(truth)) {
        truths.add(truth);
      }
    }
    if (2 * truths.size() < checks) {
      return;
    }
    stretches++;
    siblings = pattern.siblings();
    if (estimator != null && ahead != 0) {
      estimator.pretendEnd(start.time());
    } else if (estimator != null) {
      estimator.pretendGap(start.time(), end.time());
    }
    truths.forEach(truth -> judge(start, end, truth, (double) lacking / truths.size()));
  }

  /** Returns the point nearest to a time, within one usual spacing. */
  private @Nullable Point near(long time) {
    long reach = (long) survey.spacing - 1;
    Point before = source.last(Numbers.earlier(time, reach), time);
    Point after = source.first(time, Numbers.later(time, reach));
    return before == null || (after != null && after.time() - time < time - before.time())
        ? after
        : before;
  }

  private boolean isNumber(Point point) {
    return !type.isNumeric() || Double.isFinite(number(point.bits()));
  }

  private double number(long bits) {
    return Numbers.toDouble(type, bits);
  }

  /** Scores one hidden value, which stands for {@code weight} of them. */
  private void judge(Point start, Point end, Point truth, double weight) {
    hidden += weight;
    for (Entrant entrant : entrants) {
      entrant.errors += weight * error(guess(entrant.policy, start, end, truth.time()), truth);
    }
    if (estimator != null && estimator.hasBand) {
      double value = number(truth.bits());
      banded += weight;
      covered += number(estimator.low) <= value && value <= number(estimator.high) ? weight : 0;
    }
  }

  private Point guess(Policy policy, Point start, Point end, long time) {
    if (estimator != null && policy.method() == Method.ESTIMATE) {
      estimator.estimate(time);
      return new Point(time, estimator.value, start.text());
    }
    Choice choice = policy.choose(true, time - start.time(), true, end.time() - time);
    if (choice == Choice.PREVIOUS || choice == Choice.NEXT) {
      return choice == Choice.PREVIOUS ? start : end;
    }
    return new Point(
        time,
        policy.between(type, start.time(), start.bits(), end.time(), end.bits(), time),
        start.text());
  }

  private double error(Point guess, Point truth) {
    return switch (scale) {
      case NUMBERS -> Math.abs(number(guess.bits()) - number(truth.bits()));
      case DEGREES ->
          Math.abs(Arc.shorter(number(guess.bits()), number(truth.bits()), Arc.DEGREES));
      case STATES ->
          (type.isBytes()
                  ? Arrays.equals(guess.text(), truth.text())
                  : guess.bits() == truth.bits())
              ? 0
              : 1;
    };
  }

  private Backtest result() {
    List<Score> scores = new ArrayList<>();
    for (Entrant entrant : stretches == 0 ? List.<Entrant>of() : entrants) {
      String name = entrant.policy.method().name().toLowerCase(Locale.ROOT);
      scores.add(new Score(name, entrant.fill, entrant.errors / hidden));
    }
    double least = scores.stream().mapToDouble(Score::error).min().orElse(0);
    Optional<Score> choice =
        scores.stream().filter(each -> WORTHWHILE * each.error() <= least).findFirst();
    scores.sort(
        Comparator.comparing((Score each) -> !choice.equals(Optional.of(each)))
            .thenComparing(Score::error));
    OptionalDouble coverage =
        banded == 0 ? OptionalDouble.empty() : OptionalDouble.of(covered / banded);
    return new Backtest(
        survey.points(),
        survey.gapCount(),
        copiesGaps,
        stretches,
        scale,
        scores,
        coverage,
        hidden == 0 ? 0 : banded / hidden);
  }
}
