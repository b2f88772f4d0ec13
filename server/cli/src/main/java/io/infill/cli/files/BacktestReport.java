package io.infill.cli.files;

import static io.infill.files.report.Words.count;

import io.infill.cli.console.Console;
import io.infill.cli.console.Style;
import io.infill.cli.console.TextTable;
import io.infill.engine.InfillException;
import io.infill.files.report.Printable;
import io.infill.fill.Backtest;
import io.infill.fill.Backtest.Scale;
import io.infill.fill.Backtest.Score;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Prints backtests for people: a table for each series, and then the methods to use. */
final class BacktestReport {
  /** Below this coverage the band is called too narrow. */
  private static final double POOR_COVERAGE = 0.8;

  private record Advice(String title, String method) {}

  private final Console console;
  private final List<Advice> advice = new ArrayList<>();
  private int tested;

  BacktestReport(Console console) {
    this.console = console;
  }

  void add(String title, Backtest test) {
    tested++;
    String heading =
        Style.HEADING.paint(Printable.line(title), console.hasColor(Console.Stream.OUT));
    console
        .out()
        .println(heading + ": " + count(test.points(), "value") + ", " + count(test.gaps(), "gap"));
    if (test.scores().isEmpty()) {
      say("That is too little to hide anything.");
    } else {
      String model = test.copiesGaps() ? "as long as the real gaps" : "of 1 to 48 values";
      say(
          "Hid %s %s, one at a time."
              .formatted(
                  test.stretches() == 1 ? "1 stretch" : count(test.stretches(), "stretches"),
                  model));
      table(test, test.scale() == Scale.STATES ? "previous" : "linear");
      band(test, "the line");
      advice.add(new Advice(title, test.scores().get(0).method()));
    }
    say("");
  }

  /** Adds how the series would have been filled, had its device fallen silent for so long. */
  void addSilence(Backtest test, String length) {
    if (test.scores().isEmpty()) {
      say("There are too few values to test a silence of " + length + ".");
    } else {
      say(
          "Let the device fall silent for %s, %s."
              .formatted(length, count(test.stretches(), "time")));
      table(test, "previous");
      band(test, "the previous value");
    }
    say("");
  }

  private void table(Backtest test, String yardstick) {
    boolean states = test.scale() == Scale.STATES;
    String error =
        states ? "wrong" : test.scale() == Scale.DEGREES ? "mean error in degrees" : "mean error";

    double usual =
        test.scores().stream()
            .filter(each -> each.method().equals(yardstick))
            .findFirst()
            .orElseThrow()
            .error();
    TextTable table =
        new TextTable(
            console,
            List.of(
                new TextTable.Column("method", false),
                new TextTable.Column(error, true),
                new TextTable.Column("against " + yardstick, true)));
    for (Score score : test.scores()) {
      double ratio = score.error() / usual;
      table.add(
          score.method(),
          states ? percent(score.error()) : rounded(score.error()),
          Double.isFinite(ratio) ? String.format(Locale.ROOT, "%.2f", ratio) : "");
    }
    table.release();
  }

  private void band(Backtest test, String fallback) {
    if (test.coverage().isPresent()) {
      double coverage = test.coverage().getAsDouble();
      say(
          "The estimate's 90%% band held %s of the hidden values%s.%s"
              .formatted(
                  percent(coverage),
                  test.banded() < 0.995
                      ? " (of the " + percent(test.banded()) + " that had one)"
                      : "",
                  coverage < POOR_COVERAGE ? " Don't rely on it here." : ""));
    } else if (test.scale() != Scale.STATES) {
      say("There is too little history for an estimate or a band, so it is " + fallback + ".");
    }
  }

  /** Ends with the options of the fill command, or else with the clauses of SQL. */
  void advise(boolean forFile, EstimateOptions options) {
    if (advice.isEmpty()) {
      throw new InfillException(
          InfillException.Kind.INVALID, "There are too few values to test any method");
    }
    if (!forFile) {
      advice.forEach(
          each ->
              say(
                  "Use FILL(%s%s) for %s"
                      .formatted(
                          each.method().toUpperCase(Locale.ROOT),
                          each.method().equals("estimate") ? options.clause() : "",
                          each.title())));
      return;
    }
    boolean alike =
        advice.size() == tested && advice.stream().map(Advice::method).distinct().count() == 1;
    String methods =
        alike
            ? "--method " + advice.get(0).method()
            : advice.stream()
                .map(each -> "--method " + quoted(each.title() + "=" + each.method()))
                .collect(Collectors.joining(" "));
    boolean estimates = advice.stream().anyMatch(each -> each.method().equals("estimate"));
    say("Use " + methods + (estimates ? options.words() : ""));
  }

  /** Makes a word safe to paste into a shell. */
  private static String quoted(String word) {
    return word.matches("[\\w.=-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  private static String rounded(double number) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    BigDecimal digits = new BigDecimal(number, new MathContext(3));
    return Math.abs(digits.scale()) > 9 ? digits.toString() : digits.toPlainString();
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private void say(String line) {
    console.out().println(Printable.line(line));
  }
}
