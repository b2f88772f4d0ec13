package io.infill.benchmark.plan;

/** What a figure measures; the JSON calls it the workload. One workload may give several. */
public enum Metric implements Labelled {
  PREVIOUS("µs"),
  LINEAR("µs"),
  ASOF("ms"),
  WINDOWS("ms"),
  INGEST("million points/s"),
  SIZE("bytes/point"),
  RPC("µs"),
  P99("µs"),
  FILES("files in all"),
  PREVIOUS_FILES("files unpacked"),
  LINEAR_FILES("files unpacked"),
  OPEN("ms"),
  OPEN_READ("bytes read"),
  LINEAR_READ("bytes read"),
  COMPACTED("MB written"),
  PREVIOUS_ALLOC("bytes allocated"),
  LINEAR_ALLOC("bytes allocated"),
  ASOF_ALLOC("bytes allocated"),
  WINDOWS_ALLOC("bytes allocated"),
  INGEST_ALLOC("bytes allocated/point");

  private final String unit;

  Metric(String unit) {
    this.unit = unit;
  }

  public String unit() {
    return unit;
  }

  /** Returns whether this is one of the seven figures on which systems are compared. */
  public boolean isHeadline() {
    return compareTo(RPC) <= 0;
  }

  /** Returns how many times better one value is than another; below 1 it is worse. */
  public double advantage(double value, double other) {
    return this == INGEST ? value / other : other / value;
  }
}
