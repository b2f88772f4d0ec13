package io.infill.benchmark.plan;

/**
 * One measured value, in the unit of its metric.
 *
 * @param state the label of a {@link State}, or {@code csv:} and the name of a file
 */
public record Figure(Metric metric, Contender system, String state, double value) {
  /** Reads what {@link #toLine} wrote. */
  public static Figure parse(String line) {
    String[] fields = line.split(" ", 4);
    return new Figure(
        Labelled.parse(Metric.class, fields[0]),
        Labelled.parse(Contender.class, fields[1]),
        fields[3],
        Double.parseDouble(fields[2]));
  }

  /** Returns the form in which a figure leaves the JVM that measured it. */
  public String toLine() {
    return metric.label() + " " + system.label() + " " + value + " " + state;
  }
}
