package io.infill.cli.files;

import static io.infill.cli.console.Words.count;
import static io.infill.sql.shared.ValueText.shown;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.EmbeddedBackend;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.files.export.Exporter;
import io.infill.cli.files.export.FileFormat;
import io.infill.cli.files.export.Spelling;
import io.infill.cli.files.load.BadRowOptions;
import io.infill.cli.files.load.Loader;
import io.infill.cli.files.load.Placement;
import io.infill.cli.files.load.Progress;
import io.infill.cli.files.load.Summary;
import io.infill.cli.files.load.Tally;
import io.infill.cli.files.sheet.ReadOptions;
import io.infill.cli.files.sheet.Sheet;
import io.infill.cli.files.sheet.Survey;
import io.infill.cli.files.text.Source;
import io.infill.cli.output.Answer;
import io.infill.cli.output.Printer;
import io.infill.cli.output.SvgPrinter;
import io.infill.cli.output.TablePrinter;
import io.infill.cli.output.TimeFormat;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import io.infill.engine.TimePrecision;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** From a file to a regular series, through a database that the user never sees. */
@Command(
    name = "fill",
    description = "Turn a file with gaps into a regular series, with no database.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = "%nExample: infill fill data.csv --every 1m --method linear --max-gap 10m")
public final class FillCommand implements Callable<Integer> {
  enum Format {
    CSV,
    TSV,
    JSONL,
    TABLE,
    PLOT,
    SVG
  }

  private final Console console;

  @Parameters(paramLabel = "FILE", description = "CSV or JSON Lines; - is standard input.")
  private Path file = Path.of("-");

  @Mixin private FillOptions fill = new FillOptions();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write a .csv, .tsv or .jsonl file, and not to standard output.")
  private Path output = Path.of("-");

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, tsv, jsonl, table, plot or svg; a terminal gets a table by default.")
  private @Nullable Format format;

  @Option(names = "--mark-filled", description = "Add columns that say which cells were filled.")
  private boolean marksFilled;

  @Option(
      names = "--zone",
      paramLabel = "ZONE",
      description = "The zone of times, such as UTC or Europe/Paris; else this machine's.")
  private ZoneId zone = ZoneId.systemDefault();

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "iso (the default) or epoch.")
  private TimeFormat times = TimeFormat.ISO;

  @Mixin private BadRowOptions badRows = new BadRowOptions();

  @ArgGroup(validate = false, heading = "%nOnly where the file leaves it open:%n")
  private ReadOptions read = new ReadOptions();

  /** Makes the command. */
  public FillCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    Format chosen = chooseFormat();
    fill.precision(TimePrecision.MILLISECONDS, zone);
    try (Progress progress = new Progress(console);
        Source source = Source.open(file, console.in())) {
      Survey survey = Loader.survey(source, read, progress);
      try (ScratchDatabase scratch = new ScratchDatabase(fill.precision(survey.precision(), zone));
          Backend backend = new EmbeddedBackend(scratch.database(), zone)) {
        Placement placement = new Placement(survey, SeriesPath.parse("root.file"), note -> {});
        Summary summary =
            Loader.ofSeries(survey, placement, backend, progress)
                .load(badRows.rejectsFile(file, survey.sheet()));
        report(summary, source);
        List<Select> columns = columns(scratch.database(), survey.sheet(), placement);
        answer(scratch.database(), columns, summary.tallies(), chosen);
      }
    }
    return ExitStatus.OK;
  }

  private Format chooseFormat() throws IOException {
    if (Exporter.isStandardOutput(output)) {
      return format != null
          ? format
          : console.isTerminal(Console.Stream.OUT) ? Format.TABLE : Format.CSV;
    }
    if (Files.isRegularFile(output) && Files.exists(file) && Files.isSameFile(file, output)) {
      throw invalid("--output would overwrite the file that is read; name another");
    }
    if (format == null ? FileFormat.of(output) == FileFormat.TSFILE : isForEyes(format)) {
      throw invalid("--output writes csv, tsv or jsonl; send other formats to a file with >");
    }
    return format != null ? format : Format.valueOf(FileFormat.of(output).name());
  }

  private static boolean isForEyes(Format format) {
    return format == Format.TABLE || format == Format.PLOT || format == Format.SVG;
  }

  private void report(Summary summary, Source source) {
    if (summary.tallies().stream().allMatch(tally -> tally.values() == 0)) {
      throw source.refusal("it has no values to fill from");
    }
    if (summary.overwrites() > 0) {
      console.note(
          "%s had the time of an earlier one, and replaced it."
              .formatted(count(summary.overwrites(), "value")));
    }
    if (!summary.skipped().isEmpty()) {
      console.note("Skipped " + summary.skipped());
    }
  }

  /** The columns keep the file's titles, after the device's name if rows have one. */
  private List<Select> columns(Database database, Sheet sheet, Placement placement) {
    List<Select> columns = new ArrayList<>();
    placement
        .columns()
        .forEach(
            (device, measurements) ->
                measurements.forEach(
                    (name, column) -> {
                      List<String> levels = device.child(name).levels();
                      String title =
                          sheet.deviceColumn().isEmpty()
                              ? sheet.title(column).name()
                              : String.join(".", levels.subList(2, levels.size()));
                      database
                          .findSeries(device.child(name).toString())
                          .ifPresent(series -> select(series, title, columns));
                    }));
    return columns;
  }

  private void select(Series series, String title, List<Select> columns) {
    columns.add(Select.of(series).as(title));
    if (marksFilled) {
      columns.add(Select.of(series).filled().as(title + "_filled"));
    }
    if (!fill.suits(series.type())) {
      console.note(
          "Column %s is %s, which this %s fill leaves empty; --method previous fills any type."
              .formatted(
                  shown(title), series.type(), fill.method().name().toLowerCase(Locale.ROOT)));
    }
  }

  private void answer(Database database, List<Select> columns, List<Tally> tallies, Format chosen)
      throws IOException {
    long first = tallies.stream().mapToLong(Tally::first).min().orElseThrow();
    long last = tallies.stream().mapToLong(Tally::last).max().orElseThrow();
    TimePrecision precision = database.precision();
    Query query = fill.apply(Query.select(columns), first, last, precision, zone);
    try (Rows rows = new FillQueryExecutor(database).run(query)) {
      if (isForEyes(chosen)) {
        show(new Answer(rows, precision, zone, times), chosen);
        return;
      }
      Spelling spelling = new Spelling(precision, zone, times, false);
      long written =
          new Exporter(console, FileFormat.valueOf(chosen.name()), spelling).export(rows, output);
      if (written == 0) {
        console.note("No step falls within the file's times; give a shorter --every, or --from.");
      } else if (!Exporter.isStandardOutput(output)) {
        console.note("Wrote " + count(written, "row") + " to " + output);
      }
    }
  }

  private void show(Answer answer, Format chosen) {
    Printer printer =
        chosen == Format.SVG
            ? new SvgPrinter(console.out())
            : new TablePrinter(console, console::width, false);
    if (chosen == Format.TABLE) {
      printer.rows(answer);
    } else {
      printer.plot(answer);
    }
    printer.finish();
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
