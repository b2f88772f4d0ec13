package io.infill.engine.path;

import io.infill.engine.Series;
import io.infill.engine.SeriesPath;
import java.util.List;
import java.util.StringJoiner;

/** The paths and keys that are set aside for tables and aliases, and how messages show them. */
public final class ReservedNames {
  /** The path that is set aside. */
  public static final String ROOT = "root.`$tables`";

  /** Where tables keep their attributes, each table in a storage group of its own. */
  public static final String ATTRIBUTES = ROOT + ".ATTRIBUTES";

  /** The database of the tables that are named without one. */
  public static final String DEFAULT_DATABASE = "public";

  /** The measurement that has a point for each row of a table's device. */
  public static final String ROW = "ROW";

  /** The property that holds a series' other name. */
  public static final String ALIAS = "alias";

  /** What the metadata keys that lead from an alias to its series start with. */
  public static final String ALIASES = "infill.alias.";

  private static final String INSIDE = ROOT + '.';

  private ReservedNames() {}

  /** Returns whether a path, in its canonical spelling, is set aside. */
  public static boolean holds(String path) {
    return path.startsWith(INSIDE) || path.equals(ROOT);
  }

  /**
   * Returns how a message names a device or storage group: if it is set aside, by its table and
   * tags.
   */
  public static String shown(String path) {
    if (Companion.holds(path)) {
      return "the marks of " + shown(Companion.ownerOf(path));
    }
    List<String> levels = holds(path) ? SeriesPath.parse(path).levels() : List.of();
    int database = path.startsWith(ATTRIBUTES + '.') ? 3 : 2;
    if (levels.size() < database + 2) {
      return path;
    }
    String name = levels.get(database);
    StringJoiner tags = new StringJoiner(", ", " (", ")").setEmptyValue("");
    for (String tag : levels.subList(database + 2, levels.size())) {
      tags.add(tag.startsWith("=") ? tag.substring(1) : tag);
    }
    return "table "
        + (name.equals(DEFAULT_DATABASE) ? "" : name + '.')
        + levels.get(database + 1)
        + tags;
  }

  /** Does the same for a series. */
  public static String shown(Series series) {
    return shown(series.device(), series.measurement());
  }

  /** Does the same for a device's series of a plain name. */
  public static String shown(String device, String measurement) {
    return holds(device)
        ? measurement + " of " + shown(device)
        : device + '.' + SeriesPath.quote(measurement);
  }

  /** Returns the metadata key of an alias. The space keeps it from being the start of another. */
  public static String aliasKey(SeriesPath alias) {
    return ALIASES + alias + " ";
  }
}
