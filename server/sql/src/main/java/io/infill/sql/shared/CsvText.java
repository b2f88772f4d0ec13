package io.infill.sql.shared;

/** Text as a field of a CSV file that a spreadsheet may open. */
public final class CsvText {
  private CsvText() {}

  /** Quotes a text if it needs it, and puts an apostrophe before one that looks like a formula. */
  public static String field(String text) {
    String safe = Formulas.guard(text);
    boolean isPlain = !safe.isEmpty() && safe.chars().allMatch(c -> ",;\"\t\r\n".indexOf(c) < 0);
    return isPlain ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
