package io.infill.engine.read;

import io.infill.engine.store.FileEntry;

/**
 * The one rule for which write wins: of two sources that hold the same series and time, the one of
 * higher rank. From the top: the active memtable, the frozen one, unsequence files newest first,
 * and the sequence files, no two of which hold the same point.
 */
final class Rank {
  private Rank() {}

  /** Ranks a run in memory by its place among them all, counted from the newest. */
  static long ofMemory(int place) {
    return Long.MAX_VALUE - place;
  }

  static long of(FileEntry.Lineage file) {
    return file.late() ? file.newestLog() : 0;
  }
}
