package io.infill.benchmark.store;

/** The two point fills that are measured. Both look any distance. */
public enum Method {
  PREVIOUS,
  LINEAR
}
