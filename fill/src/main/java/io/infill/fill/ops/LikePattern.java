package io.infill.fill.ops;

import java.util.Arrays;

/** A pattern of SQL's LIKE. Unlike a regular expression, it backtracks to the last % alone. */
public final class LikePattern {
  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;

  private final int[] parts;

  /** Reads a pattern: % is any run of characters, _ is one, and a backslash escapes the next. */
  public LikePattern(String pattern) {
    int[] points = pattern.codePoints().toArray();
    int count = 0;
    for (int i = 0; i < points.length; i++) {
      int point = points[i];
      if (point == '\\' && i + 1 < points.length) {
        points[count++] = points[++i];
      } else {
        points[count++] = point == '%' ? ANY_RUN : point == '_' ? ANY_ONE : point;
      }
    }
    parts = Arrays.copyOf(points, count);
  }

  /** Returns whether the whole of a text matches. */
  public boolean matches(String text) {
    int part = 0;
    int runPart = -1;
    int runEnd = 0;
    for (int at = 0; at < text.length(); ) {
      int point = text.codePointAt(at);
      if (part < parts.length && parts[part] == ANY_RUN) {
        runPart = ++part;
        runEnd = at;
      } else if (part < parts.length && (parts[part] == ANY_ONE || parts[part] == point)) {
        part++;
        at += Character.charCount(point);
      } else if (runPart < 0) {
        return false;
      } else {
        part = runPart;
        runEnd = text.offsetByCodePoints(runEnd, 1);
        at = runEnd;
      }
    }
    while (part < parts.length && parts[part] == ANY_RUN) {
      part++;
    }
    return part == parts.length;
  }
}
