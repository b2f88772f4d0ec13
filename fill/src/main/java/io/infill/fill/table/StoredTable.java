package io.infill.fill.table;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A table as the devices that hold it. Its columns are the time, tags, attributes and fields. */
public interface StoredTable {
  String name();

  List<DataType> types();

  /** Returns the column of the time. */
  int time();

  /** Returns the columns of the tags, in order. */
  List<Integer> tags();

  /**
   * Returns whether a column has one value for each device, which a series holds as its one point.
   */
  boolean isAttribute(int column);

  /** Returns at least the devices whose first tags are these constants. */
  Devices devices(List<Vector> firstTags);

  /** Some devices, numbered in the order of their tags. Safe for many threads. */
  interface Devices {
    /** Returns a row of the table for each, in which all but the tags are null. */
    Chunk tags();

    /**
     * Returns a column's series, if it was ever written. That of the time has a point for each row.
     */
    @Nullable Series series(int device, int column);
  }
}
