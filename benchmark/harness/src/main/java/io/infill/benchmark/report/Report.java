package io.infill.benchmark.report;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The tables of a run, for the terminal and for the manual. */
public final class Report {
  private static final String BEGIN = "<!-- Begin of the tables from benchmark/run --publish. -->";
  private static final String END = "<!-- End of the tables. -->";
  private static final String SETTLED = State.SETTLED.label();

  private final Results results;
  private final List<Contender> systems;

  public Report(Results results) {
    this.results = results;
    systems = results.figures().stream().map(Figure::system).distinct().sorted().toList();
  }

  public String tables() {
    List<String> titles = new ArrayList<>(List.of("State", "Workload"));
    systems.forEach(system -> titles.add(system.title()));
    titles.add("Infill against the best peer");
    Table compared = new Table(titles);
    Table alone = new Table(List.of("State", "Workload", "Infill", "Limit", "Over settled"));
    for (String state : results.states()) {
      for (Metric metric : Metric.values()) {
        if (results.bestPeer(metric, state).isPresent()) {
          compared.add(comparedRow(metric, state));
        } else if (!results.all(metric, state).isEmpty()) {
          alone.add(aloneRow(metric, state));
        }
      }
    }
    return compared.section("Beside the peers")
        + Targets.of(results).section("Targets")
        + alone.section("Infill alone");
  }

  /** Replaces the tables in {@code benchmarks.md}, and puts the chart and the JSON beside it. */
  public void publish(Path docs) throws IOException {
    Path page = docs.resolve("benchmarks.md");
    String text = Files.readString(page);
    int begin = text.indexOf(BEGIN);
    int end = text.indexOf(END);
    if (begin < 0 || end < begin) {
      throw new IOException(page + " must have the line " + BEGIN + " and later " + END);
    }
    String chart = "![The settled plant, as in the first table](benchmarks.svg)";
    Files.writeString(docs.resolve("benchmarks.svg"), new Chart(results).svg());
    results.write(docs.resolve("benchmarks.json"));
    Files.writeString(
        page,
        text.substring(0, begin)
            + BEGIN
            + "\n\n"
            + chart
            + "\n\n"
            + tables()
            + text.substring(end));
  }

  private List<String> comparedRow(Metric metric, String state) {
    List<String> row = start(metric, state);
    systems.forEach(system -> row.add(cell(results.value(metric, system, state))));
    Figure peer = results.bestPeer(metric, state).orElseThrow();
    Optional<Double> ours = results.value(metric, Contender.INFILL, state);
    row.add(ours.map(value -> verdict(metric.advantage(value, peer.value()))).orElse(""));
    return row;
  }

  private List<String> aloneRow(Metric metric, String state) {
    List<String> row = start(metric, state);
    Optional<Double> ours = results.value(metric, Contender.INFILL, state);
    row.add(cell(ours));
    row.add(cell(results.value(metric, Contender.LIMIT, state)));
    Optional<Double> settled =
        results
            .value(metric, Contender.INFILL, SETTLED)
            .filter(value -> value >= 0.005 && !state.equals(SETTLED) && !state.contains(":"));
    row.add(
        ours.flatMap(value -> settled.map(base -> Table.number(value / base) + "×")).orElse(""));
    return row;
  }

  private static List<String> start(Metric metric, String state) {
    return new ArrayList<>(Arrays.asList(state, metric.label() + ", " + metric.unit()));
  }

  private static String cell(Optional<Double> value) {
    return value.map(Table::number).orElse("");
  }

  private static String verdict(double advantage) {
    return advantage >= 1
        ? Table.number(advantage) + "× better"
        : "**" + Table.number(1 / advantage) + "× worse**";
  }
}
