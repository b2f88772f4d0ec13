package io.infill.fill.function;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Rewrites a valid Java pattern so that matching it keeps asking the text for something, which is
 * the only way to stop a match. Empty groups, anchors and counts can work for ever without reading
 * a character, so each gets a tick.
 */
final class RegexpTicks {
  /** Matches nothing, but asks the text for its length. */
  private static final String TICK = "(?=)";

  /** No text is this long, so a higher count matches the same. */
  private static final BigInteger MOST_COUNT = BigInteger.valueOf((32 << 20) + 1);

  private static final Pattern FLAGS = Pattern.compile("\\(\\?([a-zA-Z]*)(?:-([a-zA-Z]*))?");
  private static final Pattern NUMBER = Pattern.compile("\\d+");

  private RegexpTicks() {}

  static String add(String pattern) {
    return withTicks(withoutComments(withoutQuotes(pattern)));
  }

  /** Java undoes quotes before all else, even inside comments. */
  private static String withoutQuotes(String pattern) {
    StringBuilder out = new StringBuilder();
    for (int at = 0, end; at < pattern.length(); at = end) {
      if (!pattern.startsWith("\\Q", at)) {
        end = Math.min(pattern.length(), at + (pattern.charAt(at) == '\\' ? 2 : 1));
        out.append(pattern, at, end);
        continue;
      }
      int close = pattern.indexOf("\\E", at + 2);
      end = close < 0 ? pattern.length() : close + 2;
      pattern
          .substring(at + 2, close < 0 ? end : close)
          .codePoints()
          .forEach(point -> out.append("\\x{").append(Integer.toHexString(point)).append('}'));
    }
    return out.toString();
  }

  /**
   * Drops what the flag x makes Java skip, and escapes every other sign that could start a comment.
   */
  private static String withoutComments(String pattern) {
    StringBuilder out = new StringBuilder();
    Deque<Boolean> outer = new ArrayDeque<>();
    boolean skips = false;
    int classes = 0;
    int opened = 0;
    for (int at = 0, end; at < pattern.length(); at = end) {
      char c = pattern.charAt(at);
      end = tokenEnd(pattern, at);
      if (skips && (c == '#' || " \t\n\u000B\f\r".indexOf(c) >= 0)) {
        while (c == '#'
            && end < pattern.length()
            && "\n\r\u0085\u2028\u2029".indexOf(pattern.charAt(end)) < 0) {
          end++;
        }
        continue;
      } else if (classes == 0 && c == '(') {
        outer.push(skips);
        opened = out.length();
      } else if (classes == 0 && (c == ')' || c == ':')) {
        Matcher flags = FLAGS.matcher(out).region(opened, out.length());
        boolean sets = flags.matches();
        boolean before = (c == ')' && !outer.isEmpty()) ? outer.pop() : skips;
        boolean clears = sets && flags.group(2) != null && flags.group(2).contains("x");
        skips = sets ? !clears && (skips || flags.group(1).contains("x")) : before;
      }
      classes += classChange(out, c, classes);
      out.append(c == '#' ? "\\" : "").append(pattern, at, end);
    }
    return out.toString();
  }

  private static String withTicks(String pattern) {
    StringBuilder out = new StringBuilder();
    int classes = 0;
    int opened = 0;
    for (int at = 0, end; at < pattern.length(); at = end) {
      char c = pattern.charAt(at);
      end = tokenEnd(pattern, at);
      int close = classes == 0 && c == '{' ? pattern.indexOf('}', at) : -1;
      if (close >= 0) {
        end =
            close
                + (pattern.startsWith("?", close + 1) || pattern.startsWith("+", close + 1)
                    ? 2
                    : 1);
        String counts =
            NUMBER
                .matcher(pattern.substring(at, end))
                .replaceAll(count -> new BigInteger(count.group()).min(MOST_COUNT).toString());
        // A count of nothing stays one, and must not repeat the tick before it.
        out.append(counts).append(TICK).append(pattern.startsWith("{", end) ? "{1}" : "");
        continue;
      }
      opened = c == '(' ? at : opened;
      boolean ticks =
          c == '^'
              || c == '$'
              || (c == ')' && !FLAGS.matcher(pattern).region(opened, at).matches())
              || (c == '\\'
                  && "AGZzBbk123456789".indexOf(pattern.charAt(end - 1 > at ? at + 1 : at)) >= 0);
      int change = classChange(out, c, classes);
      out.append(ticks && classes == 0 ? TICK : "").append(pattern, at, end);
      classes += change;
    }
    return out.toString();
  }

  /** Returns where the character or the escape at an index ends. */
  private static int tokenEnd(String pattern, int at) {
    if (pattern.charAt(at) != '\\' || at + 1 == pattern.length()) {
      return at + 1;
    }
    char letter = pattern.charAt(at + 1);
    boolean braced =
        ("NpPx".indexOf(letter) >= 0 && pattern.startsWith("{", at + 2))
            || pattern.startsWith("b{g}", at + 1);
    int close = braced ? pattern.indexOf('}', at) : -1;
    return close >= 0 ? close + 1 : Math.min(pattern.length(), at + (letter == 'c' ? 3 : 2));
  }

  /**
   * Returns 1 if a character opens a class and -1 if it closes one. A bracket that comes first is a
   * member.
   */
  private static int classChange(CharSequence before, char c, int classes) {
    if (c != ']' || classes == 0) {
      return c == '[' ? 1 : 0;
    }
    int last = before.length() - (before.charAt(before.length() - 1) == '^' ? 2 : 1);
    int slashes = 0;
    while (last - slashes > 0 && before.charAt(last - slashes - 1) == '\\') {
      slashes++;
    }
    return before.charAt(last) == '[' && slashes % 2 == 0 ? 0 : -1;
  }
}
