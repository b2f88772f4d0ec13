package io.infill.benchmark.suite;

import java.util.concurrent.Callable;

/** Lets the suites set their fields in constructors, which JMH allows no checked exception. */
final class Unchecked {
  private Unchecked() {}

  static <T> T get(Callable<T> step) {
    try {
      return step.call();
    } catch (Exception e) {
      throw new IllegalStateException("Setting up failed: " + e, e);
    }
  }
}
