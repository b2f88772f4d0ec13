package io.infill.fill.gaps;

import io.infill.engine.DataType;
import io.infill.fill.Cells;
import io.infill.fill.expr.Literal;
import io.infill.fill.ops.Feed;
import io.infill.fill.ops.FillLane;
import io.infill.fill.ops.GapFiller;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointReader;
import io.infill.fill.request.Fronts;
import io.infill.fill.run.Context;
import io.infill.fill.run.Spool;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link NullFill} at work. A chunk that ends in nulls waits, in a spool, until the next value of
 * each column has come or its group has ended. So a gap of any length fits the budget.
 */
final class Filling implements Chunks {
  private final NullFill plan;
  private final Chunks source;
  private final List<Filler> fillers;
  private final Spool waiting;
  private final @Nullable PointReader storage;

  /** For each chunk that waits, the value after it in each column. */
  private final Deque<Neighbour[]> following = new ArrayDeque<>();

  private final Edge arriving = new Edge();
  private final Edge leaving = new Edge();
  private boolean ended;

  Filling(Context context, NullFill plan, BitSet needed, Chunks source) {
    this.plan = plan;
    this.source = source;
    List<DataType> types = plan.types();
    fillers =
        plan.targets().stream()
            .filter(target -> needed.get(target.column()))
            .map(target -> new Filler(target, types.get(target.column())))
            .toList();
    waiting = new Spool(context);
    storage =
        plan.targets().stream().anyMatch(it -> it.off() != null) ? new PointReader(context) : null;
  }

  @Override
  public @Nullable Chunk next() {
    while (following.isEmpty() || !isReady(following.getFirst())) {
      Chunk rows = ended ? null : source.next();
      if (rows == null) {
        ended = true;
        break;
      }
      Neighbour[] after = arrive(rows);
      if (following.isEmpty() && isReady(after)) {
        return fill(rows, after);
      }
      following.add(after);
      waiting.add(rows);
    }
    Chunk rows = waiting.poll();
    return rows == null ? null : fill(rows, following.remove());
  }

  private static boolean isReady(Neighbour[] after) {
    for (Neighbour each : after) {
      if (each.awaited) {
        return false;
      }
    }
    return true;
  }

  private Vector[] keysOf(Chunk rows) {
    Vector[] keys = new Vector[plan.groups().size()];
    Arrays.setAll(keys, i -> rows.column(plan.groups().get(i)));
    return keys;
  }

  private Vector timesOf(Chunk rows) {
    return plan.time() == NullFill.NO_TIME ? Literal.FALSE.value() : rows.column(plan.time());
  }

  /** Settles what earlier chunks wait for, and returns what this one waits for. */
  private Neighbour[] arrive(Chunk rows) {
    Vector[] keys = keysOf(rows);
    int end = arriving.continuesIn(keys, rows.size()) ? KeyTable.runEnd(keys, 0, rows.size()) : 0;
    Vector times = timesOf(rows);
    Neighbour[] after = new Neighbour[fillers.size()];
    for (int i = 0; i < after.length; i++) {
      Filler filler = fillers.get(i);
      Vector values = rows.column(filler.column);
      for (int row = 0; filler.next.awaited && row < end; row++) {
        filler.next.take(values, times, row);
      }
      filler.next.awaited &= end == rows.size();
      int last = rows.size() - 1;
      if (!filler.next.awaited) {
        filler.next = new Neighbour();
        if (filler.nextColumn >= 0) {
          filler.next.take(
              rows.column(filler.nextColumn), rows.column(filler.nextColumn + 1), last);
        } else {
          filler.next.awaited = filler.looksAhead && (values.isNull(last) || times.isNull(last));
        }
      }
      after[i] = filler.next;
    }
    return after;
  }

