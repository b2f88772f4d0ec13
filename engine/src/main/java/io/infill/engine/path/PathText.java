package io.infill.engine.path;

import io.infill.engine.InfillException;
import java.util.ArrayList;
import java.util.List;

/** The spelling that paths and patterns share: levels joined by dots, back-quoted as needed. */
public final class PathText {
  public static final int MAX_LENGTH = 16_384;
  public static final int MAX_LEVELS = 128;
  public static final String ROOT = "root";

  // A table's device has a level for each of up to 1,024 tags.
  private static final int MAX_RESERVED_LENGTH = 1 << 18;
  private static final int MAX_RESERVED_LEVELS = 1_040;

  /** One level as written. Stars mean something only where they are not quoted. */
  public record Level(String name, boolean quoted) {
    public boolean isWild() {
      return !quoted && name.indexOf('*') >= 0;
    }
  }

  private PathText() {}

  /** Returns whether a path is surely legal and spelled as we do, without taking it apart. */
  public static boolean isPlain(String text) {
    if (text.length() > 2 * MAX_LEVELS || !text.startsWith(ROOT + ".") || text.endsWith(".")) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c == '.' ? text.charAt(i + 1) == '.' : !PlainLetters.contains(c)) {
        return false;
      }
    }
    return true;
  }

  public static List<Level> split(String text) {
    checkSize(text, 1);
    List<Level> levels = new ArrayList<>();
    int at = 0;
    while (true) {
      at = text.startsWith("`", at) ? readQuoted(text, at, levels) : readPlain(text, at, levels);
      checkSize(text, levels.size());
      if (at == text.length()) {
        break;
      }
      if (text.charAt(at++) != '.') {
        throw illegal(text, "a back-quoted name must be a whole level");
      }
    }
    if (!levels.get(0).name().equalsIgnoreCase(ROOT)) {
      throw illegal(text, "it must start with root");
    }
    levels.set(0, new Level(ROOT, false));
    return levels;
  }

  private static int readQuoted(String text, int open, List<Level> levels) {
    int close = text.indexOf('`', open + 1);
    while (close >= 0 && text.startsWith("``", close)) {
      close = text.indexOf('`', close + 2);
    }
    if (close < 0) {
      throw illegal(text, "a back-quote is not closed");
    }
    levels.add(new Level(checked(text.substring(open + 1, close).replace("``", "`"), text), true));
    return close + 1;
  }

  private static int readPlain(String text, int start, List<Level> levels) {
    int end = start;
    for (; end < text.length() && text.charAt(end) != '.'; end++) {
      char c = text.charAt(end);
      if (c == '`' || Character.isWhitespace(c) || Character.isISOControl(c)) {
        throw illegal(text, "a name with spaces or back-quotes must be put in back-quotes");
      }
    }
    levels.add(new Level(checked(text.substring(start, end), text), false));
    return end;
  }

  public static String checked(String name, String path) {
    if (name.isEmpty()) {
      throw illegal(path, "it has an empty level");
    }
    for (int i = 0; i < name.length(); ) {
      int c = name.codePointAt(i);
      if (c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE) {
        throw illegal(path, "it is not valid Unicode");
      }
      i += Character.charCount(c);
    }
    return name;
  }

  public static String quote(String name) {
    for (int i = 0; i < name.length(); i++) {
      if (!PlainLetters.contains(name.charAt(i))) {
        return '`' + name.replace("`", "``") + '`';
      }
    }
    return name;
  }

  public static void checkSize(String text, int levels) {
    boolean isLarge = text.length() > MAX_LENGTH || levels > MAX_LEVELS;
    boolean isOfTable = isLarge && ReservedNames.holds(text);
    int length = isOfTable ? MAX_RESERVED_LENGTH : MAX_LENGTH;
    int depth = isOfTable ? MAX_RESERVED_LEVELS : MAX_LEVELS;
    if (text.length() > length || levels > depth) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "%s passes the limit of %s characters or %s levels"
              .formatted(
                  isOfTable ? "The path that a row's tags make" : "Path " + shorten(text),
                  length,
                  depth));
    }
  }

  public static InfillException illegal(String text, String why) {
    return new InfillException(
        InfillException.Kind.ILLEGAL_PATH, "'" + shorten(text) + "' is not a legal path: " + why);
  }

  private static String shorten(String text) {
    return text.length() <= 200 ? text : text.substring(0, 200) + "...";
  }
}
