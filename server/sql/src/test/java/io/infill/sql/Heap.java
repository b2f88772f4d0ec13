package io.infill.sql;

/** Measures what is alive. */
final class Heap {
  private Heap() {}

  static long used() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }
}
