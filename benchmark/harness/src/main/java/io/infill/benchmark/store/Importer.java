package io.infill.benchmark.store;

import java.nio.file.Path;

/** A system that reads CSV files. An implementation has a public constructor that takes a Job. */
public interface Importer {
  /** Takes the points of one column, in time order. */
  interface PointSink {
    void accept(long time, double value);
  }

  /** Stores a file in an empty folder. It is told nothing of the file's layout. */
  void load(Path csv, Path folder) throws Exception;

  /** Reads a column back from a folder. */
  void read(Path folder, String column, PointSink sink) throws Exception;
}
