package io.infill.benchmark.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Labelled;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.plan.Workload;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;

/** The figures of one run, and their JSON form. */
public record Results(List<Figure> figures) {
  public static Results read(Path file) throws IOException {
    JsonNode rows = new ObjectMapper().readTree(file.toFile());
    if (!rows.isArray()) {
      throw new IOException(file + " is not a JSON list of figures");
    }
    List<Figure> figures = new ArrayList<>();
    for (JsonNode row : rows) {
      String state = row.path("state").asText();
      if (!row.path("value").isNumber() || !state.matches("[\\w.:-]+")) {
        throw new IOException(file + " has a row without a proper state or value: " + row);
      }
      State.of(state);
      figures.add(
          new Figure(
              Labelled.parse(Metric.class, row.path("workload").asText()),
              Labelled.parse(Contender.class, row.path("system").asText()),
              state,
              row.path("value").asDouble()));
    }
    return new Results(figures);
  }

  /** Writes one figure to a line, so that two runs compare well. */
  public void write(Path file) throws IOException {
    ObjectMapper json = new ObjectMapper();
    StringJoiner rows = new StringJoiner(",\n  ", "[\n  ", "\n]\n");
    for (Figure figure : figures) {
      rows.add(
          json.createObjectNode()
              .put("workload", figure.metric().label())
              .put("system", figure.system().label())
              .put("state", figure.state())
              .put(
                  "value",
                  BigDecimal.valueOf(figure.value()).round(new MathContext(6)).doubleValue())
              .toString());
    }
    // A run that is stopped here must leave the figures so far.
    Path scratch =
        Files.writeString(file.resolveSibling(file.getFileName() + ".new"), rows.toString());
    Files.move(scratch, file, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Returns these results with more figures, which replace those of the same thing. */
  public Results with(List<Figure> newer) {
    Results added = new Results(newer);
    return new Results(
        Stream.concat(
                figures.stream()
                    .filter(old -> added.value(old.metric(), old.system(), old.state()).isEmpty()),
                newer.stream())
            .toList());
  }

  /** Returns whether a workload has been measured. */
  public boolean has(Workload workload, Contender system, State state) {
    return value(Metric.of(workload), system, state.label()).isPresent();
  }

  List<Figure> all(Metric metric, String state) {
    return figures.stream()
        .filter(figure -> figure.metric() == metric && figure.state().equals(state))
        .toList();
  }

  Optional<Double> value(Metric metric, Contender system, String state) {
    return all(metric, state).stream()
        .filter(figure -> figure.system() == system)
        .map(Figure::value)
        .findFirst();
  }

  Optional<Figure> bestPeer(Metric metric, String state) {
    return all(metric, state).stream()
        .filter(figure -> figure.system().isPeer())
        .max(Comparator.comparingDouble(figure -> metric.advantage(figure.value(), 1)));
  }

  /** Returns how many times better Infill is than the best peer, if both were measured. */
  Optional<Double> advantage(Metric metric, String state) {
    return value(metric, Contender.INFILL, state)
        .flatMap(ours -> bestPeer(metric, state).map(peer -> metric.advantage(ours, peer.value())));
  }

  List<String> states() {
    return figures.stream()
        .map(Figure::state)
        .distinct()
        .sorted(Comparator.comparing(State::of))
        .toList();
  }
}
