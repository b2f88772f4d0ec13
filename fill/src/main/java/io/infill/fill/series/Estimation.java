package io.infill.fill.series;

import io.infill.engine.Series;
import io.infill.engine.path.ReservedNames;
import io.infill.fill.Aggregate;
import io.infill.fill.Cells;
import io.infill.fill.estimate.Estimates;
import io.infill.fill.estimate.Estimator;
import io.infill.fill.estimate.Gap;
import io.infill.fill.estimate.Kin;
import io.infill.fill.estimate.Track;
import io.infill.fill.estimate.Tracks;
import io.infill.fill.kin.Candidates;
import io.infill.fill.kin.Circle;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Gives the estimates of one query their readings: points, or the results of its windows. */
public final class Estimation {
  /** So many other series are read for a gap, of the device and of other devices. */
  private static final int MOST_SIBLINGS = 8;

  private static final int MOST_PEERS = 24;

  private record ReadingsKey(String path, @Nullable Measure measure, boolean filtered) {}

  private final PointReader run;
  private final @Nullable Clause onValues;
  private final @Nullable WindowGrid grid;
  private final Tracks cache;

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
    return new Estimates(
        estimator(select, policy, each -> true),
        policy,
        given,
        grid == null ? LongUnaryOperator.identity() : grid::place);
  }

  /** Returns the estimator of a column, which asks at each gap which other series may help. */
  public Estimator estimator(Selection select, Policy policy, Predicate<Series> admitted) {
    Track own = track(select.series(), select.measure(), onValues != null);
    return new Estimator(
        cache,
        own,
        new StoredKin(select, policy, admitted),
        select.valueType(),
        policy,
        run.precision);
  }

  /** The siblings and the peers of one column. */
  private final class StoredKin implements Kin {
    private final Selection select;
    private final Predicate<Series> admitted;
    private final @Nullable Candidates siblings;
    private final @Nullable Candidates peers;

    StoredKin(Selection select, Policy policy, Predicate<Series> admitted) {
      this.select = select;
      this.admitted = admitted;
      Series own = select.series();
      Policy.Peers among = policy.tuning().peers();
      siblings =
          policy.tuning().alone()
              ? null
              : new Candidates(run, own, Circle.ofSiblings(own), MOST_SIBLINGS);
      peers =
          among == null
              ? null
              : new Candidates(run, own, Circle.ofPeers(run.context, own, among), MOST_PEERS);
    }

    @Override
    public List<Relative> siblings(Gap gap) {
      // A test of this series alone would hide its siblings just where they are needed.
      String path = select.series().path();
      boolean filtered =
          onValues != null && !onValues.named().allMatch(each -> each.path().equals(path));
      return siblings == null
          ? List.of()
          : relatives(siblings.in(gap, admitted), forSibling(select.measure()), filtered);
    }

    @Override
    public List<Relative> peers(Gap gap) {
      return peers == null
          ? List.of()
          : relatives(peers.in(gap, admitted), select.measure(), false);
    }

    private List<Relative> relatives(
        List<Series> all, @Nullable Measure measure, boolean filtered) {
      return all.stream().map(each -> new Relative(each, track(each, measure, filtered))).toList();
    }

    @Override
    public void used(Relative peer) {
      if (run.context.countsCosts()) {
        run.context.note(
            "peer "
                + ReservedNames.shown(peer.series().device())
                + " for "
                + ReservedNames.shown(select.series()));
      }
    }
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
