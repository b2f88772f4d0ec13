package io.infill.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.files.report.Printable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a command sees of its process: three streams, the environment and the terminal, if any. */
public final class Console {
  /** One of the standard streams. */
  public enum Stream {
    IN,
    OUT,
    ERR
  }

  private static final int DEFAULT_WIDTH = 100;

  private final InputStream in;
  private final StandardOutput out;
  private final PrintWriter err;
  private final Map<String, String> environment;
  private final Set<Stream> terminals;
  private final int width;

  /** Makes a console on which no stream is a terminal. */
  public Console(
      InputStream in, OutputStream out, OutputStream err, Map<String, String> environment) {
    this(in, out, err, environment, Set.of(), DEFAULT_WIDTH);
  }

  /** Makes a console on which some streams are a terminal of the given width. */
  public Console(
      InputStream in,
      OutputStream out,
      OutputStream err,
      Map<String, String> environment,
      Set<Stream> terminals,
      int width) {
    this.in = in;
    this.out = new StandardOutput(out);
    this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8), true);
    this.environment = environment;
    this.terminals = terminals;
    this.width = width;
  }

  /** Returns this process's console, as the launcher described it. */
  public static Console system() {
    int columns = Integer.getInteger("infill.columns", 0);
    return new Console(
        System.in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        System.getenv(),
        systemTerminals(),
        columns > 0 ? columns : DEFAULT_WIDTH);
  }

  private static Set<Stream> systemTerminals() {
    Set<Stream> found = EnumSet.allOf(Stream.class);
    String named = System.getProperty("infill.terminals");
    if (named == null) {
      return hasJavaTerminal()
          ? found
          : isTerminalDevice("/proc/self/fd/1") ? Set.of(Stream.OUT) : Set.of();
    }
    found.removeIf(stream -> !named.contains(stream.name().toLowerCase(Locale.ROOT)));
    return found;
  }

  /** Java has no console once standard input is redirected, but Linux still tells. */
  private static boolean isTerminalDevice(String link) {
    try {
      return Files.readSymbolicLink(Path.of(link)).toString().matches("/dev/(pts/|tty).*");
    } catch (IOException | UnsupportedOperationException e) {
      return false;
    }
  }

  /** Without the Unix launcher, Java's console is the first evidence. */
  @SuppressWarnings("SystemConsoleNull") // It asks isTerminal too, where that exists.
  private static boolean hasJavaTerminal() {
    Object console = System.console();
    try {
      // Java 22 added this method, because it gives redirected streams a console too.
      return console != null
          && java.io.Console.class.getMethod("isTerminal").invoke(console).equals(true);
    } catch (ReflectiveOperationException e) {
      return true;
    }
  }

  /** Returns standard input. */
  public InputStream in() {
    return in;
  }

  /** Returns standard output, which is flushed when the command ends. */
  public StandardOutput out() {
    return out;
  }

  /** Returns standard error, in UTF-8. */
  public PrintWriter err() {
    return err;
  }

  /** Prints a line on standard error, with its control characters made visible. */
  public void note(String message) {
    err.println(Printable.lines(message));
  }

  /** Returns an environment variable that is set and not empty. */
  public Optional<String> variable(String name) {
    return Optional.ofNullable(environment.get(name)).filter(value -> !value.isEmpty());
  }

  /** Returns whether a stream is a terminal. */
  public boolean isTerminal(Stream stream) {
    return terminals.contains(stream);
  }

  /** Returns whether a stream may carry colours. */
  public boolean hasColor(Stream stream) {
    return isTerminal(stream)
        && variable("NO_COLOR").isEmpty()
        && !variable("TERM").orElse("").equals("dumb");
  }

  /** Returns the columns of the terminal when the command started. */
  public int width() {
    return width;
  }
}
