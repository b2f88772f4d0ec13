package io.infill.fill.over;

import io.infill.fill.expr.Literal;
import io.infill.fill.expr.SortKey;
import io.infill.fill.vector.Ordering;
import io.infill.fill.vector.Vector;
import java.util.List;

/**
 * Finds the first row of each row's frame, or the row after its last. Rows are asked for in order.
 */
final class FrameEnd {
  private final Frame.Unit unit;
  private final Frame.Bound bound;
  private final boolean isEnd;
  private final Ordering.Key key;
  private final Vector offset;
  private final Stretch.Reader current;
  private final Stretch.Reader candidate;
  private long from;
  private long to;
  private long position;

  /** The numbers of the groups of peers are in a column, and the first sort key in the next. */
  FrameEnd(
      Frame.Unit unit,
      Frame.Bound bound,
      boolean isEnd,
      List<SortKey> order,
      Stretch stretch,
      int peers) {
    this.unit = unit;
    this.bound = bound;
    this.isEnd = isEnd;
    Vector given = bound.offset();
    offset = given == null ? Literal.FALSE.value() : given;
    key =
        unit == Frame.Unit.RANGE && given != null
            ? new Ordering.Key(peers + 1, order.get(0).descending(), order.get(0).nullsFirst())
            : new Ordering.Key(peers, false, false);
    current = stretch.new Reader();
    candidate = stretch.new Reader();
  }

  void start(long first, long end) {
    from = position = first;
    to = end;
  }

  long of(long row) {
    if (bound.unbounded()) {
      return isEnd ? to : from;
    } else if (unit == Frame.Unit.ROWS) {
      long rows = Math.max(-to, Math.min(to, offset.bits(0)));
      return Math.max(from, Math.min(to, row + rows + (isEnd ? 1 : 0)));
    }
    int index = current.seek(row);
    Vector own = current.chunk().column(key.column());
    while (position < to && sideOfTarget(own, index) < (isEnd ? 1 : 0)) {
      position++;
    }
    return position;
  }

  /** Orders the row at the position against a row's key plus the offset. */
  private int sideOfTarget(Vector own, int row) {
    int index = candidate.seek(position);
    Vector other = candidate.chunk().column(key.column());
    if (own.isNull(row) || other.isNull(index)) {
      return key.compare(other, index, own, row);
    }
    int direction = key.descending() ? -1 : 1;
    if (own.isReal() || offset.isReal()) {
      return direction
          * Double.compare(
              other.real(index) + 0.0, own.real(row) + direction * offset.real(0) + 0.0);
    }
    long step = direction * offset.bits(0);
    long target = own.bits(row) + step;
    boolean overflows = step < 0 != target < own.bits(row);
    return direction * (overflows ? -Long.signum(step) : Long.compare(other.bits(index), target));
  }
}
