package io.infill.engine.path;

/**
 * The hidden series that a series gains when it is marked. Those of a device lie in a twin of it
 * below {@link #ROOT}, which belongs to the device's own storage group and so shares its time to
 * live.
 */
public enum Companion {
  /** The points that were set aside, in the type of their series. */
  BAD("bad "),
  /** A true at each time from which the series was off. */
  OFF("off "),
  /** A text for each statement that marked the series. Deleting points leaves it alone. */
  RECORD("log ");

  /** Stands for {@code root} in the path of a twin. */
  public static final String ROOT = ReservedNames.ROOT + ".MARKS";

  private static final String INSIDE = ROOT + '.';

  private final String prefix;

  Companion(String prefix) {
    this.prefix = prefix;
  }

  /** Returns whether a path, in its canonical spelling, is a twin's. */
  public static boolean holds(String path) {
    return path.startsWith(INSIDE);
  }

  /** Returns the path of a device's twin. */
  public static String twinOf(String device) {
    return ROOT + device.substring(PathText.ROOT.length());
  }

  /** Returns the device that a path is the twin of, or else that path. */
  public static String ownerOf(String path) {
    return holds(path) ? PathText.ROOT + path.substring(ROOT.length()) : path;
  }

  /** Returns the name, in the twin, of this companion of a measurement. */
  public String nameFor(String measurement) {
    return prefix + measurement;
  }

  /** Returns whether a measurement of a twin is of this kind. */
  public boolean names(String measurement) {
    return measurement.startsWith(prefix);
  }

  /** Returns the measurement that a companion of any kind belongs to. */
  public static String ownerName(String measurement) {
    return measurement.substring(measurement.indexOf(' ') + 1);
  }
}
