package io.infill.cli.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.backend.Backend;
import io.infill.cli.console.Console;
import io.infill.sql.ScriptStatement;
import io.infill.sql.StatementSplitter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements from a person, with editing, history and completion. */
final class Shell {
  private final Console console;
  private final Backend backend;
  private final StatementRunner runner;
  private final Terminal terminal;
  private volatile boolean isInterrupted;

  Shell(Console console, Backend backend, StatementRunner runner, Terminal terminal) {
    this.console = console;
    this.backend = backend;
    this.runner = runner;
    this.terminal = terminal;
  }

  /** Runs a shell on this process's terminal, whose width the runner is told. */
  static void onSystemTerminal(
      Console console, Backend backend, Function<IntSupplier, StatementRunner> runner)
      throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().dumb(true).encoding(UTF_8).graphemeCluster(false).build()) {
      IntSupplier width = () -> terminal.getColumns() > 0 ? terminal.getColumns() : console.width();
      new Shell(console, backend, runner.apply(width), terminal).run();
    }
  }

  void run() {
    LineReader reader = reader();
    // While a line is being read, JLine puts its own handler in the place of this one.
    terminal.handle(Terminal.Signal.INT, signal -> interrupt());
    console
        .out()
        .println(
            "End a statement with ; and type help for help. Times are in " + backend.zone() + ".");
    console.out().flush();
    while (runner.goesOn(true)) {
      try {
        runAll(reader.readLine("infill> "));
      } catch (UserInterruptException e) {
        // Ctrl-C at the prompt only drops what was typed.
      } catch (EndOfFileException e) {
        return;
      }
    }
  }

  private void interrupt() {
    isInterrupted = true;
    backend.cancel();
  }

  /** Stops at Ctrl-C or an error, since pasted statements build on each other. */
  private void runAll(String entry) {
    isInterrupted = false;
    StatementSplitter splitter = new StatementSplitter();
    List<ScriptStatement> statements = new ArrayList<>(splitter.feed(entry));
    splitter.finish().ifPresent(statements::add);
    for (int i = 0; i < statements.size() && runner.goesOn(true); i++) {
      boolean hasSucceeded = runner.run(statements.get(i), "");
      if ((!hasSucceeded || isInterrupted) && i + 1 < statements.size()) {
        console.note("The statements after it were not run.");
        return;
      }
    }
  }

  private LineReader reader() {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .appName("infill")
            .terminal(terminal)
            .parser(new EntryParser())
            .completer(new Completions(backend))
            .highlighter(new Colors(console.hasColor(Console.Stream.OUT)))
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "   ...> ")
            .variable(LineReader.HISTORY_SIZE, 2000)
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false);
    if (!console.hasColor(Console.Stream.OUT)) {
      builder
          .variable(LineReader.COMPLETION_STYLE_STARTING, "bold")
          .variable(LineReader.COMPLETION_STYLE_LIST_STARTING, "bold");
    }
    console
        .variable("INFILL_HISTORY")
        .map(Path::of)
        .or(() -> home().map(home -> Path.of(home, ".infill_history")))
        .ifPresent(file -> builder.variable(LineReader.HISTORY_FILE, file));
    return builder.build();
  }

  private Optional<String> home() {
    return console.variable("HOME").or(() -> console.variable("USERPROFILE"));
  }
}
