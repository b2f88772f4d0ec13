package io.infill.cli.sql;

import io.infill.cli.backend.Backend;
import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.output.CsvPrinter;
import io.infill.cli.output.JsonPrinter;
import io.infill.cli.output.Printer;
import io.infill.cli.output.SvgPrinter;
import io.infill.cli.output.TablePrinter;
import io.infill.cli.remote.ConnectOptions;
import io.infill.files.export.TimeFormat;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.IntSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs statements from arguments, files, standard input or a shell. */
@Command(
    name = "sql",
    description = "Run statements, or open a shell.",
    sortOptions = false,
    sortSynopsis = false,
    footer = {
      "%nWithout -e or -f, statements come from standard input; a terminal gets a shell.",
      "Example:",
      "  infill sql --data db -e \"select last * from root.**\""
    })
public final class SqlCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    CSV,
    JSON,
    SVG
  }

  private final Console console;

  @Spec private CommandSpec command = CommandSpec.create();

  @Mixin private ConnectOptions connection = new ConnectOptions();

  @Option(
      names = {"-e", "--execute"},
      paramLabel = "SQL",
      description = "Statements, separated by semicolons. May be repeated.")
  private List<String> texts = new ArrayList<>();

  @Option(
      names = {"-f", "--file"},
      paramLabel = "SCRIPT",
      description = "A file of statements; - is standard input. May be repeated.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), csv, json, or svg for a chart.")
  private Format format = Format.TABLE;

  @Option(
      names = "--time-format",
      paramLabel = "FORMAT",
      description = "iso (the default) or epoch.")
  private TimeFormat timeFormat = TimeFormat.ISO;

  @Option(names = "--keep-going", description = "Go on after an error; the status is still 1.")
  private boolean keepGoing;

  /** Makes the command. */
  public SqlCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws IOException {
    if (!texts.isEmpty() && !files.isEmpty()) {
      throw new ParameterException(command.commandLine(), "Give either -e or -f, not both");
    }
    boolean isShell =
        texts.isEmpty()
            && files.isEmpty()
            && format != Format.SVG
            && console.isTerminal(Console.Stream.IN)
            && console.isTerminal(Console.Stream.OUT);
    List<ScriptReader> scripts = scripts();
    try (Backend backend = connection.open(console)) {
      if (isShell) {
        Shell.onSystemTerminal(console, backend, width -> runner(backend, printer(width, true)));
        return ExitStatus.OK;
      }
      Printer printer = printer(console::width, false);
      StatementRunner runner = runner(backend, printer);
      for (ScriptReader script : scripts) {
        script.run(runner, keepGoing);
      }
      printer.finish();
      return runner.hasFailed() ? ExitStatus.FAILED : ExitStatus.OK;
    }
  }

  private List<ScriptReader> scripts() throws IOException {
    List<ScriptReader> scripts = new ArrayList<>();
    texts.forEach(text -> scripts.add(ScriptReader.of(text)));
    for (Path file : files) {
      scripts.add(
          file.toString().equals("-") ? ScriptReader.of(console.in()) : ScriptReader.of(file));
    }
    return scripts.isEmpty() ? List.of(ScriptReader.of(console.in())) : scripts;
  }

  private StatementRunner runner(Backend backend, Printer printer) {
    return new StatementRunner(console, backend, printer, timeFormat);
  }

  private Printer printer(IntSupplier width, boolean isTimed) {
    return switch (format) {
      case TABLE -> new TablePrinter(console, width, isTimed);
      case CSV -> new CsvPrinter(console);
      case JSON -> new JsonPrinter(console.out());
      case SVG -> new SvgPrinter(console.out());
    };
  }
}
