package io.infill.cli.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.console.Console;
import io.infill.engine.InfillException;
import io.infill.files.report.Printable;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.Optional;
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
              return ask(console, "Password of " + user + ": ");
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
      String password = ask(console, "New password of " + user + ": ");
      if (!password.equals(ask(console, "Again: "))) {
        throw invalid("The two passwords differ");
      }
      return password.toCharArray();
    }
    return readLine(console)
        .orElseThrow(
            () -> invalid("Give the new password in " + VARIABLE + " or on standard input"))
        .toCharArray();
  }

  private static boolean canAsk(Console console) {
    return console.isTerminal(Console.Stream.IN)
        && (console.isTerminal(Console.Stream.ERR) || console.isTerminal(Console.Stream.OUT));
  }

  /** JLine only turns the echo off; it turns it on again on closing, also after Ctrl-C. */
  private static String ask(Console console, String prompt) {
    TerminalBuilder builder = TerminalBuilder.builder().system(true).nativeSignals(false);
    try (Terminal terminal =
        builder.systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut).build()) {
      terminal.echo(false);
      console.err().append(Printable.line(prompt)).flush();
      Optional<String> line = readLine(console);
      console.err().println();
      return line.orElseThrow(() -> invalid("No password was given"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<String> readLine(Console console) throws IOException {
    return Optional.ofNullable(
        new BufferedReader(new InputStreamReader(console.in(), UTF_8)).readLine());
  }

  private static InfillException invalid(String message) {
    return new InfillException(InfillException.Kind.INVALID, message);
  }
}
