package io.infill.engine;

import io.infill.engine.core.Engine;
import io.infill.engine.io.HeapDirectory;
import io.infill.engine.io.LocalDirectory;
import java.nio.file.Path;
import java.util.Optional;

/**
 * An open database folder. Safe for many threads. Queries are made with {@code FillQueryExecutor}.
 * Every failure is an {@link InfillException}. Only Infill implements this interface.
 */
public interface Database extends AutoCloseable {
  /** Opens a folder with the default settings, creating a database there if it has none. */
  static Database open(Path folder) {
    return open(folder, Settings.defaults());
  }

  /** Opens a folder, recovering what its log holds. One writer may have a folder open at a time. */
  static Database open(Path folder, Settings settings) {
    return Engine.open(new LocalDirectory(folder), settings);
  }

  /**
   * Opens an empty database that keeps its files in the heap, as for a test. It does all that one
   * in a folder does, and closing it discards its data.
   */
  static Database inMemory(Settings settings) {
    if (settings.readOnly()) {
      throw new InfillException(
          InfillException.Kind.INVALID,
          "A database in memory starts empty, and cannot be read_only");
    }
    return Engine.open(new HeapDirectory(), settings);
  }

  /** Returns the settings that the database was opened with. */
  Settings settings();

  /** Returns the unit of every time and distance in this database. */
  TimePrecision precision();

  /** Returns the current time in ticks. */
  long now();

  /** Returns the series at a path, if there is one. */
  Optional<Series> findSeries(String path);

  /** Returns the series at a path, which must exist. */
  default Series series(String path) {
    return findSeries(path)
        .orElseThrow(
            () ->
                new InfillException(
                    InfillException.Kind.NO_SUCH_SERIES, "Series " + path + " does not exist"));
  }

  /**
   * Applies a batch whole or not at all. On return it is visible to queries, and as durable as the
   * setting {@code durability} says. Waits while flushing lags.
   */
  void write(WriteBatch batch);

  /** Writes one point, creating a DOUBLE series if the path has none. */
  default void write(String path, long time, double value) {
    SeriesPath parsed = SeriesPath.parse(path);
    WriteBatch batch = WriteBatch.create();
    batch.row(parsed.parent().toString(), time).add(parsed.name(), value);
    write(batch);
  }

  /** Pins the current schema and data. */
  Snapshot snapshot();

  /** Moves everything written so far from memory and the log into data files. */
  void flush();

  /** Flushes, then merges small files, folds late data in and drops deleted and expired points. */
  void compact();

  /**
   * Makes a folder that opens as this database does now, by hard links where the file system
   * allows, and with a server's file of users if there is one. The folder must be missing or empty.
   */
  void backup(Path folder);

  /** Returns sizes and totals. */
  DatabaseStats stats();

  /** Flushes, stops the background threads and releases every file; closing twice does nothing. */
  @Override
  void close();
}
