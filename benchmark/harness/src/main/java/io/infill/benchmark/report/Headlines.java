package io.infill.benchmark.report;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The figures that the README and the chart show, the fleet's beside the plant's. */
record Headlines(Results results) {
  /** One job on both kinds of data; null where one has no such job. */
  record Pair(String title, @Nullable Metric fleet, @Nullable Metric plant) {}

  static final List<Pair> PAIRS =
      List.of(
          new Pair(Metric.INGEST.title(), Metric.INGEST, Metric.INGEST),
          new Pair(Metric.SIZE.title(), Metric.SIZE, Metric.SIZE),
          new Pair(Metric.LINEAR.title(), Metric.LINEAR, Metric.LINEAR),
          new Pair("Filled minutes, ms", Metric.MINUTES, Metric.WINDOWS),
          new Pair(
              "Every device at an instant, or one series at many, ms", Metric.INSTANT, Metric.ASOF),
          new Pair(Metric.FILTERED_SUM.title(), Metric.FILTERED_SUM, null));

  Table table() {
    Table table =
        new Table(List.of("Job", "Fleet: Infill", "Best peer", "Plant: Infill", "Best peer"));
    for (Pair pair : PAIRS) {
      List<String> fleet = cells(pair.fleet, State.FLEET);
      List<String> plant = cells(pair.plant, State.SETTLED);
      if (!(fleet.get(0) + plant.get(0)).isEmpty()) {
        table.add(List.of(pair.title, fleet.get(0), fleet.get(1), plant.get(0), plant.get(1)));
      }
    }
    return table;
  }

  /** The better of the two is bold. */
  private List<String> cells(@Nullable Metric metric, State state) {
    Optional<Double> advantage =
        Optional.ofNullable(metric).flatMap(each -> results.advantage(each, state.label()));
    if (metric == null || advantage.isEmpty()) {
      return List.of("", "");
    }
    Figure peer = results.bestPeer(metric, state.label()).orElseThrow();
    String ours =
        Table.number(results.value(metric, Contender.INFILL, state.label()).orElseThrow());
    String theirs = Table.number(peer.value()) + ", " + peer.system().title();
    return advantage.get() >= 1
        ? List.of("**" + ours + "**", theirs)
        : List.of(ours, "**" + theirs + "**");
  }
}
