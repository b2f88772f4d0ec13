package io.infill.fill.vector;

import io.infill.engine.DataType;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stands on one of some rows, and moves forward. */
public final class RowCursor {
  private final Chunks source;
  private @Nullable Chunk chunk;
  private int row;

  public RowCursor(Chunks source) {
    this.source = source;
  }

  /** Returns whether it stands on a row, reading on if need be. */
  public boolean hasRow() {
    if (chunk == null || row == chunk.size()) {
      chunk = source.next();
      row = 0;
    }
    return chunk != null;
  }

  public Chunk chunk() {
    return Objects.requireNonNull(chunk);
  }

  public int row() {
    return row;
  }

  /** Moves to a later row of the chunk in hand, or to its end. */
  public void moveTo(int later) {
    row = later;
  }

  /** Returns the rows in hand before one, and moves there. */
  public Chunk takeUntil(int end) {
    Chunk taken = chunk().slice(row, end);
    row = end;
    return taken;
  }

  /**
   * Merges rows that are each in an order. Of rows that tie, those of earlier sources come first.
   */
  public static Chunks merge(List<Chunks> sources, List<DataType> types, Ordering order) {
    if (sources.size() == 1) {
      return sources.get(0);
    }
    List<RowCursor> cursors = sources.stream().map(RowCursor::new).toList();
    PriorityQueue<Integer> queue =
        new PriorityQueue<>((a, b) -> compare(cursors, order, a, cursors.get(a).row, b));
    Buffer out = new Buffer(types);
    return Chunks.lazily(
        () -> {
          IntStream.range(0, cursors.size())
              .filter(i -> cursors.get(i).hasRow())
              .forEach(queue::add);
          return () -> {
            while (!queue.isEmpty() && !out.isFull()) {
              takeRun(cursors, order, queue, out);
            }
            return out.size() == 0 ? null : out.take();
          };
        });
  }

  private static void takeRun(
      List<RowCursor> cursors, Ordering order, PriorityQueue<Integer> queue, Buffer out) {
    Integer first = queue.remove();
    Integer rival = queue.peek();
    RowCursor cursor = cursors.get(first);
    int end = cursor.row + 1;
    while (end < cursor.chunk().size()
        && (rival == null || compare(cursors, order, first, end, rival) < 0)) {
      end++;
    }
    out.add(cursor.chunk(), cursor.row, end);
    cursor.row = end;
    if (cursor.hasRow()) {
      queue.add(first);
    }
  }

  private static int compare(List<RowCursor> cursors, Ordering order, int one, int row, int other) {
    RowCursor theirs = cursors.get(other);
    int result = order.compare(cursors.get(one).chunk(), row, theirs.chunk(), theirs.row);
    return result != 0 ? result : Integer.compare(one, other);
  }
}
