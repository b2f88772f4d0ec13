package io.infill.fill.window;

import io.infill.fill.Aggregate;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Measure;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Computes some aggregates of one series over spans of time, mostly moving forward. */
public interface Fold {
  /** Returns the fold for aggregates of one family, over a grid or else over one span. */
  static Fold of(
      PointSource source,
      Measure family,
      List<Aggregate> aggregates,
      @Nullable WindowGrid grid,
      int columns) {
    if (family.kind() == Aggregate.CIRCULAR_AVG) {
      return new CircularFold(source, aggregates.size(), family.modulus());
    } else if (family.kind() == Aggregate.COVERAGE) {
      return new CoverageFold(source, aggregates.size());
    } else if (family.kind() != Aggregate.COUNT) {
      return new AreaFold(source, aggregates, family);
    }
    StatisticsFold fold = new StatisticsFold(source, aggregates, grid == null);
    return grid != null && grid.overlap() > 1 && grid.overlap() <= SlidingFold.MOST_PANES / columns
        ? new SlidingFold(fold, grid)
        : fold;
  }

  /** Announces that the next spans lie in [from, to], and start by {@code lastFrom}. */
  void open(long from, long lastFrom, long to);

  /**
   * Computes the ticks [from, to], and returns whether they have a result. On a continuous line the
   * span is one tick longer: on the left if it is left-open, else on the right.
   */
  boolean compute(long from, long to, boolean leftOpen);

  /** Writes the results of the last span to an entry, one column for each aggregate. */
  void write(Known known, int entry);

  /** After a span without a result, returns a tick before which no later span has anything. */
  OptionalLong nextContent(long from);

  /** Returns a tick in [from, to] after which that range has nothing, unless it has nothing. */
  OptionalLong lastContent(long from, long to);

  /** Lets go of buffers; {@link #open} comes next. */
  void release();
}
