package io.infill.engine.store;

import io.infill.engine.collect.IdMap;
import io.infill.tsfile.TimeIndex;

/**
 * For each series, a time that nothing in its files is later than. A flush puts what is later into
 * the sequence store and the rest into the unsequence store. So no two sequence files hold the same
 * point, and a point in an unsequence file is newer than its twin in a sequence file.
 */
public final class HighWater {
  /** The marks of 64 neighbouring ids, so that memory follows the ids in use, not the highest. */
  private static final class Block {
    final long[] times = new long[Long.SIZE];
    long known;

    boolean has(int series) {
      return (known & (1L << (series % Long.SIZE))) != 0;
    }

    void raise(int series, long time) {
      int at = series % Long.SIZE;
      times[at] = has(series) ? Math.max(times[at], time) : time;
      known |= 1L << at;
    }
  }

  private IdMap<Block> blocks = IdMap.empty();

  public boolean has(int series) {
    Block block = blocks.get(series / Long.SIZE);
    return block != null && block.has(series);
  }

  public long of(int series) {
    return blockOf(series).times[series % Long.SIZE];
  }

  /** Raises the marks of the series below {@code idLimit} to cover a file. */
  public void cover(TimeIndex index, int idLimit) {
    for (int entry = 0; entry < index.entryCount(); entry++) {
      long end = index.runEnd(entry, index.runCount(entry) - 1);
      for (int id = index.firstId(entry); id <= index.lastId(entry) && id < idLimit; id++) {
        blockOf(id).raise(id, end);
      }
    }
  }

  private Block blockOf(int series) {
    Block block = blocks.get(series / Long.SIZE);
    if (block == null) {
      block = new Block();
      blocks = blocks.with(series / Long.SIZE, block);
    }
    return block;
  }
}
