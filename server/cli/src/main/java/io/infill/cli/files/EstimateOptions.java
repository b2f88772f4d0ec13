package io.infill.cli.files;

import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Fill;
import io.infill.fill.text.Span;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the method estimate. Use as a mixin. */
final class EstimateOptions {
  /** A file may name its devices by several columns, so they need not have one parent. */
  private static final String ALL_DEVICES = "root.**";

  @Option(
      names = "--period",
      paramLabel = "LENGTH",
      description = "The cycle that an estimate learns from; by default it follows the step.")
  private @Nullable String period;

  @Option(names = "--alone", description = "Estimate each column without the others.")
  private boolean alone;

  @Option(names = "--peers", description = "Also learn from the same column of other devices.")
  private boolean usesPeers;

  @Option(
      names = "--ahead",
      paramLabel = "LENGTH",
      description = "Also estimate this far past a column's last value.")
  private @Nullable String ahead;

  boolean areGiven() {
    return period != null || alone || usesPeers || ahead != null;
  }

  /** Returns --ahead as it was given. */
  @Nullable String ahead() {
    return ahead;
  }

  /** Returns the options as they were given, each after a space. */
  String words() {
    return (period == null ? "" : " --period " + period)
        + (alone ? " --alone" : "")
        + (usesPeers ? " --peers" : "")
        + (ahead == null ? "" : " --ahead " + ahead);
  }

  /** Returns them as they follow ESTIMATE in SQL. */
  String clause() {
    return (period == null ? "" : ", PERIOD " + period)
        + (alone ? ", ALONE" : "")
        + (usesPeers ? ", PEERS" : "")
        + (ahead == null ? "" : ", AHEAD " + ahead);
  }

  /** Notes if --peers can have no effect on a file's series. */
  void checkPeers(Collection<Series> all, Consumer<String> notes) {
    if (usesPeers && all.stream().map(Series::measurement).distinct().count() == all.size()) {
      notes.accept(
          "--peers finds no column that two devices share; --device-column names the column of the devices.");
    }
  }

  /** Returns the fill of a file, or of a database. */
  Fill fill(TimePrecision precision, boolean ofFile) {
    Fill fill = alone ? Fill.estimate().alone() : Fill.estimate();
    fill = !usesPeers ? fill : ofFile ? fill.peers(ALL_DEVICES) : fill.peers();
    fill = ahead == null ? fill : fill.ahead(ticks(ahead, precision));
    return period == null ? fill : fill.period(ticks(period, precision));
  }

  private static long ticks(String length, TimePrecision precision) {
    return Span.parse(length, precision).fixedTicks(precision);
  }
}
