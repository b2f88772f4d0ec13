package io.infill.files.report;

import io.infill.fill.text.ValueText;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Amounts and failures in words. */
public final class Words {
  private static final int SHOWN_NAMES = 12;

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

  /** Returns the first few names in quotes, and how many more there are. */
  public static String some(List<String> names) {
    String first =
        names.stream().limit(SHOWN_NAMES).map(ValueText::shown).collect(Collectors.joining(", "));
    return names.size() > SHOWN_NAMES
        ? first + " and " + (names.size() - SHOWN_NAMES) + " more"
        : first;
  }
}
