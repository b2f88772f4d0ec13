package io.infill.benchmark.store;

/** Asks a store for filled values. Times are in milliseconds, and NaN stands for no value. */
public interface Reader {
  /** The width of a window. */
  int MINUTE = 60_000;

  /** Returns the latest value at or before a time. */
  double previous(int series, long time) throws Exception;

  /** Returns the value at a time, or on the line between the points on either side. */
  double linear(int series, long time) throws Exception;

  /** Hands over sorted instants, in whatever form the system joins best. This is not timed. */
  default Sweep asOf(long[] instants) throws Exception {
    throw new UnsupportedOperationException("This system has no ASOF join");
  }

  /**
   * Gives the average of each minute from {@code start}. An empty minute between two others lies on
   * the line between them.
   */
  default void windows(int series, long start, double[] averages) throws Exception {
    throw new UnsupportedOperationException("This system has no windows");
  }

  /** Makes one round trip to the server that does no work there. */
  default void emptyCall() throws Exception {
    throw new UnsupportedOperationException("This system is embedded");
  }

  /** A join of fixed instants with any series. */
  interface Sweep {
    /** Gives the latest value at or before each instant. */
    void previous(int series, double[] values) throws Exception;
  }
}
