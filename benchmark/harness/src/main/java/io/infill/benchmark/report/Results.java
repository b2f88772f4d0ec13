package io.infill.benchmark.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Labelled;
import io.infill.benchmark.plan.Metric;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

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
    Files.writeString(file, rows.toString());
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

  List<String> states() {
    return figures.stream().map(Figure::state).distinct().toList();
  }
}
