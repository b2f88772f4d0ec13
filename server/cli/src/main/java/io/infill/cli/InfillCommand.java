package io.infill.cli;

import io.infill.cli.console.Console;
import io.infill.cli.console.ExitStatus;
import io.infill.cli.console.FailureText;
import io.infill.cli.console.StandardOutput;
import io.infill.cli.demo.DemoCommand;
import io.infill.cli.files.BacktestCommand;
import io.infill.cli.files.ExportCommand;
import io.infill.cli.files.FillCommand;
import io.infill.cli.files.ImportCommand;
import io.infill.cli.folder.CheckCommand;
import io.infill.cli.folder.InspectCommand;
import io.infill.cli.folder.SnapshotCommand;
import io.infill.cli.remote.ServerCommand;
import io.infill.cli.remote.UserCommand;
import io.infill.cli.sql.SqlCommand;
import io.infill.engine.InfillException;
import io.infill.fill.text.TimeText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The top command. A subcommand is a {@code Callable<Integer>} that gives its {@link ExitStatus}.
 * Whatever it throws is printed as one line and gives the status 1, or 2 for a {@link
 * ParameterException}.
 */
@Command(
    name = "infill",
    description = "A time-series storage engine that fills gaps.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nNew here? Try: infill demo")
public final class InfillCommand {
  private static final List<String> COMMANDS =
      List.of(
          "demo",
          "sql",
          "fill",
          "backtest",
          "import",
          "export",
          "server",
          "user",
          "check",
          "snapshot",
          "inspect",
          "completion");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private InfillCommand() {}

  private static Object create(String name, Console console) {
    return switch (name) {
      case "sql" -> new SqlCommand(console);
      case "fill" -> new FillCommand(console);
      case "backtest" -> new BacktestCommand(console);
      case "import" -> new ImportCommand(console);
      case "export" -> new ExportCommand(console);
      case "server" -> new ServerCommand(console);
      case "user" -> new UserCommand(console);
      case "demo" -> new DemoCommand(console);
      case "check" -> new CheckCommand(console);
      case "inspect" -> new InspectCommand(console);
      case "snapshot" -> new SnapshotCommand(console);
      case "completion" -> new CompletionCommand(console, () -> parser(console));
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** Runs a command line and returns its exit status. */
  public static int run(Console console, String... arguments) {
    // Reading a command's annotations takes time, so a named command is the only one built.
    boolean isNamed = arguments.length > 0 && COMMANDS.contains(arguments[0]);
    CommandLine parser = parser(console, isNamed ? List.of(arguments[0]) : COMMANDS);
    // Help is collected, because picocli would print the stack trace of a failed write.
    StringWriter help = new StringWriter();
    parser.setOut(new PrintWriter(help));
    try {
      int status = parser.execute(arguments.length == 0 ? new String[] {"--help"} : arguments);
      console.out().print(help.toString());
      console.out().flush();
      return status;
    } catch (StandardOutput.Failure | VirtualMachineError e) {
      return failed(console, e);
    }
  }

  /** Returns a parser of every command. */
  static CommandLine parser(Console console) {
    return parser(console, COMMANDS);
  }

  private static CommandLine parser(Console console, List<String> commands) {
    CommandLine parser = new CommandLine(new InfillCommand());
    for (String name : commands) {
      parser.addSubcommand(name, create(name, console));
    }
    String release = InfillCommand.class.getPackage().getImplementationVersion();
    parser
        .getCommandSpec()
        .version("infill " + Objects.requireNonNullElse(release, "(unpackaged)"));
    Ansi ansi = console.hasColor(Console.Stream.OUT) ? Ansi.ON : Ansi.OFF;
    return parser
        .registerConverter(ZoneId.class, InfillCommand::zone)
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setColorScheme(CommandLine.Help.defaultColorScheme(ansi))
        .setErr(console.err())
        .setParameterExceptionHandler((e, arguments) -> misused(console, e))
        .setExecutionExceptionHandler((e, command, parsed) -> failed(console, e));
  }

  private static ZoneId zone(String text) {
    try {
      return TimeText.zone(text);
    } catch (InfillException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private static int misused(Console console, ParameterException e) {
    String message = String.valueOf(e.getMessage());
    FailureText.report(console, new InfillException(InfillException.Kind.INVALID, message, e));
    UnmatchedArgumentException.printSuggestions(e, console.err());
    console.note("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return ExitStatus.USAGE;
  }

  private static int failed(Console console, Throwable failure) {
    if (failure instanceof StandardOutput.Failure output && output.isClosedPipe()) {
      return ExitStatus.CLOSED_PIPE;
    }
    FailureText.report(console, failure);
    return ExitStatus.FAILED;
  }
}
