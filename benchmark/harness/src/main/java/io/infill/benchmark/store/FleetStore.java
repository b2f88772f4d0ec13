package io.infill.benchmark.store;

/**
 * A system that holds a fleet. An implementation has a public constructor that takes a FleetSite.
 */
public interface FleetStore extends FleetWriter, AutoCloseable {
  /** Takes the rows of one device, in time order. */
  interface RowSink {
    /** Takes a number for each sensor, or NaN. */
    void accept(long time, double[] values);
  }

  /** Gives flushed data its best layout for queries and for size. */
  void prepare() throws Exception;

  /** Returns the room that the data takes on disk. */
  long bytes() throws Exception;

  /** Reads back all that a device has sent. */
  void read(int device, RowSink sink) throws Exception;

  /** Returns a reader of the series as {@link FleetArrays} numbers them. */
  Reader reader() throws Exception;

  /** Runs a query, and gives the answer its rows. */
  default void ask(FleetAnswer answer) throws Exception {
    throw new UnsupportedOperationException("This system has no query language");
  }

  /** Writes the table {@code events}, for {@link FleetQuery#ASOF_JOIN}. This is not timed. */
  default void addEvents(Events events) throws Exception {
    throw new UnsupportedOperationException("This system has no joins");
  }

  /**
   * Starts answering IoTDB clients, or the line protocol, on the loopback address, and returns the
   * port.
   */
  default int serve() throws Exception {
    throw new UnsupportedOperationException("This system has no IoTDB server");
  }

  @Override
  void close();
}
