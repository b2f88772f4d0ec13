package io.infill.files.format;

import io.infill.engine.SeriesPath;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.tsfile.file.metadata.IDeviceID;
import org.apache.tsfile.file.metadata.StringArrayDeviceID;

/**
 * Paths as IoTDB spells them. The library's own path parser is never used: it was generated for an
 * older ANTLR than ours, and refuses names that IoTDB 0.12 allowed.
 */
public final class ApacheNames {
  private static final Pattern PLAIN =
      Pattern.compile("(?!\\d+([eE]\\d+)?$)[a-zA-Z0-9_\\u2E80-\\u9FFF]+");

  private ApacheNames() {}

  /** Splits at the dots outside back-quotes, and outside the double quotes of IoTDB 0.12. */
  public static List<String> split(String path) {
    List<String> levels = new ArrayList<>();
    int start = 0;
    boolean isQuoted = false;
    for (int i = 0; i < path.length(); i++) {
      char c = path.charAt(i);
      if ((c == '`' || c == '"') && c == path.charAt(start) && (c == '`' || !isEscaped(path, i))) {
        isQuoted = !isQuoted;
      } else if (c == '.' && !isQuoted) {
        levels.add(path.substring(start, i));
        start = i + 1;
      }
    }
    levels.add(path.substring(start));
    return levels;
  }

  private static boolean isEscaped(String path, int at) {
    return at > 0 && path.charAt(at - 1) == '\\';
  }

  /** Returns the name in one level. */
  public static String unquote(String level) {
    boolean isQuoted = level.length() > 2 && level.startsWith("`") && level.endsWith("`");
    return isQuoted ? level.substring(1, level.length() - 1).replace("``", "`") : level;
  }

  /** Spells a name as one level. */
  public static String quote(String name) {
    return PLAIN.matcher(name).matches() ? name : '`' + name.replace("`", "``") + '`';
  }

  /** Returns the path of a tree's device; one that does not start with root is put below it. */
  public static SeriesPath device(List<String> levels) {
    SeriesPath path = SeriesPath.parse("root");
    for (String level : levels.subList(levels.get(0).equals("root") ? 1 : 0, levels.size())) {
      path = path.child(unquote(level));
    }
    return path;
  }

  /** Returns what the library calls a device. */
  public static IDeviceID id(SeriesPath device) {
    String[] levels = device.levels().stream().map(ApacheNames::quote).toArray(String[]::new);
    return new StringArrayDeviceID(StringArrayDeviceID.splitDeviceIdString(levels));
  }
}
