package io.infill.fill.text;

import java.util.Arrays;

/**
 * A pattern of SQL's LIKE. The stretches between its percent signs are found one after another,
 * each as early as it can be. That takes linear time, unless a stretch has an underscore inside.
 */
public final class LikePattern {
  private static final int ANY_RUN = -1;
  private static final int ANY_ONE = -2;
  private static final int STEPS_PER_CHECK = 1 << 16;

  private final int[] parts;

  /**
   * For each part, the length of the longest border of its stretch up to it, as Knuth, Morris and
   * Pratt have it.
   */
  private final int[] borders;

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
    borders = new int[count];
    for (int i = 1, start = 0; i < count; i++) {
      start = parts[i - 1] == ANY_RUN ? i : start;
      borders[i] = i == start ? 0 : extend(start, borders[i - 1], parts[i]);
    }
  }

  /** Returns how much of the stretch at an index matches, given how much did before a character. */
  private int extend(int start, int matched, int point) {
    while (matched > 0 && parts[start + matched] != point) {
      matched = borders[start + matched - 1];
    }
    return parts[start + matched] == point ? matched + 1 : 0;
  }

  /** Returns whether the whole of a text matches. A long search calls the check now and then. */
  public boolean matches(String text, Runnable check) {
    int[] points = new int[text.codePointCount(0, text.length())];
    for (int i = 0, at = 0; i < points.length; at += Character.charCount(points[i++])) {
      points[i] = text.codePointAt(at);
    }
    int at = 0;
    for (int from = 0; at >= 0; ) {
      int to = from;
      while (to < parts.length && parts[to] != ANY_RUN) {
        to++;
      }
      if (to == parts.length) {
        int start = points.length - (to - from);
        return start >= at
            && (from > 0 || start == 0)
            && matching(from, to, points, start) == to - from;
      }
      at =
          from > 0
              ? endOfFirst(from, to, points, at, check)
              : matching(0, to, points, 0) == to ? to : -1;
      from = to + 1;
    }
    return false;
  }

  /** Returns how many parts of a stretch match from a character on. */
  private int matching(int from, int to, int[] points, int at) {
    int count = 0;
    while (from + count < to
        && at + count < points.length
        && (parts[from + count] == ANY_ONE || parts[from + count] == points[at + count])) {
      count++;
    }
    return count;
  }

  /** Returns where the first match of a stretch from a character on ends, or -1. */
  private int endOfFirst(int from, int to, int[] points, int at, Runnable check) {
    int length = to - from;
    boolean plain = length > 0;
    for (int i = from; i < to; i++) {
      plain &= parts[i] != ANY_ONE;
    }
    for (int matched = 0; plain && at < points.length; ) {
      matched = extend(from, matched, points[at++]);
      if (matched == length) {
        return at;
      }
    }
    for (int steps = 0; at + length <= points.length; at++) {
      int count = matching(from, to, points, at);
      if (count == length) {
        return at + length;
      }
      steps += count + 1;
      if (steps >= STEPS_PER_CHECK) {
        check.run();
        steps = 0;
      }
    }
    return -1;
  }
}
