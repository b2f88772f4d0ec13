package io.infill.benchmark.plan;

/**
 * What a figure measures, in the order of the tables; the JSON calls it the workload. One workload
 * may give several.
 */
public enum Metric implements Labelled {
  INGEST("Writing", Metric.RATE),
  INGEST_SESSION("Writing by insertRecords", Metric.RATE),
  INGEST_TABLETS("Writing a table by tablets", Metric.RATE),
  INGEST_LINES("Writing a table by line protocol", Metric.RATE),
  INGEST_ROWS("Writing one row a call", Metric.RATE),
  INSERT("Writing one row an INSERT", Metric.RATE),
  INSERT_TABLE("The same into a table", Metric.RATE),
  READ_CSV("Importing a CSV file", Metric.RATE),
  STALL("The longest write under steady load", "ms"),
  SIZE("Size", "bytes a point"),
  WRITTEN("Flushed and compacted", "bytes a point"),
  PREVIOUS("A previous fill", "µs"),
  LINEAR("A linear fill", "µs"),
  LINEAR_FRESH("A linear fill straight after the writes", "µs"),
  FILES_FRESH("Files that it unpacks", ""),
  LINEAR_UNCACHED("A linear fill in little memory", "µs"),
  P99("The 99th percentile of linear fills", "µs"),
  RPC("A linear fill by Thrift", "µs"),
  ASOF("One series at 100,000 instants", "ms"),
  WINDOWS("Filled minutes of one series", "ms"),
  INSTANT("Every device at an instant", "ms"),
  LAST("Every device's last value", "ms"),
  MINUTES("Filled minutes of every device", "ms"),
  TABLE_POINT("Table: one device at an instant", "µs"),
  GAPFILL("Table: filled minutes of every device", "ms"),
  FILTERED_SUM("Table: a filtered sum", "ms"),
  MINUTE_MAX("Table: each minute's maximum", "ms"),
  TOP_TEN("Table: the ten highest rows", "ms"),
  ASOF_JOIN("Table: an as-of join", "ms"),
  FLEET_TOTAL("Table: a total of filled minutes", "ms"),
  LAG("Table: lag over each device", "ms"),
  ESTIMATE_GAP("An estimate in a random gap", "ms"),
  ESTIMATE_YEAR("Estimates for a year of minutes", "s"),
  ESTIMATE_ERROR("Their error, as a share of a line's", ""),
  FILES("Files in all", ""),
  PREVIOUS_FILES("Files that a previous fill unpacks", ""),
  LINEAR_FILES("Files that a linear fill unpacks", ""),
  LINEAR_READ("Read for a linear fill", "bytes"),
  OPEN("Opening", "ms"),
  OPEN_READ("Read for opening", "bytes"),
  HEAP("Heap", "bytes a series"),
  NEW_SERIES("Written for a new series", "bytes"),
  COMPACTED("Compacted meanwhile", "MB"),
  INGEST_ALLOC("Allocated for writing", "bytes a point"),
  PREVIOUS_ALLOC("Allocated for a previous fill", "bytes"),
  LINEAR_ALLOC("Allocated for a linear fill", "bytes"),
  ASOF_ALLOC("Allocated for 100,000 instants", "bytes"),
  WINDOWS_ALLOC("Allocated for filled minutes", "bytes");

  private static final String RATE = "million points/s";

  private final String title;
  private final String unit;

  Metric(String title, String unit) {
    this.title = title;
    this.unit = unit;
  }

  public static Metric of(Workload workload) {
    return valueOf(workload.name());
  }

  /** Returns what it is, with its unit. */
  public String title() {
    return unit.isEmpty() ? title : title + ", " + unit;
  }

  /** Returns how many times better one value is than another; below 1 it is worse. */
  public double advantage(double value, double other) {
    return unit.equals(RATE) ? value / other : other / value;
  }
}
