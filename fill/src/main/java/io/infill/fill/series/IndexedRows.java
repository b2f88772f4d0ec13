package io.infill.fill.series;

import io.infill.fill.Batch;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Request;
import io.infill.fill.time.IndexSpan;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rows that are known before anything is read: instants, grid times and windows. */
final class IndexedRows implements Batches {
  private final Iterator<IndexSpan> spans;
  private final LongUnaryOperator timeOf;
  private final Outputs outputs;
  private final int direction;
  private final long[] indexes;
  private final long[] times;
  private long index;
  private long left;

  /** The spans are in the order of the output. If {@code keyed}, feeds go by index, not time. */
  IndexedRows(
      Request query,
      PointReader run,
      List<IndexSpan> spans,
      LongUnaryOperator timeOf,
      boolean keyed,
      Outputs outputs) {
    this.spans = spans.iterator();
    this.timeOf = timeOf;
    this.outputs = outputs;
    direction = query.descending() ? -1 : 1;
    long rows = 0;
    for (IndexSpan span : spans) {
      rows += span.last() - span.first() + 1;
    }
    times = new long[(int) Math.min(rows, run.batchRows)];
    indexes = keyed ? new long[times.length] : times;
  }

  @Override
  public @Nullable Batch next() {
    Batch rest = outputs.rest();
    if (rest != null) {
      return rest;
    }
    int count = 0;
    while (count < times.length && (left > 0 || spans.hasNext())) {
      if (left == 0) {
        IndexSpan span = spans.next();
        index = direction < 0 ? span.last() : span.first();
        left = span.last() - span.first() + 1;
      }
      int rows = (int) Math.min(left, times.length - count);
      label(count, count + rows);
      count += rows;
      left -= rows;
    }
    return count == 0 ? null : outputs.fill(indexes, times, count);
  }

  private void label(int from, int to) {
    long next = index;
    for (int row = from; row < to; row++) {
      indexes[row] = next;
      times[row] = timeOf.applyAsLong(next);
      next += direction;
    }
    index = next;
  }
}
