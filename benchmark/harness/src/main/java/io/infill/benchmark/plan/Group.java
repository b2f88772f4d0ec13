package io.infill.benchmark.plan;

/** The states that share a kind of data. Its label runs them all. */
public enum Group implements Labelled {
  FLEET,
  PLANT,
  IMPORT,
  ESTIMATE
}
