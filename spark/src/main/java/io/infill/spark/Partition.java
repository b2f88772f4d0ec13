package io.infill.spark;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.read.InputPartition;

/**
 * The work of one task, which opens its folder once.
 *
 * @param files the numbers of the data files that the pieces may need
 */
record Partition(Folder folder, Set<Long> files, List<Piece> pieces) implements InputPartition {
  /** The rows of one series whose times lie in some ascending ranges. */
  record Piece(String path, List<Range> times) implements Serializable {}
}
