package io.infill.fill.series;

import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.path.ReservedNames;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.Aggregate;
import io.infill.fill.Cells;
import io.infill.fill.estimate.Estimates;
import io.infill.fill.estimate.Estimator;
import io.infill.fill.estimate.Track;
import io.infill.fill.estimate.Tracks;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointReadings;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Selection;
import io.infill.fill.series.Outputs.Output;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.window.WindowGrid;
import io.infill.fill.window.WindowReadings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives the estimates of one query their readings: points, or the results of its windows. */
public final class Estimation {
  /** This many of a device's other series are looked at, the nearest by name first. */
  private static final int MOST_CANDIDATES = 32;

  private record ReadingsKey(String path, @Nullable Measure measure, boolean filtered) {}

  private final PointReader run;
  private final @Nullable Clause onValues;
  private final @Nullable WindowGrid grid;
  private final Tracks cache;
  private final Map<String, List<Series>> numbersByDevice = new HashMap<>();
  private final Map<Object, Estimates> operators = new LinkedHashMap<>();

  public Estimation(PointReader run, @Nullable Clause onValues, @Nullable WindowGrid grid) {
    this.run = run;
    this.onValues = onValues;
    this.grid = grid;
    cache = new Tracks(run.context, run.memory(Tracks.USE));
  }

  /** Returns the cells of an output, which are made from those that its lane writes. */
  Cells cells(Output output, Cells given) {
    Selection select = output.select();
    Policy policy = output.policy();
    Object key =
        List.of(
            new ReadingsKey(select.series().path(), select.measure(), true),
            select.widened(),
            policy.key());
    return operators
        .computeIfAbsent(key, unused -> operator(select, policy, given))
        .view(select.view());
  }

  void write(long[] keys, long[] times, int from, int to) {
    operators.values().forEach(operator -> operator.write(keys, times, from, to));
  }

  private Estimates operator(Selection select, Policy policy, Cells given) {
    List<Series> others = new ArrayList<>();
    Supplier<List<Series>> siblings =
        () -> {
          if (others.isEmpty()) {
            others.addAll(siblings(select.series()));
          }
          return others;
        };
    return new Estimates(
        estimator(select, policy, siblings),
        policy,
        given,
        grid == null ? LongUnaryOperator.identity() : grid::place);
  }

  /** Returns the estimator of a column, which asks for the siblings that may help at each gap. */
  public Estimator estimator(Selection select, Policy policy, Supplier<List<Series>> siblings) {
    Series series = select.series();
    Measure measure = select.measure();
    // A test of this series alone would hide its siblings just where they are needed.
    boolean filtered =
        onValues != null && !onValues.named().allMatch(each -> each.path().equals(series.path()));
    Supplier<List<Track>> tracks =
        policy.tuning().alone()
            ? List::of
            : () ->
                siblings.get().stream()
                    .map(each -> track(each, forSibling(measure), filtered))
                    .toList();

    return new Estimator(
        cache,
        track(series, measure, onValues != null),
        tracks,
        select.valueType(),
        policy,
        run.precision);
  }

  /** Returns the device's other numeric series, the nearest by name first. */
  public List<Series> siblings(Series series) {
    List<Series> all = numbersByDevice.computeIfAbsent(series.device(), this::numbers);
    int place = Collections.binarySearch(all, series, Comparator.comparing(Series::path));
    int below = place >= 0 ? place - 1 : -place - 2;
    int above = place >= 0 ? place + 1 : -place - 1;
    List<Series> siblings = new ArrayList<>();
    while (siblings.size() < MOST_CANDIDATES && (below >= 0 || above < all.size())) {
      boolean down = below >= 0 && (above == all.size() || siblings.size() % 2 == 0);
      siblings.add(all.get(down ? below-- : above++));
    }
    return siblings;
  }

  private List<Series> numbers(String device) {
    List<Series> all =
        ReservedNames.holds(device)
            ? Reserved.below(run.snapshot, device)
            : run.snapshot.listSeries(PathPattern.parse(device + ".*"));
    return all.stream()
        .filter(each -> each.type().isNumeric() && each.device().equals(device))
        .sorted(Comparator.comparing(Series::path))
        .toList();
  }

  /** Siblings take the same aggregate, unless that is tied to what this one series measures. */
  private static @Nullable Measure forSibling(@Nullable Measure measure) {
    if (measure == null) {
      return null;
    }
    return switch (measure.aggregate()) {
      case MIN_TIME, MAX_TIME, CIRCULAR_AVG, DURATION_IN -> Measure.of(Aggregate.AVG);
      default -> measure.withModulus(0);
    };
  }

  private Track track(Series series, @Nullable Measure measure, boolean filtered) {
    return cache.track(
        new ReadingsKey(series.path(), measure, filtered),
        () -> {
          PointSource source =
              new PointSource(run, series, TimeRanges.ALL, filtered ? onValues : null);
          return grid == null || measure == null
              ? new PointReadings(source)
              : new WindowReadings(source, measure, grid);
        });
  }
}
