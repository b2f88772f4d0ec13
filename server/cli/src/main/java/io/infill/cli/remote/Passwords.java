package io.infill.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.console.Console;
import io.infill.engine.InfillException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Gets a password from anywhere but the command line, which other users can see. */
final class Passwords {
  private static final String VARIABLE = "INFILL_PASSWORD";

  private Passwords() {}

  /** Returns the password to log in with. Standard input may hold a script, and is left alone. */
  static String toLogIn(Console console, String user) {
    return console
        .variable(VARIABLE)
        .orElseGet(
            () -> {
              if (!canAsk(console)) {
                throw invalid("Set " + VARIABLE + "; there is no terminal to ask for a password");
              }
              return ask("Password of " + user + ": ");
            });
  }

  /** Returns a password that is to be set. */
  static char[] toSet(Console console, String user) throws IOException {
    Optional<String> given = console.variable(VARIABLE);
    if (given.isPresent()) {
      console.note("The new password is taken from " + VARIABLE + ".");
      return given.get().toCharArray();
    }
    if (canAsk(console)) {
      String password = ask("New password of " + user + ": ");
      if (!password.equals(ask("Again: "))) {
        throw invalid("The two passwords differ");
      }
      return password.toCharArray();
    }
    String line = new BufferedReader(new InputStreamReader(console.in(), UTF_8)).readLine();
    if (line == null) {
      throw invalid("Give the new password in " + VARIABLE + " or on standard input");
    }
    return line.toCharArray();
  }

  private static boolean canAsk(Console console) {
    return console.isTerminal(Console.Stream.IN)
        && (console.isTerminal(Console.Stream.ERR) || console.isTerminal(Console.Stream.OUT));
  }

  private static String ask(String prompt) {
    TerminalBuilder builder = TerminalBuilder.builder().system(true);
    try (Terminal terminal =
        builder.systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut).build()) {
      LineReader reader = LineReaderBuilder.builder().terminal(terminal).build();
      reader.setOpt(LineReader.Option.DISABLE_EVENT_EXPANSION);
      return reader.readLine(prompt.replace("%", "%%"), '\0');
    } catch (UserInterruptException | EndOfFileException e) {
      throw new InfillException(InfillException.Kind.CANCELLED, "No password was given", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
