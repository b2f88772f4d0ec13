package io.infill.files.cells;

/**
 * Keeps a spreadsheet from running a text as a formula, by an apostrophe in front. A text that only
 * looks guarded gets one as well, so that taking it off is never wrong.
 */
public final class Formulas {
  private static final String STARTS = "=+-@\t\r\n＝＋－＠";

  private Formulas() {}

  /** Returns the text as it is written to a CSV file. */
  public static String guard(String text) {
    return isRisky(text) ? "'" + text : text;
  }

  /** Undoes {@link #guard}. */
  public static String unguard(String text) {
    return text.startsWith("'") && isRisky(text) ? text.substring(1) : text;
  }

  private static boolean isRisky(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (STARTS.indexOf(c) >= 0) {
        return true;
      } else if (c != '\'' && c > ' ' && !Character.isSpaceChar(c)) {
        return false;
      }
    }
    return false;
  }
}
