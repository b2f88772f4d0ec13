package io.infill.engine.io;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.tsfile.io.FormatException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Turns what the disk and the file readers throw into the one exception that users see. */
public final class DiskFailures {
  /** Work that reaches the disk. */
  public interface DiskWork<T> {
    T run() throws IOException;
  }

  /** The same, without a result. */
  public interface DiskAction {
    void run() throws IOException;
  }

  private DiskFailures() {}

  /** Runs work; a failure reads "Cannot {@code verb} {@code object}: cause". */
  public static <T> T get(String verb, String object, DiskWork<T> work) {
    try {
      return work.run();
    } catch (IOException e) {
      throw of(verb, object, e);
    } catch (FormatException e) {
      throw of(e);
    }
  }

  public static void run(String verb, String object, DiskAction action) {
    try {
      action.run();
    } catch (IOException e) {
      throw of(verb, object, e);
    } catch (FormatException e) {
      throw of(e);
    }
  }

  public static InfillException of(String verb, String object, IOException cause) {
    if (cause instanceof NoSuchFileException missing) {
      return new InfillException(
          Kind.CORRUPT, cause.getMessage() + " is missing", cause, missing.getFile());
    }
    // These carry only a path, and say what happened by their class.
    boolean bare = cause instanceof FileSystemException e && e.getReason() == null;
    String why =
        bare || cause.getMessage() == null
            ? cause.getClass().getSimpleName().replace("Exception", "")
            : cause.getMessage();
    return new InfillException(
        Kind.IO, "Cannot " + verb + " " + object + ": " + why, cause, object);
  }

  public static InfillException of(FormatException cause) {
    Kind kind =
        switch (cause.reason()) {
          case CORRUPT -> Kind.CORRUPT;
          case TOO_OLD -> Kind.TOO_OLD;
          case TOO_NEW -> Kind.TOO_NEW;
        };
    return new InfillException(kind, String.valueOf(cause.getMessage()), cause, cause.file());
  }

  /** Repeats another thread's failure, so that the stack trace shows this caller too. */
  public static RuntimeException relayed(Throwable cause) {
    if (cause instanceof InfillException known) {
      return new InfillException(
          known.kind(), String.valueOf(known.getMessage()), known, known.file().orElse(null));
    }
    if (cause instanceof OutOfMemoryError) {
      return new InfillException(
          Kind.LIMIT,
          "Out of memory (%s); give Java more with -Xmx".formatted(cause.getMessage()),
          cause);
    }
    return new IllegalStateException(cause);
  }

  /** Logs a failure that no caller will see. Never throws, not even in a full heap. */
  public static void warn(String what, String object, Throwable cause) {
    try {
      System.getLogger("io.infill.engine")
          .log(System.Logger.Level.WARNING, what + " " + object + ": " + cause);
    } catch (Throwable ignored) {
      // There is nobody left to tell.
    }
  }

  /** Closes each, whatever the others throw, and then throws the first failure. */
  public static void closeAll(Iterable<? extends Closeable> open) throws IOException {
    Throwable first = null;
    for (Closeable one : open) {
      try {
        one.close();
      } catch (IOException | RuntimeException | Error e) {
        first = first == null ? e : first;
      }
    }
    if (first instanceof IOException failure) {
      throw failure;
    } else if (first instanceof RuntimeException failure) {
      throw failure;
    } else if (first instanceof Error failure) {
      throw failure;
    }
  }

  public static FormatException corrupt(String file, String detail) {
    return new FormatException(FormatException.Reason.CORRUPT, file, detail);
  }

  public static InfillException closed(String what) {
    return new InfillException(Kind.CLOSED, what + " is closed");
  }
}
