package io.infill.benchmark.store;

/** Takes the rows of a fleet. */
public interface FleetWriter {
  /** Writes some rows of the site's data with the log on, without waiting for a sync. */
  void write(int[] rows) throws Exception;

  /** Returns when all that was written can be queried and is in the data files. */
  void flush() throws Exception;
}
