package io.infill.cli.files;

import static io.infill.files.report.Words.count;

import io.infill.cli.console.Console;
import io.infill.cli.output.Answer;
import io.infill.cli.output.Printer;
import io.infill.cli.output.SvgPrinter;
import io.infill.cli.output.TablePrinter;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.files.export.FileFormat;
import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.Select;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** From a file to a regular series, through a database that the user never sees. */
@Command(
    name = "fill",
    description = "Turn a file with gaps into a regular series, with no database.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  infill fill data.csv --every 1m --method linear --max-gap 10m",
      "  infill fill data.csv --every 10m --method estimate --band",
      "  infill fill fleet.csv --every 1h --method estimate --peers --ahead 2d",
      "  infill fill data.csv --every 1h --method wind=circular --aggregate rain=sum"
    })
public final class FillCommand implements Callable<Integer> {
  enum Format {
    CSV,
    TSV,
    JSONL,
    PARQUET,
    TABLE,
    PLOT,
    SVG
  }

  private final Console console;

  @Mixin private FileArguments input = new FileArguments();

  @Mixin private StepOptions step = new StepOptions();

  @Mixin private FillFlags fill = new FillFlags();

  @Mixin private BadValues bad = new BadValues();

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write a .csv, .tsv, .jsonl or .parquet file, and not to standard output.")
  private Path output = Path.of("-");

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "csv, tsv, jsonl, parquet, table, plot or svg; a terminal gets a table by default.")
  private @Nullable Format format;

  @Option(names = "--mark-filled", description = "Add columns that say which cells were filled.")
  private boolean marksFilled;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "iso (the default) or epoch.")
  private TimeFormat times = TimeFormat.ISO;

  /** Makes the command. */
  public FillCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    Format chosen = chooseFormat();
    fill.check();
    step.precision(TimePrecision.MILLISECONDS, input.zone());
    return input.load(
        console, ofFile -> step.precision(ofFile, input.zone()), file -> answer(file, chosen));
  }

  private Format chooseFormat() throws IOException {
    if (ResultOutput.isStandard(output)) {
      return format != null
          ? format
          : console.isTerminal(Console.Stream.OUT) ? Format.TABLE : Format.CSV;
    }
    Path file = input.file();
    if (Files.isRegularFile(output) && Files.exists(file) && Files.isSameFile(file, output)) {
      throw invalid("--output would overwrite the file that is read; name another");
    }
    if (format == null ? FileFormat.of(output) == FileFormat.TSFILE : isForEyes(format)) {
      throw invalid(
          "--output writes csv, tsv, jsonl or parquet; send other formats to a file with >");
    }
    return format != null ? format : Format.valueOf(FileFormat.of(output).name());
  }

  private static boolean isForEyes(Format format) {
    return format == Format.TABLE || format == Format.PLOT || format == Format.SVG;
  }

  /** Returns a column and those that describe it. A chart knows a band by the titles of SQL. */
  private List<Select> withCompanions(FillFlags.Chosen column, boolean forChart) {
    Select value = column.select();
    String title = value.column().name();
    List<Select> all = new ArrayList<>(List.of(value));
    if (column.hasBand()) {
      all.add(forChart ? value.low() : value.low().as(title + "_low"));
      all.add(forChart ? value.high() : value.high().as(title + "_high"));
    }
    if (marksFilled) {
      all.add(value.filled().as(title + "_filled"));
    }
    return all;
  }

  /** Reads the aggregates in windows, and the other columns at the windows' starts. */
  private Rows query(FileArguments.Loaded file, boolean forChart) {
    TimePrecision precision = file.database().precision();
    List<Select> values = new ArrayList<>();
    List<Select> aggregates = new ArrayList<>();
    List<Boolean> isAggregate = new ArrayList<>();
    for (FillFlags.Chosen column : fill.choose(file.series(), precision, console::note)) {
      List<Select> selects = withCompanions(column, forChart);
      (column.isAggregate() ? aggregates : values).addAll(selects);
      isAggregate.addAll(Collections.nCopies(selects.size(), column.isAggregate()));
    }
    StepOptions.Steps steps =
        step.steps(file.first(), file.last(), !aggregates.isEmpty(), precision, input.zone());
    FillQueryExecutor executor = new FillQueryExecutor(file.database());
    Query instants = Query.select(values).every(steps.grid(), steps.from(), steps.to());
    if (aggregates.isEmpty()) {
      return executor.run(instants);
    }
    Rows windows = executor.run(Query.select(aggregates).windows(steps.windows()));
    return values.isEmpty()
        ? windows
        : new SideBySide(executor.run(instants), windows, isAggregate);
  }

  private void answer(FileArguments.Loaded file, Format chosen) throws IOException {
    ZoneId zone = input.zone();
    bad.setAside(file, zone, console::note);
    TimePrecision precision = file.database().precision();
    try (Rows rows = query(file, chosen == Format.PLOT || chosen == Format.SVG)) {
      if (isForEyes(chosen)) {
        show(new Answer(rows, precision, zone, times), chosen);
        return;
      }
      Spelling spelling = new Spelling(precision, zone, times, Spelling.Style.TITLED);
      long written =
          ResultOutput.write(rows, output, FileFormat.valueOf(chosen.name()), spelling, console);
      if (written == 0) {
        console.note("No step falls within the file's times; give a shorter --every, or --from.");
      } else if (!ResultOutput.isStandard(output)) {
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
