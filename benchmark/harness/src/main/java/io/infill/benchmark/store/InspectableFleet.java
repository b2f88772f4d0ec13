package io.infill.benchmark.store;

import java.util.OptionalLong;

/** A fleet's store that can count its work, and be opened again. */
public interface InspectableFleet extends FleetStore {
  /** Opens the store after it was closed, with so much memory or else its default. */
  void reopen(OptionalLong memory);

  /** Fills one series that is found by its path, and keeps nothing of it. */
  double linear(int series, long time);

  /** Returns how many files one linear fill unpacks. */
  long filesUnpacked(int series, long time);

  /** Returns the bytes that flushes and compactions have written since the store was opened. */
  long bytesWritten();

  /** Creates a series on a new device, and flushes. */
  void addSeries();
}
