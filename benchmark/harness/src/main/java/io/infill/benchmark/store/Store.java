package io.infill.benchmark.store;

import io.infill.benchmark.data.Rows;

/** A system that is measured. An implementation has a public constructor that takes a Site. */
public interface Store extends AutoCloseable {
  /** Writes a batch with the log on, without waiting for a sync. */
  void write(Rows batch) throws Exception;

  /** Returns when all that was written can be queried and is in the data files. */
  void flush() throws Exception;

  /** Readies flushed data for queries: its best layout, unless the site is to stay fragmented. */
  void prepare() throws Exception;

  /** Returns the room that the data takes on disk. */
  long bytes() throws Exception;

  /** Returns a reader for one thread, which is closed with the store. */
  Reader reader() throws Exception;

  /** Starts answering IoTDB clients on the loopback address, and returns the port. */
  default int serve() throws Exception {
    throw new UnsupportedOperationException("This system has no IoTDB server");
  }

  @Override
  void close();
}
