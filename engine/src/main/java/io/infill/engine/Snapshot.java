package io.infill.engine;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;

/**
 * The schema and data of a database at one moment, with every write acknowledged before it. It
 * blocks no writer, but keeps its memory and files until it is closed. Safe for many threads. Only
 * Infill implements this interface.
 */
public interface Snapshot extends AutoCloseable {
  /** Returns the clock reading, in ticks, from which this snapshot judges what has expired. */
  long now();

  /** Returns the series at a path, if there is one. */
  Optional<Series> findSeries(String path);

  /** Returns the series that match a pattern, in the order of their paths. */
  List<Series> listSeries(PathPattern pattern);

  /** Returns the properties that a series was created with or given since. */
  Map<String, String> properties(Series series);

  /** Returns all storage groups, in the order of their paths. */
  List<StorageGroup> storageGroups();

  /** Returns the group that a series belongs to. */
  StorageGroup storageGroupOf(Series series);

  /** Returns the entries of {@link WriteBatch#putMetadata} whose keys start with a prefix. */
  NavigableMap<String, String> metadata(String prefix);

  /** Returns how many data files the snapshot has. */
  int fileCount();

  /** Returns another hold on the same moment, to be closed on its own. */
  Snapshot retain();

  /** Releases this hold; closing twice does nothing. */
  @Override
  void close();
}
