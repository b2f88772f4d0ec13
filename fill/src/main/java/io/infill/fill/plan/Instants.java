package io.infill.fill.plan;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Step;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bindings;
import io.infill.fill.expr.Call;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Members;
import io.infill.fill.request.Shape;
import io.infill.fill.time.Grid;
import io.infill.fill.vector.Vector;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The times of the rows of a fill at instants, which may depend on parameters. */
public sealed interface Instants {
  Shape shape(Bindings run);

  /** Those of {@code time = T} or {@code time IN (…)}. */
  record AtListed(TimeBounds test) implements Instants {
    /** Returns null unless a condition is such a test. */
    public static @Nullable AtListed of(TimeBounds bounds) {
      List<Expr> args = bounds.condition().args();
      boolean lists =
          (bounds.condition().isCall("=") || bounds.condition().isCall("IN"))
              && args.get(0).isSlot(bounds.time())
              && (args.size() == 1 || args.get(1).reads().isEmpty());
      return lists ? new AtListed(bounds) : null;
    }

    @Override
    public Shape shape(Bindings run) {
      Expr bound = run.bind(test.condition());
      if (bound instanceof Call call && call.detail() instanceof Members members) {
        return new Shape.At(Arrays.stream(members.integers()).distinct().toArray());
      }
      Vector time = Literal.valueOf(bound.args().get(1), "An instant");
      long ticks = time.isNull(0) ? 0 : time.isReal() ? (long) time.real(0) : time.bits(0);
      if (time.isNull(0) || Vector.constant(DataType.INT64, ticks).compare(0, time, 0) != 0) {
        throw Refusals.invalid("An instant must be a time, not " + Literal.of(time));
      }
      return new Shape.At(new long[] {ticks});
    }
  }

  /** Those at a distance, from the first time of a range. */
  record AtEvery(TimeBounds range, Step step, ZoneId zone) implements Instants {
    @Override
    public Shape shape(Bindings run) {
      long[] times = range.exact(run, "EVERY").timeRanges();
      if (!range.requireOrdered(run, "EVERY") || times.length > 2) {
        throw Refusals.invalid(
            "EVERY needs one range with both time bounds, as in time >= A AND time < B");
      }
      return times.length == 0
          ? new Shape.At(times)
          : new Shape.Every(
              new Grid(times[0], step, zone, run.context().precision()), times[0], times[1]);
    }
  }

  /** Those in a range at which a series has a point. */
  record AtTimesOf(Series series, TimeBounds range) implements Instants {
    @Override
    public Shape shape(Bindings run) {
      long[] times = range.exact(run, "TIMES").timeRanges();
      if (times.length > 2) {
        throw Refusals.invalid(
            "TIMES takes one range of time beside it, as in time >= A AND time < B");
      }
      return times.length == 0
          ? new Shape.At(times)
          : new Shape.TimesOf(series, times[0], times[1]);
    }
  }
}
