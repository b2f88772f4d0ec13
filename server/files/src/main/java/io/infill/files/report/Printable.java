package io.infill.files.report;

import io.infill.fill.text.JsonWriter;

/** Spells out the characters that would move a terminal's cursor or change its state. */
public final class Printable {
  private Printable() {}

  /** Returns the text on one line, with escapes such as {@code \n} and {@code \x1b}. */
  public static String line(String text) {
    return escape(text, false);
  }

  /** The same as {@link #line}, but keeps line feeds. */
  public static String lines(String text) {
    return escape(text, true);
  }

  private static String escape(String text, boolean keepLineFeeds) {
    int plain = 0;
    while (plain < text.length() && !JsonWriter.isControl(text.charAt(plain))) {
      plain++;
    }
    if (plain == text.length()) {
      return text;
    }
    StringBuilder shown = new StringBuilder().append(text, 0, plain);
    for (int i = plain; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!JsonWriter.isControl(c) || (keepLineFeeds && c == '\n')) {
        shown.append(c);
      } else {
        shown.append(spell(c));
      }
    }
    return shown.toString();
  }

  private static String spell(char c) {
    return switch (c) {
      case '\n' -> "\\n";
      case '\r' -> "\\r";
      case '\t' -> "\\t";
      default -> c < 0x100 ? "\\x" + hex(c, 0x100) : "\\u" + hex(c, 0x10000);
    };
  }

  private static String hex(char c, int limit) {
    return Integer.toHexString(limit + c).substring(1);
  }
}
