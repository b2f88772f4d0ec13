package io.infill.benchmark.report;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Group;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The tables of a run, for the terminal and for the manual. */
public final class Report {
  private static final String BEGIN = "<!-- Begin of the tables from benchmark/run --publish. -->";
  private static final String END = "<!-- End of the tables. -->";

  private final Results results;

  public Report(Results results) {
    this.results = results;
  }

  public String tables() {
    Predicate<State> fleet = state -> state.group() == Group.FLEET && !state.isScaling();
    Predicate<State> plant = state -> state.group() == Group.PLANT;
    Predicate<State> imports = state -> state.group() == Group.IMPORT;
    return compared(fleet).section("The fleet, beside the peers")
        + alone(fleet).section("The fleet, Infill alone")
        + alone(State::isScaling).section("Ten times as much")
        + compared(plant).section("The plant, beside the peers")
        + alone(plant).section("The plant, Infill alone")
        + compared(imports).section("Importing")
        + alone(imports).section("Importing, Infill alone")
        + alone(state -> state.group() == Group.ESTIMATE).section("Estimating");
  }

  /**
   * Replaces the tables of the manual and the README, and puts the chart and JSON in the former.
   */
  public void publish(Path docs, Path readme) throws IOException {
    Path page = docs.resolve("benchmarks.md");
    String chart = "![Infill and its peers, as in the tables below](benchmarks.svg)\n\n";
    String manual = withTables(page, chart + tables());
    String front = withTables(readme, new Headlines(results).table().text());
    Files.writeString(docs.resolve("benchmarks.svg"), new Chart(results).svg());
    results.write(docs.resolve("benchmarks.json"));
    Files.writeString(page, manual);
    Files.writeString(readme, front);
  }

  private static String withTables(Path page, String tables) throws IOException {
    String text = Files.readString(page);
    int begin = text.indexOf(BEGIN);
    int end = text.indexOf(END);
    if (begin < 0 || end < begin) {
      throw new IOException(page + " must have the line " + BEGIN + " and later " + END);
    }
    return text.substring(0, begin) + BEGIN + "\n\n" + tables + text.substring(end);
  }

  /** A row for each thing that a peer did too. */
  private Table compared(Predicate<State> chosen) {
    List<String> states = states(chosen);
    List<Contender> systems =
        results.figures().stream()
            .filter(figure -> states.contains(figure.state()))
            .map(Figure::system)
            .distinct()
            .sorted()
            .toList();
    List<String> titles = new ArrayList<>(List.of("State", "Job"));
    systems.forEach(system -> titles.add(system.title()));
    titles.add("Infill against the best peer");
    Table table = new Table(titles);
    for (String state : states) {
      for (Metric metric : Metric.values()) {
        if (results.bestPeer(metric, state).isPresent()) {
          List<String> row = new ArrayList<>(List.of(state, metric.title()));
          systems.forEach(system -> row.add(cell(results.value(metric, system, state))));
          row.add(results.advantage(metric, state).map(Table::verdict).orElse(""));
          table.add(row);
        }
      }
    }
    return table;
  }

  /** The other figures, with a column for each state. */
  private Table alone(Predicate<State> chosen) {
    List<String> states =
        states(chosen).stream()
            .filter(
                state ->
                    List.of(Metric.values()).stream()
                        .anyMatch(metric -> !aloneCell(metric, state).isEmpty()))
            .toList();
    List<String> titles = new ArrayList<>(List.of("Job"));
    titles.addAll(states);
    Table table = new Table(titles);
    for (Metric metric : Metric.values()) {
      List<String> row = new ArrayList<>();
      states.forEach(state -> row.add(aloneCell(metric, state)));
      if (!String.join("", row).isEmpty()) {
        row.add(0, metric.title());
        table.add(row);
      }
    }
    return table;
  }

  private String aloneCell(Metric metric, String state) {
    if (results.bestPeer(metric, state).isPresent()) {
      return "";
    }
    Optional<Double> limit = results.value(metric, Contender.LIMIT, state);
    String beside = limit.map(value -> " (" + Table.number(value) + ")").orElse("");
    return (cell(results.value(metric, Contender.INFILL, state)) + beside).strip();
  }

  private List<String> states(Predicate<State> chosen) {
    return results.states().stream().filter(label -> chosen.test(State.of(label))).toList();
  }

  private static String cell(Optional<Double> value) {
    return value.map(Table::number).orElse("");
  }
}
