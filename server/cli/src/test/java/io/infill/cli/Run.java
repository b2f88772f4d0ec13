package io.infill.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.cli.console.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Map;

/** The outcome of a command line that was run in this process. */
public record Run(int status, String out, String err) {
  /** Runs a command with nothing on standard input. Arguments may be paths or numbers. */
  public static Run infill(Object... arguments) {
    return infillWith(new byte[0], Map.of(), arguments);
  }

  /** Runs a command with standard input and an environment. */
  public static Run infillWith(byte[] input, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console = new Console(new ByteArrayInputStream(input), out, err, environment);
    int status = InfillCommand.run(console, words(arguments));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Returns the arguments as text. */
  public static String[] words(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
  }
}
