package io.infill.benchmark.store;

import io.infill.benchmark.data.FleetData;
import java.nio.file.Path;

/**
 * Where a fleet's store lives, and how the rows reach it.
 *
 * @param folder an empty folder, whose parent is the JVM's own
 */
public record FleetSite(Path folder, FleetData data, Way way) {
  /** The storage group of the systems that name series by paths. */
  public static final String GROUP = "root.fleet";

  /** The database of the table. */
  public static final String DATABASE = "bench";

  /** How rows are written. A peer knows only the first, and QuestDB the last. */
  public enum Way {
    /** The system's own batch of rows. */
    BATCHES,
    /** The same, with one row in each. */
    ROWS,
    /** An INSERT for each row. */
    STATEMENTS,
    /** An INSERT into a table for each row. */
    TABLE_STATEMENTS,
    /** An INSERT into a table for each batch. */
    TABLE_BATCHES,
    /** The line protocol of InfluxDB, over HTTP. */
    LINES;

    public boolean isTable() {
      return this == TABLE_STATEMENTS || this == TABLE_BATCHES || this == LINES;
    }
  }

  /** Returns the path of each device. */
  public String[] devicePaths() {
    String[] paths = new String[data.devices()];
    for (int device = 0; device < paths.length; device++) {
      paths[device] = GROUP + "." + Site.deviceName(device);
    }
    return paths;
  }

  /** Returns the number of the device in a name or a path, such as d7 or root.fleet.d7.s0. */
  public static int deviceIn(CharSequence name) {
    int at = name.charAt(0) == 'd' ? 1 : GROUP.length() + 2;
    int device = 0;
    for (; at < name.length() && name.charAt(at) != '.'; at++) {
      device = device * 10 + name.charAt(at) - '0';
    }
    return device;
  }

  /** Does the same for the bytes of a name, without making a text of them. */
  public static int deviceIn(byte[] name) {
    int at = name[0] == 'd' ? 1 : GROUP.length() + 2;
    int device = 0;
    for (; at < name.length && name[at] != '.'; at++) {
      device = device * 10 + name[at] - '0';
    }
    return device;
  }
}
