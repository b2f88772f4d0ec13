package io.infill.engine.mem;

import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;

/** Unflushed points of one series, at numbered places in ascending time. A place may be empty. */
public interface MemoryPoints {
  /** Returns how many places there are. */
  int count();

  long time(int place);

  /** Returns the last place at or before a time, or -1. */
  int floor(long time);

  /**
   * Finds the latest point at or before a time. If {@code wantNext} is set and no point lies
   * exactly at the time, it also finds the earliest point after it.
   */
  void lookup(long time, boolean wantNext, Neighbours out);

  /** Replaces a buffer's points, for which it must have room, with those in [from, to). */
  void copy(int from, int to, PointBuffer into);
}
