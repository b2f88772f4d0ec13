package io.infill.cli.files;

import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.text.Span;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the method estimate. Use as a mixin. */
final class EstimateOptions {
  @Option(
      names = "--period",
      paramLabel = "LENGTH",
      description = "The cycle that an estimate learns from; 24h by default.")
  private @Nullable String period;

  @Option(names = "--alone", description = "Estimate each column without the others.")
  private boolean alone;

  boolean areGiven() {
    return period != null || alone;
  }

  /** Returns the options as they were given, each after a space. */
  String words() {
    return (period == null ? "" : " --period " + period) + (alone ? " --alone" : "");
  }

  Fill fill(TimePrecision precision) {
    Fill fill = alone ? Fill.estimate().alone() : Fill.estimate();
    return period == null ? fill : fill.period(Span.parse(period, precision).fixedTicks(precision));
  }
}
