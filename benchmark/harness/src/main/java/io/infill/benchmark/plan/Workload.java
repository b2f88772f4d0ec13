package io.infill.benchmark.plan;

/** What can be asked for on the command line. Each gives the {@link Metric} of its name. */
public enum Workload implements Labelled {
  INGEST,
  PREVIOUS,
  LINEAR,
  ASOF,
  WINDOWS,
  FILES,
  P99,
  RPC,
  SIZE,
  LINEAR_FRESH,
  FILES_FRESH,
  WRITTEN,
  INSTANT,
  LAST,
  MINUTES,
  OPEN,
  HEAP,
  NEW_SERIES,
  LINEAR_UNCACHED,
  TABLE_POINT,
  GAPFILL,
  FILTERED_SUM,
  MINUTE_MAX,
  TOP_TEN,
  ASOF_JOIN,
  FLEET_TOTAL,
  LAG,
  INGEST_ROWS,
  INSERT,
  INSERT_TABLE,
  STALL,
  INGEST_SESSION,
  INGEST_TABLETS,
  INGEST_LINES,
  READ_CSV,
  ESTIMATE_GAP,
  ESTIMATE_YEAR;

  /** Returns whether a client in another JVM runs this. */
  public boolean isRemote() {
    return this == RPC || this == INGEST_SESSION || this == INGEST_TABLETS || this == INGEST_LINES;
  }

  /** Returns the folder of the Maven module with that client. */
  public String clientModule() {
    return switch (this) {
      case INGEST_TABLETS -> "peers/tablets";
      case INGEST_LINES -> "harness";
      default -> "peers/session";
    };
  }
}
