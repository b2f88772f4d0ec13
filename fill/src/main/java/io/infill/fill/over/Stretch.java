package io.infill.fill.over;

import io.infill.fill.run.Context;
import io.infill.fill.run.Spool;
import io.infill.fill.vector.Chunk;
import java.util.Arrays;

/** Some whole partitions, in a spool. Rows are numbered from the start of the input. */
final class Stretch {
  private final Spool chunks;

  /** The number of each chunk's first row, and then of the row after the last. */
  private long[] starts = new long[4];

  Stretch(Context context) {
    chunks = new Spool(context);
  }

  int chunkCount() {
    return chunks.size();
  }

  long start(int chunk) {
    return starts[chunk];
  }

  long end() {
    return starts[chunks.size()];
  }

  Chunk chunk(int index) {
    return chunks.get(index);
  }

  void add(Chunk rows) {
    long end = end() + rows.size();
    chunks.add(rows);
    starts = chunks.size() == starts.length ? Arrays.copyOf(starts, 2 * starts.length) : starts;
    starts[chunks.size()] = end;
  }

  /** Forgets the rows; the numbering goes on. */
  void clear() {
    starts[0] = end();
    chunks.clear();
  }

  /** Reads rows by their numbers, and keeps the chunk that it last needed. */
  final class Reader {
    private Chunk chunk = Chunk.ONE_ROW;
    private long from;
    private long to;

    /** Takes a row's chunk in hand, and returns the row's index in it. */
    int seek(long row) {
      if (row < from || row >= to) {
        int found = Arrays.binarySearch(starts, 0, chunks.size(), row);
        int index = found >= 0 ? found : -found - 2;
        chunk = chunks.get(index);
        from = starts[index];
        to = starts[index + 1];
      }
      return (int) (row - from);
    }

    Chunk chunk() {
      return chunk;
    }

    long bits(int column, long row) {
      int index = seek(row);
      return chunk.column(column).bits(index);
    }
  }
}
