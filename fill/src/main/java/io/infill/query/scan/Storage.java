package io.infill.query.scan;

import io.infill.engine.Series;
import io.infill.fill.Fill;
import io.infill.fill.read.Run;
import io.infill.fill.read.Source;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.time.TimeRanges;
import io.infill.query.run.Context;
import io.infill.query.vector.Vector;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One thread's way to the points of a statement's snapshot. It lasts as long as the statement. */
final class Storage {
  private final Run run;

  Storage(Context context) {
    BooleanSupplier check =
        () -> {
          context.check();
          return false;
        };
    Request unlimited =
        new Request(
            List.of(),
            new Shape.Stored(),
            new Clause.Time(TimeRanges.ALL),
            Fill.none().policies(),
            false,
            0,
            Long.MAX_VALUE,
            context.countsCosts(),
            context.timeout(),
            check);
    Run own =
        new Run(
            context.database(),
            context.snapshot(),
            unlimited,
            Run.defaultReachOf(context.database()));
    run = own;
    context.afterClose(own.snapshot::close);
    if (context.countsCosts()) {
      context.meter(own::cost);
    }
  }

  Source source(Series series) {
    return Source.of(run, series);
  }

  /** Reads ranges that are given as from, to, from, to… */
  static TimeRanges ranges(long[] bounds) {
    return TimeRanges.union(
        IntStream.range(0, bounds.length / 2)
            .mapToObj(i -> TimeRanges.between(bounds[2 * i], bounds[2 * i + 1]))
            .toList());
  }

  Source source(Series series, TimeRanges ranges) {
    return new Source(run, series, ranges, null);
  }

  /** Copies a series' point in [from, to] to a cell, if it has one. */
  void read(@Nullable Series series, long from, long to, Vector out, int row) {
    Source.Point point = series == null ? null : source(series).last(from, to);
    if (point != null && out.isText()) {
      out.setText(row, point.text(), Vector.STORED);
    } else if (point != null) {
      out.set(row, point.bits());
    }
  }
}
