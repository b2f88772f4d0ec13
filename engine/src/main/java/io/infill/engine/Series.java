package io.infill.engine;

/**
 * A handle on one series. Keep it to save the lookup by path; it is safe for many threads and valid
 * until the series is dropped. Only Infill implements this interface.
 */
public interface Series {
  /** Returns the full path, in the spelling of {@link SeriesPath#toString()}. */
  String path();

  /** Returns the path without its last level. */
  String device();

  /** Returns the last level of the path, without quotes. */
  String measurement();

  /** Returns the type of the values. */
  DataType type();
}
