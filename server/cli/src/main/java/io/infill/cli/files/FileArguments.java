package io.infill.cli.files;

import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.ProgressBar;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.files.Import;
import io.infill.files.Target;
import io.infill.files.load.ImportSummary;
import io.infill.files.options.ReadOptions;
import io.infill.files.report.Words;
import io.infill.files.source.SourceFile;
import io.infill.files.store.DeviceTally;
import io.infill.files.store.ScratchStore;
import java.io.IOException;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A file that a command reads as import does, into a database that nobody sees. Use as a mixin. */
final class FileArguments {
  private static final Target.Device TARGET = Target.Device.SCRATCH;

  /**
   * A file's values.
   *
   * @param series with their titles, in the file's order
   */
  record Loaded(Database database, Map<Series, String> series, long first, long last) {}

  /** What a command does with the values, which are gone afterwards. */
  interface Use {
    void accept(Loaded file) throws IOException;
  }

  @Parameters(
      paramLabel = "FILE",
      description = "A file that import can read; - is standard input.")
  private Path file = Path.of("-");

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times, such as UTC or Europe/Paris; else this machine's.")
  private ZoneId zone = ZoneId.systemDefault();

  @Option(names = "--dry-run", description = DryRun.HELP)
  private boolean isDryRun;

  @Mixin private BadRowOptions badRows = new BadRowOptions();
  @Mixin private ReadFlags read = new ReadFlags();

  Path file() {
    return file;
  }

  ZoneId zone() {
    return zone;
  }

  /**
   * Loads the file and uses it, or only shows it in a dry run. Returns the exit status.
   *
   * @param precision gives the database's precision for that of the file
   */
  int load(Console console, UnaryOperator<TimePrecision> precision, Use use) throws IOException {
    ReadOptions options = read.options().withNanAsHole();
    try (ProgressBar progress = new ProgressBar(console);
        SourceFile source = SourceFile.open(file, console.in())) {
      Import found = Import.read(source, options, progress);
      try (ScratchStore store = ScratchStore.open(precision.apply(found.precision()), zone)) {
        if (isDryRun) {
          return DryRun.show(found, store, TARGET, badRows.skips(), console);
        }
        ImportSummary summary = found.load(store, TARGET, badRows.rejectsFile(file, found));
        report(summary, source, console);
        Database database = store.session().database();
        Map<Series, String> series = new LinkedHashMap<>();
        found
            .series(TARGET)
            .forEach(
                (path, title) ->
                    database.findSeries(path.toString()).ifPresent(one -> series.put(one, title)));
        long first = summary.tallies().stream().mapToLong(DeviceTally::first).min().orElseThrow();
        long last = summary.tallies().stream().mapToLong(DeviceTally::last).max().orElseThrow();
        use.accept(new Loaded(database, series, first, last));
      }
    }
    return ExitStatus.OK;
  }

  private static void report(ImportSummary summary, SourceFile source, Console console) {
    if (summary.tallies().stream().allMatch(tally -> tally.values() == 0)) {
      throw source.refusal("it has no values to fill from");
    }
    if (summary.overwrites() > 0) {
      console.note(
          "%s had the time of an earlier one, and replaced it."
              .formatted(Words.count(summary.overwrites(), "value")));
    }
    if (!summary.skipped().isEmpty()) {
      console.note("Skipped " + summary.skipped());
    }
  }
}
