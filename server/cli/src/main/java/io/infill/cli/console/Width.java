package io.infill.cli.console;

import org.jline.utils.WCWidth;

/** Measures and pads text by the columns that it takes on a terminal. */
public final class Width {
  private Width() {}

  /** Returns the columns of text that holds no control character. */
  public static int of(String text) {
    int columns = 0;
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      columns += c < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(c));
      i += Character.charCount(c);
    }
    return columns;
  }

  /** Returns the spaces that bring text up to a width. */
  public static String padding(String text, int width) {
    return " ".repeat(Math.max(0, width - of(text)));
  }
}
