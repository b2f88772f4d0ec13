package io.infill.cli.files;

import io.infill.cli.backend.Backend;
import io.infill.cli.backend.DataOptions;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.remote.ConnectOptions;
import io.infill.engine.InfillException;
import io.infill.files.export.FileFormat;
import io.infill.files.export.Spelling;
import io.infill.files.export.TimeFormat;
import io.infill.files.report.Words;
import io.infill.fill.Rows;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Saves a query's result in a file that imports back to the same values and types. */
@Command(
    name = "export",
    description = "Save the result of a query as CSV, JSON Lines, Parquet or Apache TsFile.",
    sortOptions = false,
    footer = "%nExample: infill export --data db --query 'select * from root.plant.line1' out.csv")
public final class ExportCommand implements Callable<Integer> {
  private static final Pattern QUERY =
      Pattern.compile(
          "(?is)(?:[\\s(]++|--[^\\n\\r]*+|/\\*.*?\\*/)*+"
              + "(?:select|with|show|count|desc|describe|explain)\\b");

  private final Console console;

  @Parameters(
      paramLabel = "FILE",
      description =
          "A .csv, .tsv, .jsonl, .parquet or .tsfile file; .gz packs it; - is standard output.")
  private Path file = Path.of("-");

  @Option(names = "--query", paramLabel = "SQL", required = true, description = "What to save.")
  private String query = "";

  @Mixin private ConnectOptions connect = new ConnectOptions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "csv, tsv, jsonl, parquet or tsfile; else the file's name decides.")
  private @Nullable FileFormat format;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "iso (the default) or epoch.")
  private TimeFormat times = TimeFormat.ISO;

  /** Makes the command. */
  public ExportCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (!QUERY.matcher(query).lookingAt()) {
      throw new InfillException(
          InfillException.Kind.INVALID, "--query takes a query, such as SELECT; nothing was run");
    }
    FileFormat chosen = format != null ? format : FileFormat.of(file);
    connect.data().folder().ifPresent(DataOptions::requireDatabase);
    try (Backend backend = connect.open(console);
        Rows rows = backend.execute(query).orElseThrow()) {
      Spelling spelling =
          new Spelling(backend.precision(), backend.zone(), times, Spelling.Style.TYPED);
      long count = ResultOutput.write(rows, file, chosen, spelling, console);
      if (!ResultOutput.isStandard(file)) {
        console.note("Wrote " + Words.count(count, "row") + " to " + file);
      }
    }
    return ExitStatus.OK;
  }
}