  private Chunk fill(Chunk rows, Neighbour[] after) {
    Vector[] keys = keysOf(rows);
    Vector times = timesOf(rows);
    Vector[] columns = rows.columns();
    boolean continues = leaving.continuesIn(keys, rows.size());
    for (int i = 0; i < after.length; i++) {
      Filler filler = fillers.get(i);
      Vector values = columns[filler.column];
      Vector out = Vector.allocate(values.type(), rows.size());
      out.set(0, values, 0, rows.size());
      for (int from = 0, to; from < rows.size(); from = to) {
        to = KeyTable.runEnd(keys, from, rows.size());
        filler.previous = continues && from == 0 ? filler.previous : new Neighbour();
        if (filler.off != null && storage != null && !(continues && from == 0)) {
          filler.known.barrier = filler.off.of(storage, keys, from);
        }
        filler.fill(out, times, from, to, to == rows.size() ? after[i] : new Neighbour());
      }
      columns[filler.column] = out;
    }
    return new Chunk(rows.size(), columns);
  }

  /** A value outside the rows in hand, if there is one. */
  private static final class Neighbour {
    boolean awaited;
    @Nullable Vector value;
    long time;

    boolean take(Vector values, Vector times, int row) {
      boolean exists = !values.isNull(row) && !times.isNull(row);
      if (exists) {
        value = values.cell(row);
        time = times.bits(row);
        awaited = false;
      }
      return exists;
    }
  }

  /** Fills one column. It is the feed of its own gap filler; the keys are the rows' numbers. */
  private final class Filler extends Feed {
    final int column;
    final int nextColumn;
    final boolean looksAhead;
    final @Nullable Barriers off;
    Neighbour previous = new Neighbour();
    Neighbour next = new Neighbour();
    private final GapFiller operator = new GapFiller(this);
    private final Cells cells;
    private long[] keys = {};
    private long[] keyTimes = {};

    Filler(FillTarget target, DataType type) {
      super(new Known(List.of(type), true, plan.descending()));
      Policy policy = target.policy();
      column = target.column();
      nextColumn = target.next();
      off = target.off();
      looksAhead = (plan.descending() ? policy.reachBefore(-1) : policy.searchAfter(-1)) != 0;
      FillLane lane = FillLane.of(0, type, policy);
      cells = lane.cells();
      operator.add(lane);
    }

    /** Fills the rows in [from, to), which are of one group. */
    void fill(Vector values, Vector times, int from, int to, Neighbour after) {
      keys = keys.length < to - from ? new long[to - from] : keys;
      keyTimes = keyTimes.length < keys.length ? new long[keys.length] : keyTimes;
      int gaps = 0;
      for (int row = from; row < to; row++) {
        if (values.isNull(row) && !times.isNull(row)) {
          keys[gaps] = row ^ known.flip;
          keyTimes[gaps++] = times.bits(row);
        }
      }
      if (gaps > 0) {
        load(values, times, from, to, after);
        operator.fill(keys, keyTimes, gaps);
      }
      int last = to - 1;
      while (last >= from && !previous.take(values, times, last)) {
        last--;
      }
      for (int gap = 0; gap < gaps; gap++) {
        values.set((int) (keys[gap] ^ known.flip), Fronts.inner(cells), gap);
      }
    }

    private void load(Vector values, Vector times, int from, int to, Neighbour after) {
      known.dropFrom(0);
      if (previous.value != null) {
        add(-1, previous.time, previous.value, 0);
      }
      for (int row = from; row < to; row++) {
        if (!values.isNull(row) && !times.isNull(row)) {
          add(row, times.bits(row), values, row);
        }
      }
      if (after.value != null) {
        add(to, after.time, after.value, 0);
      }
    }

    private void add(int number, long time, Vector values, int row) {
      int entry = known.add(number ^ known.flip, time);
      if (values.isText()) {
        known.texts[0][entry] = values.text(row);
      } else {
        known.values[0][entry] = values.bits(row);
      }
    }

    @Override
    public int cover(long[] wanted, int from, int to) {
      return to;
    }

    @Override
    protected boolean extend() {
      return false;
    }
  }
}
