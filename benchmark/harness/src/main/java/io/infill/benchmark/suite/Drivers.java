package io.infill.benchmark.suite;

import io.infill.benchmark.plan.Contender;

/** Finds the classes that drive a system, which only that system's class path has. */
final class Drivers {
  private Drivers() {}

  /** Returns the class such as {@code duckdb.DuckDbStore} for the ending "Store". */
  static <T> Class<? extends T> of(Contender system, String ending, Class<T> type)
      throws ClassNotFoundException {
    return named(system.label() + "." + system.title().replace("DB", "Db") + ending, type);
  }

  static <T> Class<? extends T> named(String name, Class<T> type) throws ClassNotFoundException {
    return Class.forName("io.infill.benchmark." + name).asSubclass(type);
  }
}
