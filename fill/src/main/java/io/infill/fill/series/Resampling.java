package io.infill.fill.series;

import static io.infill.fill.error.Refusals.invalid;
import static java.lang.Long.MAX_VALUE;
import static java.lang.Long.MIN_VALUE;

import io.infill.fill.Batch;
import io.infill.fill.Fill;
import io.infill.fill.Interpolation.Align;
import io.infill.fill.Step;
import io.infill.fill.ops.Feed;
import io.infill.fill.read.InstantFeed;
import io.infill.fill.read.PointFeed;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.series.Outputs.Group;
import io.infill.fill.time.Grid;
import io.infill.fill.time.IndexSpan;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans an {@link Interpolation}: a fill at the times of a grid, with its own rules at the edges.
 */
final class Resampling {
  private final Request query;
  private final PointReader run;
  private final Shape.Interpolated rules;
  private final TimeRanges ranges;
  private final @Nullable Clause onValues;
  private final Range hull;
  private final List<ResampledColumn> columns = new ArrayList<>();

  private Resampling(
      Request query, PointReader run, Shape.Interpolated rules, List<PointSource> sources) {
    this.query = query;
    this.run = run;
    this.rules = rules;
    ranges = sources.get(0).ranges();
    onValues = sources.get(0).onValues();
    Range head = ranges.get(0);
    Range tail = ranges.get(ranges.size() - 1);
    hull = new Range(head.from(), tail.to(), head.start(), tail.end());
    for (int i = 0; i < sources.size(); i++) {
      columns.add(new ResampledColumn(query.columns().get(i), sources.get(i), rules, hull));
    }
  }

  static Batches plan(
      Request query, PointReader run, Shape.Interpolated rules, List<PointSource> sources) {
    if (!query.fill().isNone() || query.columns().stream().anyMatch(each -> each.fill() != null)) {
      throw invalid("A query takes an interpolation or a fill, but not both");
    }
    Period period = new Period(rules.count(), rules.unit(), rules.zone(), run.precision);
    Step step = period.step();
    if (sources.isEmpty() || sources.get(0).ranges().size() == 0) {
      return () -> null;
    }
    return new Resampling(query, run, rules, sources).operator(period, step);
  }

  private Batches operator(Period period, Step step) {
    long earliest = columns.stream().mapToLong(ResampledColumn::firstInside).min().orElseThrow();
    long latest = columns.stream().mapToLong(ResampledColumn::lastInside).max().orElseThrow();
    boolean hasPoints = earliest <= latest;
    boolean openStart = hull.from() == MIN_VALUE;
    boolean openEnd = hull.to() == MAX_VALUE;
    if (!hasPoints && (openStart || openEnd)) {
      return () -> null;
    }
    boolean fromFirst = openStart || (hasPoints && rules.align() == Align.FIRST_VALUE_TIME);
    long start = fromFirst ? earliest : hull.start();
    long origin =
        switch (rules.align()) {
          case CALENDAR -> period.base(start);
          case START_TIME, FIRST_VALUE_TIME -> start;
          case END_TIME -> openEnd ? latest : hull.end();
        };
    Grid grid = new Grid(origin, step, rules.zone(), run.precision);
    long from = Math.max(start, hull.from());
    columns.forEach(column -> column.place(grid, from));
    long to =
        openEnd
            ? columns.stream().mapToLong(ResampledColumn::lastValued).max().orElseThrow()
            : hull.to();
    return rows(grid, TimeRanges.between(from, to));
  }

  private Batches rows(Grid grid, TimeRanges extent) {
    TimeRanges kept = TimeRanges.union(columns.stream().map(ResampledColumn::kept).toList());
    List<IndexSpan> spans =
        TimeRanges.intersection(List.of(kept, ranges, extent)).list().stream()
            .map(range -> grid.span(range.from(), range.to()))
            .toList();
    List<IndexSpan> shown = Shown.of(spans, query, run, "instants");
    Outputs outputs =
        new Outputs(
            columns.stream().map(ResampledColumn::output).toList(),
            this::feed,
            () -> new Estimation(run, onValues, null));
    Batches inner = new IndexedRows(query, run, shown, grid::time, false, outputs);
    return () -> {
      Batch batch = inner.next();
      for (int i = 0; batch != null && i < columns.size(); i++) {
        columns.get(i).writeEdges(batch, batch.column(i));
      }
      return batch;
    };
  }

  private Feed feed(Group group) {
    PointSource source = new PointSource(run, group.select().series(), TimeRanges.ALL, onValues);
    if (onValues == null && ranges.size() == 1) {
      // What this finds outside the range, when it should not, the edges overwrite.
      long after = group.policy().reachAfter(Fill.UNBOUNDED);
      return new InstantFeed(source, query.descending(), Fill.UNBOUNDED, after, !run.frugal);
    }
    long reach = rules.outer() ? Fill.UNBOUNDED : 0;
    return new PointFeed(source, ranges, query.descending(), reach, reach);
  }
}
