package io.infill.benchmark.plan;

/** What can be asked for on the command line, in the order in which it runs. */
public enum Workload implements Labelled {
  INGEST,
  PREVIOUS,
  LINEAR,
  ASOF,
  WINDOWS,
  FILES,
  P99,
  RPC,
  /** Comes last, as it may replace the store. */
  SIZE
}
