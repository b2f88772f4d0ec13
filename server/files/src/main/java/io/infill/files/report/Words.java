package io.infill.files.report;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Locale;

/** Amounts and failures in words. */
public final class Words {
  private Words() {}

  /** Returns "1 row" or "1,200 rows". */
  public static String count(long count, String noun) {
    String plural = count == 1 || noun.endsWith("s") ? "" : "s";
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, plural);
  }

  /** Returns "512 B" or "1.5 MiB". */
  public static String size(long bytes) {
    if (bytes < 1024) {
      return bytes + " B";
    }
    int unit = (63 - Long.numberOfLeadingZeros(bytes)) / 10;
    double amount = (double) bytes / (double) (1L << (10 * unit));
    return String.format(Locale.ROOT, "%.1f %siB", amount, "KMGTPE".charAt(unit - 1));
  }

  /** Returns why a file could not be used; Java's own message may be just its name. */
  public static String of(IOException failure) {
    String message = String.valueOf(failure.getMessage());
    if (failure instanceof NoSuchFileException) {
      return message + " does not exist";
    } else if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return message + " already exists";
    }
    return failure instanceof NotDirectoryException ? message + " is not a folder" : message;
  }
}
