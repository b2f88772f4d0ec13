package io.infill.cli.console;

import io.infill.engine.InfillException;
import io.infill.files.report.Printable;
import io.infill.files.report.Words;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;

/** Puts failures into words. */
public final class FailureText {
  private FailureText() {}

  /** Returns the cause of a failure as a sentence for the user. */
  public static String describe(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof UncheckedIOException && failure.getCause() != null) {
      return describe(failure.getCause());
    } else if (failure instanceof IOException io) {
      return Words.of(io);
    } else if (failure instanceof OutOfMemoryError) {
      return "Out of memory; give Java more, as in INFILL_JAVA_OPTS=-Xmx4g";
    } else if (failure instanceof InfillException
        || failure instanceof InvalidPathException
        || failure instanceof StandardOutput.Failure) {
      return message;
    }
    return "A fault in Infill itself: " + failure + ". Set INFILL_DEBUG=1 for its stack trace.";
  }

  /** Prints a failure on standard error; its stack trace only if INFILL_DEBUG is set. */
  public static void report(Console console, Throwable failure) {
    String label = Style.ERROR.paint("error:", console.hasColor(Console.Stream.ERR));
    console.err().println(label + " " + Printable.lines(describe(failure)));
    if (console.variable("INFILL_DEBUG").isPresent()) {
      failure.printStackTrace(console.err());
    }
  }
}
