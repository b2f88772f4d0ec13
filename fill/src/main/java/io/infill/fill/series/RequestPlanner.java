package io.infill.fill.series;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Aggregate;
import io.infill.fill.Batch;
import io.infill.fill.Fill;
import io.infill.fill.Select;
import io.infill.fill.ops.Barrier;
import io.infill.fill.ops.Feed;
import io.infill.fill.ops.Known;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.InstantFeed;
import io.infill.fill.read.PointFeed;
import io.infill.fill.read.PointReader;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Measure;
import io.infill.fill.request.Policies;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.series.Outputs.Group;
import io.infill.fill.series.Outputs.Output;
import io.infill.fill.time.IndexSpan;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.window.EstimatedFold;
import io.infill.fill.window.Fold;
import io.infill.fill.window.WindowFeed;
import io.infill.fill.window.WindowGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Chooses the rows and the feeds of a query. */
final class RequestPlanner {
  private final Request query;
  private final PointReader run;
  private final TimeRanges ranges;
  private final @Nullable Clause onValues;
  private @Nullable Estimation ofTotals;

  private RequestPlanner(Request query, PointReader run) {
    this.query = query;
    this.run = run;
    ranges = query.condition().ranges();
    onValues = query.condition().onValues();
  }

  static Batches plan(Request query, PointReader run) {
    return new RequestPlanner(query, run).operator();
  }

  private Batches operator() {
    Shape shape = query.shape();
    if (shape instanceof Shape.At at) {
      long[] times = at.times();
      return instants(new IndexSpan(0, times.length - 1), index -> times[(int) index]);
    } else if (shape instanceof Shape.TimesOf clock) {
      return timesOf(clock);
    } else if (shape instanceof Shape.Every every) {
      return instants(every.grid().span(every.from(), every.to()), every.grid()::time);
    } else if (shape instanceof Shape.Windowed windowed) {
      return windows(windowed);
    } else if (shape instanceof Shape.Numbered numbered) {
      return numbered(numbered);
    } else if (shape instanceof Shape.Interpolated grid) {
      return Resampling.plan(query, run, grid, sources());
    }
    return query.isTotals() ? totals() : storedRows();
  }

  private PointSource source(Series series) {
    return new PointSource(run, series, ranges, onValues);
  }

  private List<PointSource> sources() {
    return query.columns().stream().map(select -> source(select.series())).toList();
  }

  private List<Output> outputs(boolean atInstants) {
    return outputs(
        (fill, type) ->
            atInstants
                ? fill.forType(type, true).orWithin(run.defaultReach)
                : fill.forType(type, false));
  }

  private List<Output> outputs(BiFunction<Policies, DataType, Policy> policyOf) {
    List<Output> outputs = new ArrayList<>(query.columns().size());
    for (Selection select : query.columns()) {
      Policies fill = select.fill() == null ? query.fill() : select.fill();
      Policy policy = policyOf.apply(fill, select.valueType());
      // Such a total has made all the estimates that there are to make.
      boolean isSpent = select.isEstimatedTotal() && policy.method() == Policy.Method.ESTIMATE;
      outputs.add(new Output(select.tunedBy(fill), isSpent ? Policy.NONE : policy));
    }
    return outputs;
  }

  private Batches instants(IndexSpan all, LongUnaryOperator timeOf) {
    List<IndexSpan> shown = Shown.of(List.of(all), query, run, "instants");
    if (shown.isEmpty()) {
      return () -> null;
    }
    long first = timeOf.applyAsLong(shown.get(0).first());
    long last = timeOf.applyAsLong(shown.get(0).last());
    Outputs outputs =
        new Outputs(outputs(true), group -> instantFeed(group, first, last), this::ofPoints);
    return new IndexedRows(query, run, shown, timeOf, false, outputs);
  }

  private Batches timesOf(Shape.TimesOf clock) {
    TimeRanges bounds = TimeRanges.between(clock.from(), clock.to());
    Feed times =
        new PointFeed(PointSource.of(run, clock.series()), bounds, query.descending(), 0, 0);
    Outputs outputs =
        new Outputs(
            outputs(true), group -> instantFeed(group, clock.from(), clock.to()), this::ofPoints);
    return new MergedRows(query, run, List.of(times), outputs, null, null);
  }

  private Feed instantFeed(Group group, long first, long last) {
    PointSource source = source(group.select().series());
    long before = group.policy().reachBefore(Fill.UNBOUNDED);
    long after = group.policy().searchAfter(Fill.UNBOUNDED);
    return onValues == null && ranges.isAll()
        ? new InstantFeed(source, query.descending(), before, after, !run.frugal)
        : new PointFeed(source, TimeRanges.between(first, last), query.descending(), before, after);
  }

  private Batches storedRows() {
    List<Output> columns = outputs(false);
    boolean neighbours = columns.stream().anyMatch(each -> each.policy().usesNeighbours());
    // Testing the values once for each row is cheaper than once for each series, but a point that
    // fails must not reach a fill.
    boolean testPoints = neighbours || columns.size() == 1;
    Clause onPoints = testPoints ? onValues : null;
    Clause onRows = testPoints ? null : onValues;
    if (neighbours && !ranges.isAll()) {
      // A neighbour from outside the ranges gives no row.
      onRows = new Clause.Time(ranges);
    }
    Outputs outputs =
        new Outputs(
            columns,
            group ->
                new PointFeed(
                    new PointSource(run, group.select().series(), TimeRanges.ALL, onPoints),
                    ranges,
                    query.descending(),
                    group.policy().reachBefore(0),
                    group.policy().reachAfter(0)),
            this::ofPoints);
    return new MergedRows(query, run, outputs.feeds(), outputs, onRows, null);
  }

