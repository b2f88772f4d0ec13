package io.infill.cli.sql;

import io.infill.cli.backend.Backend;
import io.infill.cli.console.Console;
import io.infill.cli.console.FailureText;
import io.infill.cli.console.StandardOutput;
import io.infill.cli.output.Answer;
import io.infill.cli.output.Printer;
import io.infill.engine.InfillException;
import io.infill.files.export.TimeFormat;
import io.infill.fill.Rows;
import io.infill.sql.ScriptStatement;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Runs one statement at a time and prints its outcome. It adds plot, help and exit to SQL. */
final class StatementRunner {
  private static final Pattern PLOT = Pattern.compile("(?i)plot\\b");
  private static final Pattern QUERY =
      Pattern.compile("(?is)(?:\\s|--[^\\n]*+|/\\*.*?\\*/)*+select\\b");
  private static final Pattern HELP = Pattern.compile("(?i)(?:help\\b|\\\\?\\?) *([\\w ]*)");
  private static final Pattern EXIT = Pattern.compile("(?i)exit|quit|\\\\q");

  private final Console console;
  private final Backend backend;
  private final Printer printer;
  private final TimeFormat timeFormat;
  private boolean hasFailed;
  private boolean hasExited;

  StatementRunner(Console console, Backend backend, Printer printer, TimeFormat timeFormat) {
    this.console = console;
    this.backend = backend;
    this.printer = printer;
    this.timeFormat = timeFormat;
  }

  /** Returns whether a line is help or exit, which need no semicolon in the shell. */
  static boolean isBareCommand(String line) {
    return HELP.matcher(line.strip()).matches() || EXIT.matcher(line.strip()).matches();
  }

  /** Runs a statement and returns whether it succeeded. Errors name the source, if there is one. */
  boolean run(ScriptStatement statement, String source) {
    try {
      printer.begin();
      dispatch(statement);
      console.out().flush();
      return true;
    } catch (StandardOutput.Failure e) {
      throw e;
    } catch (RuntimeException | VirtualMachineError e) {
      hasFailed = true;
      boolean isPrinted = printer.failed(FailureText.describe(e));
      console.out().flush();
      if (!isPrinted) {
        FailureText.report(console, e);
        new ErrorExcerpt(statement, source).print(console, e);
      }
      return false;
    }
  }

  boolean hasFailed() {
    return hasFailed;
  }

  /** Returns whether more statements should run. */
  boolean goesOn(boolean keepGoing) {
    return !hasExited && (keepGoing || !hasFailed);
  }

  private void dispatch(ScriptStatement statement) {
    String text = statement.text();
    Matcher help = HELP.matcher(text);
    Matcher plot = PLOT.matcher(text);
    if (EXIT.matcher(text).matches()) {
      hasExited = true;
    } else if (help.matches()) {
      printer.text(Help.topic(help.group(1)));
    } else if (plot.lookingAt()) {
      String query = text.substring(plot.end());
      if (!QUERY.matcher(query).lookingAt()) {
        throw new InfillException(
            InfillException.Kind.SYNTAX,
            "PLOT draws a query, as in: plot select * from root.plant.line1");
      }
      execute(new ScriptStatement(query, statement.line(), statement.column() + plot.end()), true);
    } else {
      execute(statement, false);
    }
  }

  private void execute(ScriptStatement statement, boolean isPlot) {
    Optional<Rows> result = backend.execute(statement);
    backend.warnings().forEach(warning -> console.note("warning: " + warning));
    if (result.isEmpty()) {
      printer.ok();
      return;
    }
    try (Rows rows = result.get()) {
      Answer answer =
          new Answer(rows, backend.precision(), backend.zone(), timeFormat)
              .withSteps(new PlottedSteps(backend, statement.text()));
      if (isPlot) {
        printer.plot(answer);
      } else {
        printer.rows(answer);
      }
    }
  }
}
