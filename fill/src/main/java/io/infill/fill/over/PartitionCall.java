package io.infill.fill.over;

import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.expr.SortKey;
import io.infill.fill.run.Context;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes one call for the rows of each partition, in order. See {@link Windowing} for the
 * columns.
 */
final class PartitionCall {
  /** Writes the result of a row to a cell. */
  @FunctionalInterface
  private interface Writer {
    void write(long row, Vector out, int at);
  }

  private final WindowCall call;
  private final int peers;
  private final int value;
  private final int counts;
  private final FrameEnd start;
  private final FrameEnd end;
  private final Stretch.Reader current;
  private final Stretch.Reader atStart;
  private final Stretch.Reader atEnd;
  private final Stretch.Reader found;
  private final @Nullable SlidingAggregate sliding;
  private final Writer writer;
  private long from;
  private long to;
  private long firstPeers;
  private long countBefore;
  private long countThrough;
  private long position;

  PartitionCall(
      Context context,
      WindowCall call,
      List<SortKey> order,
      Stretch stretch,
      int peers,
      int value) {
    this.call = call;
    this.peers = peers;
    this.value = value;
    counts = value + call.args().size();
    AggregateCall aggregate = call.aggregate();
    boolean framed = call.function() == null || call.function().picks();
    Frame frame =
        framed
            ? call.frame()
            : new Frame(Frame.Unit.RANGE, Frame.Bound.CURRENT, Frame.Bound.CURRENT);
    start = new FrameEnd(frame.unit(), frame.start(), false, order, stretch, peers);
    end = new FrameEnd(frame.unit(), frame.end(), true, order, stretch, peers);
    current = stretch.new Reader();
    atStart = stretch.new Reader();
    atEnd = stretch.new Reader();
    found = stretch.new Reader();
    SlidingAggregate frames =
        aggregate == null ? null : new SlidingAggregate(context, aggregate, stretch, value);
    sliding = frames;
    writer =
        frames == null
            ? writer()
            : (row, out, at) -> frames.write(start.of(row), end.of(row), out, at);
  }

  private Writer writer() {
    return switch (Objects.requireNonNull(call.function())) {
      case ROW_NUMBER -> (row, out, at) -> out.set(at, row - from + 1);
      case RANK -> (row, out, at) -> out.set(at, start.of(row) - from + 1);
      case DENSE_RANK -> (row, out, at) -> out.set(at, current.bits(peers, row) - firstPeers + 1);
      case PERCENT_RANK ->
          (row, out, at) ->
              out.setReal(
                  at, (double) (start.of(row) - from) / (double) Math.max(1, to - from - 1));
      case CUME_DIST ->
          (row, out, at) -> out.setReal(at, (double) (end.of(row) - from) / (double) (to - from));
      case NTILE -> (row, out, at) -> out.set(at, bucket(row - from) + 1);
      case LAG, LEAD -> this::shift;
      case FIRST_VALUE, LAST_VALUE, NTH_VALUE -> this::pick;
    };
  }

  /** Starts on the partition [first, past). */
  void start(long first, long past) {
    from = position = first;
    to = past;
    start.start(first, past);
    end.start(first, past);
    if (sliding != null) {
      sliding.start(first);
    } else if (call.needsPeers()) {
      firstPeers = current.bits(peers, first);
    }
    countBefore = before(current, first);
    countThrough = through(atEnd, past - 1);
  }

  /** Writes the cells [first, past) of a chunk whose first row has a number. */
  void write(long base, int first, int past, Vector out) {
    for (int at = first; at < past; at++) {
      writer.write(base + at, out, at);
    }
  }

  /** The first buckets take one row more each, until the rest is used up. */
  private long bucket(long index) {
    long size = (to - from) / call.count();
    long larger = (to - from) % call.count();
    return index < larger * (size + 1) ? index / (size + 1) : (index - larger) / size;
  }

  /** Returns how many rows count, up to and including one. Under IGNORE NULLS only values do. */
  private long through(Stretch.Reader reader, long row) {
    return call.ignoresNulls() ? reader.bits(counts, row) : row + 1;
  }

  private long before(Stretch.Reader reader, long row) {
    if (!call.ignoresNulls()) {
      return row;
    }
    int index = reader.seek(row);
    return reader.chunk().column(counts).bits(index)
        - (reader.chunk().column(value).isNull(index) ? 0 : 1);
  }

  private void shift(long row, Vector out, int at) {
    long wanted =
        call.function() == WindowFunction.LAG
            ? before(current, row) - call.count() + 1
            : through(current, row) + call.count();
    if (call.count() > 0 && wanted > countBefore && wanted <= countThrough) {
      copyCounted(wanted, out, at);
    } else {
      int index = current.seek(row);
      out.set(at, current.chunk().column(call.count() == 0 ? value : value + 1), index);
    }
  }

  private void pick(long row, Vector out, int at) {
    long first = start.of(row);
    long past = end.of(row);
    if (first < past) {
      long least = before(atStart, first) + 1;
      long most = through(atEnd, past - 1);
      long wanted = call.function() == WindowFunction.LAST_VALUE ? most : least + call.count() - 1;
      if (wanted >= least && wanted <= most) {
        copyCounted(wanted, out, at);
      }
    }
  }

  /** Copies the value of the row that brings the count to a number, which never falls. */
  private void copyCounted(long wanted, Vector out, int at) {
    position = call.ignoresNulls() ? position : wanted - 1;
    while (through(found, position) < wanted) {
      position++;
    }
    int index = found.seek(position);
    out.set(at, found.chunk().column(value), index);
  }
}
