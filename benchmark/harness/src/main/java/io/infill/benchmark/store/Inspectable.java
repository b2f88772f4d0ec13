package io.infill.benchmark.store;

/** A store that can count its work, and be opened again. */
public interface Inspectable extends Store {
  /** Opens the store after it was closed. Its readers from before stay closed. */
  void reopen();

  int files();

  /** Returns how many files one fill unpacks. */
  long filesUnpacked(Method method, int series, long time);

  /** Returns the bytes read from data files since the store was opened. */
  long bytesRead();

  /** Returns the bytes that compaction has written since the store was opened. */
  long bytesCompacted();
}
