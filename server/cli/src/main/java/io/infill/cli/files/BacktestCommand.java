package io.infill.cli.files;

import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.ProgressBar;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.files.report.Words;
import io.infill.fill.Backtest;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.DoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Finds the fill method that suits each series of a file or a database. */
@Command(
    name = "backtest",
    description = "Hide stretches of your data, and see which method fills them best.",
    sortOptions = false,
    customSynopsis = {
      "infill backtest [OPTIONS] FILE",
      "       infill backtest [OPTIONS] --data DIR PATH"
    },
    footer = {
      "%nExamples:",
      "  infill backtest data.csv",
      "  infill backtest fleet.csv --peers --ahead 1d",
      "  infill backtest --data db 'root.plant.line1.*'"
    })
public final class BacktestCommand implements Callable<Integer> {
  private final Console console;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Test this database; a series, a device or a pattern takes the place of FILE.")
  private @Nullable Path folder;

  @Option(
      names = "--only",
      paramLabel = "COLUMN",
      description = "Test this column, and not all. May be repeated.")
  private List<String> only = new ArrayList<>();

  @Mixin private EstimateOptions estimate = new EstimateOptions();

  @Mixin private FileArguments input = new FileArguments();

  /** Makes the command. */
  public BacktestCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (folder == null) {
      return input.load(
          console, UnaryOperator.identity(), file -> test(file.database(), file.series()));
    }
    try (Database database = DataOptions.openReadOnly(folder)) {
      test(database, find(database, input.file().toString()));
    }
    return ExitStatus.OK;
  }

  private static Map<Series, String> find(Database database, String path) {
    Map<Series, String> titles = new LinkedHashMap<>();
    try (Snapshot snapshot = database.snapshot()) {
      List<Series> found = snapshot.listSeries(PathPattern.parse(path));
      found = found.isEmpty() ? snapshot.listSeries(PathPattern.parse(path + ".*")) : found;
      found.forEach(series -> titles.put(series, series.path()));
    }
    if (titles.isEmpty()) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "No series matches " + path + "; SHOW TIMESERIES lists them");
    }
    return titles;
  }

  private void test(Database database, Map<Series, String> titles) {
    Map<Series, String> wanted = new LinkedHashMap<>(titles);
    if (!only.isEmpty()) {
      wanted
          .keySet()
          .retainAll(
              only.stream()
                  .flatMap(column -> ForColumn.find(column, "--only", titles).stream())
                  .collect(Collectors.toSet()));
    }
    FillQueryExecutor executor = new FillQueryExecutor(database);
    Fill fill = estimate.fill(database.precision(), folder == null);
    if (folder == null) {
      estimate.checkPeers(titles.keySet(), console::note);
    }
    String ahead = estimate.ahead();
    BacktestReport report = new BacktestReport(console);
    try (ProgressBar bar = new ProgressBar(console)) {
      double[] done = {0};
      bar.begin(
          "Testing", "of " + Words.count(wanted.size(), "series"), () -> done[0] / wanted.size());
      int count = 0;
      for (Map.Entry<Series, String> each : wanted.entrySet()) {
        int before = count++;
        DoubleConsumer progress =
            share -> {
              done[0] = before + share / (ahead == null ? 1 : 2);
              bar.show(before + 1L);
            };
        Backtest gaps = executor.backtest(each.getKey(), fill.ahead(0), progress);
        bar.pause();
        report.add(each.getValue(), gaps);
        if (ahead != null && gaps.scale() != Backtest.Scale.STATES) {
          Backtest silence =
              executor.backtest(each.getKey(), fill, share -> progress.accept(1 + share));
          bar.pause();
          report.addSilence(silence, ahead);
        }
        console.out().flush();
      }
    }
    report.advise(folder == null, estimate);
  }
}
