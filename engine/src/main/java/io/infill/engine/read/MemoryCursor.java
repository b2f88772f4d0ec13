package io.infill.engine.read;

import io.infill.engine.mem.MemoryRun;
import io.infill.tsfile.Points;
import io.infill.tsfile.Statistics;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A cursor over a run in memory, which it hands out in blocks as if they were pages. */
final class MemoryCursor extends Cursor {
  private static final int BLOCK = 1024;

  private final MemoryRun run;
  private int from;
  private int to;

  MemoryCursor(MemoryRun run, long rank, long horizon, Buffers buffers) {
    super(rank, horizon, buffers);
    this.run = run;
  }

  @Override
  boolean seekUnit(long key) {
    long time = buffers.key(key);
    int at = run.floor(time);
    if (!buffers.descending() && (at < 0 || run.times()[at] < time)) {
      at++;
    }
    if (at < 0 || at >= run.count()) {
      return false;
    }
    from = at - at % BLOCK;
    to = Math.min(from + BLOCK, run.count());
    setUnit(run.times()[from], run.times()[to - 1], buffers.key(run.times()[at]));
    return true;
  }

  @Override
  void refine() {
    Points block = buffers.takeIfDecoded(run, from);
    if (block == null) {
      block = buffers.take(run, from);
      block.count = to - from;
      block.reserve(buffers.type(), block.count);
      System.arraycopy(run.times(), from, block.times, 0, block.count);
      long[] values = run.values();
      if (values != null) {
        System.arraycopy(values, from, block.values, 0, block.count);
      } else {
        System.arraycopy(Objects.requireNonNull(run.texts()), from, block.texts, 0, block.count);
      }
      buffers.orient(block);
    }
    setPoints(block);
  }

  @Override
  @Nullable Statistics statistics() {
    return null;
  }
}
