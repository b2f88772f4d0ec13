package io.infill.fill.gaps;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.fill.estimate.Estimator;
import io.infill.fill.estimate.Kin;
import io.infill.fill.estimate.Readings;
import io.infill.fill.estimate.Tracks;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.Operator;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointReader;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import io.infill.fill.vector.KeyTable;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimate and the ends of its band, for a column that no one series holds: an expression, or
 * an aggregate of several devices. For each group that has a gap, it computes the column once more
 * over a wider range, and learns from that.
 */
public final class ComputedEstimates implements GroupLookup.Source {
  /** Computes the column for other times. */
  public interface History {
    /** Returns a group's times and values in ascending order, at least those in [from, to]. */
    Operator rows(Vector[] group, long from, long to);
  }

  private static final int WIDENING = 4;

  private final Context context;
  private final DataType type;
  private final Policy policy;
  private final History history;
  private final @Nullable Barriers off;
  private final long from;
  private final long to;
  private final Memory memory;
  private final Memory blocks;
  private Vector[] group = {};
  private @Nullable Estimator estimator;

  /** All the times that are asked about lie in [from, to]. */
  public ComputedEstimates(
      Context context,
      DataType type,
      Policy policy,
      long from,
      long to,
      History history,
      @Nullable Barriers off) {
    this.off = off;
    this.context = context;
    this.type = type;
    this.policy = policy;
    this.history = history;
    this.from = from;
    this.to = to;
    memory = context.memory("the history of a computed column that is estimated");
    blocks = context.memory(Tracks.USE);
  }

  @Override
  public Vector[] at(Vector[] keys, long[] times) {
    if (estimator == null || !KeyTable.same(keys, 0, group, 0)) {
      release();
      group = keys;
      Readings readings = new Held();
      Tracks cache = new Tracks(context, blocks);
      estimator =
          new Estimator(
              cache,
              cache.track(this, () -> readings),
              Kin.NONE,
              type,
              policy,
              context.precision());
    }
    Vector[] out = new Vector[4];
    Arrays.setAll(out, i -> Vector.allocate(i < 3 ? type : DataType.TEXT, times.length));
    for (int row = 0; row < times.length; row++) {
      if (estimator.estimate(times[row], policy)) {
        out[0].set(row, estimator.value, Vector.FILLED);
        out[3].setText(row, estimator.method().label().getBytes(UTF_8), Vector.STORED);
        if (estimator.hasBand) {
          out[1].set(row, estimator.low);
          out[2].set(row, estimator.high);
        }
      }
    }
    return out;
  }

  /** Reads a range, and further out only the end of a gap that leads out of it. */
  private Known load(long first, long last) {
    Known all = read(first, last, Keep.ALL);
    if (first > Long.MIN_VALUE && (all.size == 0 || all.times[0] > from)) {
      Known before = read(Long.MIN_VALUE, first - 1, Keep.LAST);
      before.add(all.times, all.values[0], all.texts[0], 0, all.size);
      all = before;
    }
    if (last < Long.MAX_VALUE && all.size > 0 && all.times[all.size - 1] < to) {
      Known after = read(last + 1, Long.MAX_VALUE, Keep.FIRST);
      all.add(after.times, after.values[0], after.texts[0], 0, after.size);
    }
    return all;
  }

  private enum Keep {
    ALL,
    FIRST,
    LAST
  }

  private Known read(long first, long last, Keep keep) {
    Known kept = new Known(List.of(type), false, false);
    Operator plan = history.rows(group, first, last);
    Chunks chunks = plan.open(context, plan.all());
    for (Chunk rows = chunks.next(); rows != null; rows = chunks.next()) {
      Vector times = rows.column(0);
      Vector values = rows.column(1);
      for (int row = 0; row < rows.size(); row++) {
        long time = times.bits(row);
        if (times.isNull(row)
            || values.isNull(row)
            || time < first
            || time > last
            || kept.reaches(time)) {
          continue;
        }
        kept.size = keep == Keep.LAST ? 0 : kept.size;
        int entry = kept.add(time, time);
        kept.values[0][entry] = values.bits(row);
        if (keep == Keep.FIRST) {
          return kept;
        }
      }
      if (keep == Keep.ALL) {
        memory.hold(2L * Long.BYTES * kept.times.length);
      }
    }
    return kept;
  }

  @Override
  public void release() {
    estimator = null;
    memory.release();
    blocks.release();
  }

  private final class Held implements Readings {
    private long reach = Estimator.reach(policy, context.precision());
    private Known all = load(Numbers.earlier(from, reach), Numbers.later(to, reach));

    /** How far an estimate reads follows from the step of the rows, which only they tell. */
    private void widen(long first, long last) {
      long before = reach;
      while (reach < Long.MAX_VALUE
          && ((first > Long.MIN_VALUE && first < Numbers.earlier(from, reach))
              || (last < Long.MAX_VALUE && last > Numbers.later(to, reach)))) {
        reach = reach > Long.MAX_VALUE / WIDENING ? Long.MAX_VALUE : WIDENING * reach;
      }
      if (reach != before) {
        boolean isAll = reach == Long.MAX_VALUE;
        all =
            load(
                isAll ? Long.MIN_VALUE : Numbers.earlier(from, reach),
                isAll ? Long.MAX_VALUE : Numbers.later(to, reach));
      }
    }

    @Override
    public DataType type() {
      return type;
    }

    @Override
    public void read(long first, long last, boolean backward, int most, Known into) {
      widen(first, last);
      int start = first == Long.MIN_VALUE ? 0 : all.firstPast(all.times, 0, all.size, first - 1);
      int end = all.firstPast(all.times, start, all.size, last);
      int count = Math.min(most, end - start);
      into.add(all.times, all.values[0], all.texts[0], backward ? end - count : start, count);
      if (backward) {
        into.reverse(into.size - count);
      }
    }

    @Override
    public @Nullable Barrier barrier() {
      return off == null ? null : off.of(new PointReader(context), group, 0);
    }

    @Override
    public boolean isQuickToSearch() {
      return true;
    }
  }
}
