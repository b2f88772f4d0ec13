package io.infill.benchmark.store;

/**
 * A system that estimates the first sensor of a year. An implementation has a public constructor
 * that stores a Year in the folder of a Path.
 */
public interface Estimator {
  double at(int minute);

  /** Gives the value of every minute. */
  void all(double[] values);
}
