package io.infill.cli.console;

import io.infill.engine.InfillException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;

/** Puts failures into words. */
public final class Failures {
  private Failures() {}

  /** Returns the cause of a failure as a sentence for the user. */
  public static String describe(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof UncheckedIOException && failure.getCause() != null) {
      return describe(failure.getCause());
    } else if (failure instanceof NoSuchFileException) {
      return message + " does not exist";
    } else if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return message + " already exists";
    } else if (failure instanceof NotDirectoryException) {
      return message + " is not a folder";
    } else if (failure instanceof OutOfMemoryError) {
      return "Out of memory; give Java more, as in INFILL_JAVA_OPTS=-Xmx4g";
    } else if (failure instanceof InfillException
        || failure instanceof IOException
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
