package io.infill.benchmark.report;

import static io.infill.benchmark.plan.Contender.INFILL;
import static io.infill.benchmark.plan.Contender.LIMIT;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import java.util.List;
import java.util.Optional;

/**
 * Holds a run against what Infill aims for. A target whose figures were not measured is left out.
 */
final class Targets {
  private static final String SETTLED = State.SETTLED.label();

  private final Results results;
  private final Table table = new Table(List.of("Workload", "Measure", "Target", "Result", "Met"));

  private Targets(Results results) {
    this.results = results;
  }

  static Table of(Results results) {
    Targets targets = new Targets(results);
    targets.judge();
    return targets.table;
  }

  private void judge() {
    overBestPeer(Metric.PREVIOUS, 2);
    overPeer(Metric.PREVIOUS, Contender.IOTDB, "", 300);
    pointFill(Metric.PREVIOUS, 1.5, Metric.PREVIOUS_FILES, 1.2);
    overBestPeer(Metric.LINEAR, 3);
    pointFill(Metric.LINEAR, 4, Metric.LINEAR_FILES, 1.5);
    overBestPeer(Metric.ASOF, 2);
    overBestPeer(Metric.WINDOWS, 5);
    overBestPeer(Metric.INGEST, 2);
    atMost(Metric.SIZE, "bytes for each point", infill(Metric.SIZE, State.SETTLED), 1);
    atMost(Metric.RPC, "cost in empty calls", inLimits(Metric.RPC), 5);
  }

  private void pointFill(Metric metric, double mostSearches, Metric files, double mostFiles) {
    atMost(metric, "cost in array searches", inLimits(metric), mostSearches);
    Optional<Double> slowdown =
        ratio(infill(metric, State.FRAGMENTED), infill(metric, State.SETTLED));
    atMost(metric, "fragmented cost over settled", slowdown, 2);
    for (State state : List.of(State.FRAGMENTED, State.TENFOLD_FILES)) {
      atMost(metric, "files unpacked, " + state.label(), infill(files, state), mostFiles);
    }
  }

  private void overBestPeer(Metric metric, double least) {
    results
        .bestPeer(metric, SETTLED)
        .ifPresent(peer -> overPeer(metric, peer.system(), "the best peer, ", least));
  }

  private void overPeer(Metric metric, Contender peer, String role, double least) {
    Optional<Double> theirs = results.value(metric, peer, SETTLED);
    Optional<Double> ours = infill(metric, State.SETTLED);
    if (theirs.isPresent() && ours.isPresent()) {
      double times = metric.advantage(ours.get(), theirs.get());
      add(
          metric,
          "times the speed of " + role + peer.title(),
          "at least",
          least,
          times,
          times >= least);
    }
  }

  private void atMost(Metric metric, String measure, Optional<Double> result, double most) {
    result.ifPresent(value -> add(metric, measure, "at most", most, value, value <= most));
  }

  private void add(
      Metric metric, String measure, String side, double bound, double result, boolean met) {
    String target = side + " " + Table.number(bound);
    table.add(
        List.of(metric.label(), measure, target, Table.number(result), met ? "yes" : "**no**"));
  }

  private Optional<Double> infill(Metric metric, State state) {
    return results.value(metric, INFILL, state.label());
  }

  private Optional<Double> inLimits(Metric metric) {
    return ratio(infill(metric, State.SETTLED), results.value(metric, LIMIT, SETTLED));
  }

  private static Optional<Double> ratio(Optional<Double> above, Optional<Double> below) {
    return above.flatMap(top -> below.map(bottom -> top / bottom));
  }
}
