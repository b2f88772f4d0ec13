package io.infill.engine.read;

import io.infill.engine.mem.MemoryPoints;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.Statistics;
import org.jspecify.annotations.Nullable;

/** A cursor over points in memory, which it hands out in blocks as if they were pages. */
final class MemoryCursor extends SourceCursor {
  private static final int BLOCK = 1024;

  private final MemoryPoints source;
  private int from;
  private int to;

  MemoryCursor(MemoryPoints source, long rank, long appliedDeletion, Buffers buffers) {
    super(rank, appliedDeletion, buffers);
    this.source = source;
  }

  @Override
  boolean seekUnit(long key) {
    long time = buffers.key(key);
    int at = source.floor(time);
    if (!buffers.descending() && (at < 0 || source.time(at) < time)) {
      at++;
    }
    if (at < 0 || at >= source.count()) {
      return false;
    }
    from = at - at % BLOCK;
    to = Math.min(from + BLOCK, source.count());
    setUnit(source.time(from), source.time(to - 1), buffers.key(source.time(at)));
    return true;
  }

  @Override
  boolean refine() {
    PointBuffer block = buffers.takeIfDecoded(source, from);
    if (block == null) {
      block = buffers.take(source, from);
      block.reserve(buffers.type(), to - from);
      source.copy(from, to, block);
      buffers.orient(block);
    }
    // Rows may lack this series' values, so the points may end before the block does.
    long blockEnd = unitEnd;
    if (block.count > 0 && buffers.key(block.times[block.count - 1]) >= head) {
      unitEnd = buffers.key(block.times[block.count - 1]);
      return setPoints(block);
    }
    buffers.giveBack(block);
    return blockEnd != Long.MAX_VALUE && seekUnit(blockEnd + 1);
  }

  @Override
  int largestBlock() {
    return 0;
  }

  @Override
  @Nullable Statistics statistics() {
    return null;
  }
}
