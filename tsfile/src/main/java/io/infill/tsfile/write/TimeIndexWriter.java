package io.infill.tsfile.write;

import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.io.ByteWriter;
import java.util.Arrays;

/** Encodes a {@link TimeIndex} from the runs of each series, given in id order. */
public final class TimeIndexWriter {
  private final ByteWriter entries = new ByteWriter();
  private int entryCount;
  private long runCount;
  private long nextId;
  private long previousStart;

  // The entry that is still open to further series.
  private long[] bounds = new long[0];
  private int firstId;
  private int lastId;

  /** Takes the start and end of each run of a range of ids. */
  void add(int fromId, int toId, long[] runs) {
    if (fromId != lastId + 1 || !Arrays.equals(runs, bounds)) {
      endEntry();
      bounds = runs;
      firstId = fromId;
    }
    lastId = toId;
  }

  ByteWriter finish() {
    endEntry();
    ByteWriter block = new ByteWriter();
    block.putVarint(entryCount);
    block.putVarint(runCount);
    block.putAll(entries);
    return block;
  }

  private void endEntry() {
    if (bounds.length == 0) {
      return;
    }
    entries.putVarint(firstId - nextId);
    entries.putVarint(lastId - firstId);
    entries.putVarint(bounds.length / 2);
    entries.putSignedVarint(bounds[0] - previousStart);
    for (int i = 1; i < bounds.length; i++) {
      entries.putVarint(bounds[i] - bounds[i - 1]);
    }
    entryCount++;
    runCount += bounds.length / 2;
    nextId = lastId + 1L;
    previousStart = bounds[0];
  }
}
