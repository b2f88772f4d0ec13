package io.infill.cli.console;

import java.util.Locale;

/** Amounts in words. */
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
}
