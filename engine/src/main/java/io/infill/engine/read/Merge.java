package io.infill.engine.read;

import io.infill.engine.store.Tombstones;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.PointStream;
import io.infill.tsfile.value.Statistics;
import java.util.Arrays;
import java.util.Objects;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * The live points of one series from many sources, in order, for queries and compaction alike.
 *
 * <p>They come as <em>pieces</em>. The source with the least head goes on until another source or a
 * deletion could matter. If a whole file or page fits in that stretch it is offered unread, as a
 * summary; only where sources really interleave is anything decoded.
 */
public abstract class Merge implements PointStream {
  final Buffers buffers;
  private final Tombstones tombstones;
  private final PriorityQueue<SourceCursor> waiting = new PriorityQueue<>(4, Merge::order);

  /** Everything before this key has been given. */
  private long position;

  private long last;
  private boolean finished = true;
  private @Nullable SourceCursor current;
  private @Nullable Statistics summary;
  private boolean split;
  private int end;

  Merge(Buffers buffers, Tombstones tombstones) {
    this.buffers = buffers;
    this.tombstones = tombstones;
  }

  private static int order(SourceCursor a, SourceCursor b) {
    return a.head != b.head ? Long.compare(a.head, b.head) : Long.compare(b.rank, a.rank);
  }

  /** Returns whether some source has not been {@linkplain #add added} yet. */
  boolean hasUnopened() {
    return false;
  }

  /** Returns a key that no point of such a source comes before. */
  long unopenedKey() {
    throw new IllegalStateException("Every source is open");
  }

  /** Adds the source that {@link #unopenedKey} is of. */
  void openNext() {
    throw new IllegalStateException("Every source is open");
  }

  /** Forgets all sources and starts on the times in [from, to]. */
  final void restart(long from, long to) {
    waiting.forEach(SourceCursor::release);
    waiting.clear();
    if (current != null) {
      current.release();
      current = null;
    }
    summary = null;
    split = false;
    position = Math.min(buffers.key(from), buffers.key(to));
    last = Math.max(buffers.key(from), buffers.key(to));
    finished = from > to;
  }

  final void add(SourceCursor cursor) {
    requeue(cursor, position);
  }

  private void requeue(SourceCursor cursor, long key) {
    if (cursor.advance(key)) {
      waiting.add(cursor);
    }
  }

  private void refine(SourceCursor cursor) {
    if (cursor.refine()) {
      waiting.add(cursor);
    }
  }

  /** Moves to the next piece; false at the end of the range. */
  public final boolean next() {
    leavePiece();
    while (!finished) {
      SourceCursor first = waiting.peek();
      if (hasUnopened() && unopenedKey() <= (first == null ? last : Math.min(last, first.head))) {
        openNext();
      } else if (first == null || first.head > last) {
        finished = true;
      } else if (offer(waiting.remove())) {
        return true;
      }
    }
    return false;
  }

  private void leavePiece() {
    SourceCursor cursor = current;
    if (cursor == null) {
      return;
    }
    current = null;
    if (split) {
      refine(cursor);
    } else {
      long through = summary != null ? cursor.unitEnd : buffers.key(decoded(cursor).times[end - 1]);
      if (through == last) {
        finished = true;
        cursor.release();
      } else {
        position = through + 1;
        requeue(cursor, position);
      }
    }
    summary = null;
    split = false;
  }

  /** Makes the next piece from the first cursor, or else moves that cursor on and returns false. */
  private boolean offer(SourceCursor cursor) {
    if (cursor.head < position) {
      requeue(cursor, position);
      return false;
    }
    long through = Math.min(last, cursor.unitEnd);
    int deleted = firstDeleted(cursor, through);
    if (deleted >= 0) {
      long a = buffers.key(tombstones.start(deleted));
      long b = buffers.key(tombstones.end(deleted));
      if (Math.min(a, b) <= cursor.head) {
        skipThrough(cursor, Math.max(a, b));
        return false;
      }
      through = Math.min(a, b) - 1;
    }
    passOverwritten(cursor, through);
    SourceCursor rival = waiting.peek();
    boolean tied = isTied(cursor);
    if (rival != null) {
      // On a tie this cursor outranks the rest, but that settles only the one key.
      through = Math.min(through, tied ? cursor.head : rival.head - 1);
    }
    if (hasUnopened()) {
      through = Math.min(through, unopenedKey() - 1);
    }
    return cut(cursor, through, tied);
  }

  /**
   * Moves each source that ties with the first cursor past the times that both hold next. Data that
   * was written twice would otherwise come a point at a time.
   */
  private void passOverwritten(SourceCursor winner, long through) {
    PointBuffer kept = winner.points;
    while (kept != null && through > winner.head && isTied(winner)) {
      SourceCursor loser = waiting.remove();
      PointBuffer lost = loser.points;
      if (lost == null) {
        refine(loser);
      } else {
        int differing =
            Arrays.mismatch(
                kept.times, winner.index, kept.count, lost.times, loser.index, lost.count);
        int lastShared = (differing < 0 ? kept.count : winner.index + differing) - 1;
        skipThrough(loser, Math.min(through, buffers.key(kept.times[lastShared])));
      }
    }
  }

  private boolean isTied(SourceCursor cursor) {
    SourceCursor rival = waiting.peek();
    return rival != null && rival.head == cursor.head;
  }

  private boolean cut(SourceCursor cursor, long through, boolean tied) {
    PointBuffer points = cursor.points;
    if (points != null) {
      end = through == cursor.unitEnd ? points.count : cursor.indexOf(points, through + 1);
    } else {
      summary = cursor.whole && through == cursor.unitEnd && !tied ? cursor.statistics() : null;
      if (summary == null) {
        refine(cursor);
        return false;
      }
    }
    current = cursor;
    return true;
  }

  private int firstDeleted(SourceCursor cursor, long through) {
    if (tombstones.count() == 0) {
      return -1;
    }
    return buffers.descending()
        ? tombstones.lastIn(~through, ~cursor.head, cursor.appliedDeletion)
        : tombstones.firstIn(cursor.head, through, cursor.appliedDeletion);
  }

  private void skipThrough(SourceCursor cursor, long key) {
    if (key < last) {
      requeue(cursor, key + 1);
    } else {
      cursor.release();
    }
  }

  /** Moves to the next piece that is points, splitting every summary on the way. */
  @Override
  public final boolean nextPoints() {
    while (next()) {
      if (summary == null) {
        return true;
      }
      split();
    }
    return false;
  }

  /** Returns the statistics of the piece if it is an unread file or page, else null. */
  public final @Nullable Statistics summary() {
    return summary;
  }

  /** Declines a summary: the next pieces are its pages, or its points. */
  public final void split() {
    split = summary != null;
  }

  /** Returns the buffer of a piece that is no summary; read-only, and valid until the next move. */
  @Override
  public final PointBuffer points() {
    return decoded(current());
  }

  /** Returns the index in {@link #points} of the piece's first point. */
  @Override
  public final int start() {
    return current().index;
  }

  /** Returns the index after its last. */
  @Override
  public final int end() {
    return end;
  }

  final SourceCursor current() {
    return Objects.requireNonNull(current, "There is no piece");
  }

  private static PointBuffer decoded(SourceCursor cursor) {
    return Objects.requireNonNull(cursor.points, "The piece is a summary");
  }
}
