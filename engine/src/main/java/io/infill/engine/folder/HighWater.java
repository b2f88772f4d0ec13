package io.infill.engine.folder;

import io.infill.engine.DataType;
import io.infill.engine.collect.IdMap;
import io.infill.engine.mem.SortedPoints;
import io.infill.engine.read.RunIndex;
import io.infill.engine.schema.Catalog;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSet;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.value.Bundle;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides which points of a flush are late. Each series has a <em>mark</em>, a time that nothing in
 * its files is later than. What is later goes to the sequence store and the rest to the unsequence
 * store. So no two sequence files hold the same point, and a point in an unsequence file is newer
 * than its twin in a sequence file.
 *
 * <p>One row from a wrong clock would make every row late for years. So where a mark lies in the
 * far future, the empty stretch between the present and the stray points is not late either.
 */
final class HighWater {
  /** A series' points, parted. */
  record Split(SortedPoints late, SortedPoints sequence, int sequenceStart, int lateEnd) {}

  /** The marks of 64 neighbouring ids, so that memory follows the ids in use, not the highest. */
  private static final class Block {
    final long[] times = new long[Long.SIZE];
    long known;

    boolean has(int id) {
      return (known & (1L << (id % Long.SIZE))) != 0;
    }

    void raise(int id, long time) {
      int at = id % Long.SIZE;
      times[at] = has(id) ? Math.max(times[at], time) : time;
      known |= 1L << at;
    }
  }

  private IdMap<Block> blocks = IdMap.empty();
  private int blockCount;
  private int blocksAtSweep;

  // The runs that a stray mark last needed, in the flush under way.
  private @Nullable RunIndex runs;

  /**
   * Parts the points of a series, and raises its mark. The late ones are those of {@code late}
   * before {@code lateEnd}, and the others those of {@code sequence} from its start on.
   *
   * @param files they hold all that was flushed before, or else {@code farFuture} is the last time
   */
  Split split(int id, SortedPoints points, FileSet files, long farFuture) {
    Block block = blockOf(id, files);
    long mark = block.times[id % Long.SIZE];
    int lateCount = block.has(id) && points.time(0) <= mark ? points.floor(mark) + 1 : 0;
    block.raise(id, points.lastTime());
    if (lateCount > 0 && mark > farFuture) {
      return splitAroundStrays(points, runsOf(id, files), mark, farFuture);
    }
    return new Split(points, points, lateCount, lateCount);
  }

  private static Split splitAroundStrays(
      SortedPoints points, RunIndex runs, long mark, long farFuture) {
    int last = runs.floor(farFuture);
    long present = last < 0 ? Long.MIN_VALUE : Math.max(runs.end(last), runs.earlierReach(last));
    long strays = last + 1 < runs.count() ? Math.min(mark, runs.start(last + 1)) : mark;
    SortedPoints late = mark == Long.MAX_VALUE ? points : points.without(mark + 1, Long.MAX_VALUE);
    SortedPoints sequence =
        points.without(Long.MIN_VALUE, Math.min(present, mark)).without(strays, mark);
    late = present < strays ? late.without(present + 1, strays - 1) : late;
    return new Split(late, sequence, 0, late.count());
  }

  private RunIndex runsOf(int id, FileSet files) {
    if (runs == null || !runs.isOf(files, files.bandOf(id))) {
      runs = new RunIndex(files, files.bandOf(id));
    }
    return runs;
  }

  /** Forgets the marks of dropped series, whenever the marks have grown by a quarter. */
  void endFlush(Catalog catalog) {
    runs = null;
    if (blockCount <= blocksAtSweep + blocksAtSweep / 4) {
      return;
    }
    DataType[] types = new DataType[Bundle.LANES];
    for (IdMap.Entry<Block> entry : blocks.entries()) {
      int first = Bundle.of(entry.id() * Long.SIZE);
      if (IntStream.range(first, first + Long.SIZE / Bundle.LANES)
          .allMatch(bundle -> catalog.types(bundle, types) == 0)) {
        blocks = blocks.with(entry.id(), null);
        blockCount--;
      }
    }
    blocksAtSweep = blockCount;
  }

  /** Marks start from the files' time indexes, which may put them too high; that is safe. */
  private Block blockOf(int id, FileSet files) {
    Block block = blocks.get(id / Long.SIZE);
    if (block == null) {
      block = new Block();
      int first = id - id % Long.SIZE;
      for (DataFile file : files.files()) {
        if (file.lastId() >= first) {
          cover(block, first, first + (Long.SIZE - 1), file.index());
        }
      }
      blocks = blocks.with(id / Long.SIZE, block);
      blockCount++;
    }
    return block;
  }

  private static void cover(Block block, int first, int last, TimeIndex index) {
    for (int entry = index.ceiling(first);
        entry < index.entryCount() && index.firstId(entry) <= last;
        entry++) {
      long end = index.runEnd(entry, index.runCount(entry) - 1);
      for (long id = Math.max(first, index.firstId(entry));
          id <= Math.min(last, index.lastId(entry));
          id++) {
        block.raise((int) id, end);
      }
    }
  }
}