  private Batches totals() {
    // One row has no neighbours, so only a constant can fill it.
    List<Output> columns = outputs(false);
    columns.replaceAll(each -> each.isEstimated() ? new Output(each.select(), Policy.NONE) : each);
    Outputs outputs =
        new Outputs(
            columns, group -> new TotalsFeed(fold(group, null), stretch(group)), this::ofPoints);
    List<IndexSpan> shown = Shown.of(List.of(new IndexSpan(0, 0)), query, run, "rows");
    Batches row = new IndexedRows(query, run, shown, index -> 0, true, outputs);
    return () -> {
      Batch batch = row.next();
      return batch == null ? null : new Batch(1, null, batch.columns());
    };
  }

  private Batches windows(Shape.Windowed windows) {
    WindowGrid grid = new WindowGrid(windows, run.precision);
    IndexSpan all = new IndexSpan(grid.first, grid.last);
    List<IndexSpan> shown =
        windows.skipEmpty() ? List.of(all) : Shown.of(List.of(all), query, run, "windows");
    if (all.isEmpty() || shown.isEmpty()) {
      return () -> null;
    }
    Outputs outputs =
        new Outputs(
            outputs(grid::policy),
            group -> windowFeed(group, grid, shown.get(0)),
            () -> new Estimation(run, onValues, grid));
    LongUnaryOperator labelOf = index -> grid.label(index, 0);
    if (windows.skipEmpty()) {
      Clause inRange = new Clause.Time(TimeRanges.between(all.first(), all.last()));
      return new MergedRows(query, run, outputs.feeds(), outputs, inRange, labelOf);
    }
    return new IndexedRows(query, run, shown, labelOf, true, outputs);
  }

  private Batches numbered(Shape.Numbered windows) {
    WindowGrid grid = WindowGrid.of(windows, run.precision);
    IndexSpan all = new IndexSpan(windows.first(), windows.last());
    boolean isShown = windows.purpose() == Shape.Purpose.SHOWN;
    List<IndexSpan> shown = isShown ? Shown.of(List.of(all), query, run, "windows") : List.of(all);
    if (all.isEmpty() || shown.isEmpty()) {
      return () -> null;
    }
    IndexSpan read = shown.get(0);
    Outputs outputs =
        new Outputs(
            outputs((fill, type) -> Policy.NONE),
            group ->
                new WindowFeed(
                    run, grid, fold(group, grid), stretch(group), read, read, windows.after()),
            this::ofPoints);
    if (!isShown) {
      return new MergedRows(query, run, outputs.feeds(), outputs, null, null);
    }
    Batches rows = new IndexedRows(query, run, shown, index -> index, true, outputs);
    return () -> {
      Batch batch = rows.next();
      if (batch == null && query.limit() == run.maxWindows) {
        // That limit only put off the refusal, in the hope that fewer would be read.
        Shown.of(List.of(all), query.paged(0, Long.MAX_VALUE), run, "windows");
      }
      return batch;
    };
  }

  private Feed windowFeed(Group group, WindowGrid grid, IndexSpan shown) {
    Policy policy = group.policy();
    boolean filled = group.aggregates().stream().anyMatch(each -> each != Aggregate.COUNT);
    boolean back = filled && policy.reachBefore(Fill.UNBOUNDED) != 0;
    boolean ahead = filled && policy.searchAfter(Fill.UNBOUNDED) != 0;
    // Left-open windows that are cut at the end share a label, so even a range of 0 can reach one.
    boolean ties = filled && policy.usesNeighbours() && grid.isLeftOpen();
    long after = grid.after(policy);
    IndexSpan admitted =
        new IndexSpan(
            back || ties ? grid.lowest(grid.before(policy)) : shown.first(),
            ahead || ties ? grid.highest(after) : shown.last());
    Known results = stretch(group);
    results.barrier = Barrier.between(grid, TimeOff.of(run, group.select().series()));
    return new WindowFeed(run, grid, fold(group, grid), results, shown, admitted, after);
  }

  private Fold fold(Group group, @Nullable WindowGrid grid) {
    PointSource source = source(group.select().series());
    Measure measure = Objects.requireNonNull(group.select().measure());
    Policy crossing = measure.crossing();
    if (crossing == null) {
      return Fold.of(source, measure, group.aggregates(), grid, query.columns().size());
    }
    Series series = source.series();
    Estimation shared = ofTotals == null ? ofPoints() : ofTotals;
    ofTotals = shared;
    Selection values = Fronts.inner(Select.of(series).asDouble());
    return new EstimatedFold(
        source,
        group.members().stream()
            .map(each -> Objects.requireNonNull(each.select().measure()))
            .toList(),
        shared.estimator(values, crossing, each -> true));
  }

  private Estimation ofPoints() {
    return new Estimation(run, onValues, null);
  }

  private Known stretch(Group group) {
    List<DataType> types =
        group.members().stream().map(each -> each.select().sourceType()).toList();
    return new Known(types, true, query.descending(), run.stretchBytes);
  }

  /** The one entry of the aggregates over all time, unless there is no point. */
  private static final class TotalsFeed extends Feed {
    private final Fold fold;

    TotalsFeed(Fold fold, Known known) {
      super(known);
      this.fold = fold;
    }

    @Override
    protected boolean extend() {
      fold.open(Long.MIN_VALUE, Long.MIN_VALUE, Long.MAX_VALUE);
      if (fold.compute(Long.MIN_VALUE, Long.MAX_VALUE, false)) {
        fold.write(known, known.add(0, 0));
      }
      fold.release();
      return false;
    }
  }
}
