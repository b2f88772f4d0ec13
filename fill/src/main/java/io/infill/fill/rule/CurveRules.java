package io.infill.fill.rule;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.aggregate.AggregateCall;
import io.infill.fill.aggregate.Pick;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Lists;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.gaps.CurveSweep;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.gaps.MissingBins;
import io.infill.fill.gaps.NullFill;
import io.infill.fill.gaps.ShiftOperator;
import io.infill.fill.group.Grouping;
import io.infill.fill.math.Numbers;
import io.infill.fill.operator.FilterOperator;
import io.infill.fill.operator.GivenOperator;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.Operators;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.operator.UnionOperator;
import io.infill.fill.plan.CurveCall;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.AddCurves;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.plan.Timeline;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.request.TotalPart;
import io.infill.fill.run.Context;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.scan.ScanView;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import io.infill.fill.window.WindowGrid;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the aggregates of what happens between points. That of a stored field seeks in its series.
 * Any other sorts its rows into steps, and sweeps over those.
 */
final class CurveRules {
  private final Lowering lowering;
  private final Context context;
  private final AddCurves plan;
  private final List<Reading> curves;
  private final int groupWidth;
  private final @Nullable Bins bins;

  /**
   * A curve as this run has it.
   *
   * @param field the stored field that the values are, or -1
   */
  private record Reading(
      CurveCall call, Operator rows, @Nullable StoredGroups stored, int field, TimeRanges ranges) {}

  CurveRules(Lowering lowering, AddCurves plan) {
    this.lowering = lowering;
    this.plan = plan;
    context = lowering.context;
    curves = plan.curves().stream().map(this::read).toList();
    Timeline first = plan.curves().get(0).timeline();
    groupWidth = first.groups().size();
    bins = first.bins();
  }

  private Reading read(CurveCall call) {
    Operator rows = lowering.lower(call.timeline().rows());
    StoredGroups stored = StoredGroups.of(lowering, call.timeline(), rows);
    int field = stored == null ? -1 : stored.view().fieldOf(lowering.run.bind(call.value()));
    if (call.isCoverage() && field < 0) {
      if (stored == null || !stored.view().isTime(lowering.run.bind(call.value()))) {
        throw Refusals.invalid(
            "coverage() takes a stored series or field, or a table's time, in total or in windows or bins");
      }
      field = stored.view().rowColumn();
    }
    return new Reading(
        call,
        rows,
        stored,
        field,
        Fronts.inner(call.timeline().bounds().times(lowering.run)).ranges());
  }

  Operator lower(Operator withRows) {
    List<Expr> ofSilent = plan.ofSilent();
    boolean covers = curves.stream().anyMatch(curve -> curve.call.isCoverage());
    Bins own = covers && ofSilent != null && bins != null && !bins.isLabelledByEnd() ? bins : null;
    Operator groups =
        own == null || ofSilent == null ? withRows : withEmptyBins(withRows, own, ofSilent);
    // Outside a closed range, a series has nothing to spread over it. But it has a coverage.
    boolean seeksSilent =
        (covers && bins == null) || (asked().isClosed() && (own == null || groupWidth > 0));
    GivenOperator silent = ofSilent == null || !seeksSilent ? null : silentGroups();
    if (ofSilent == null || silent == null || silent.rows().size() == 0) {
      return withCurves(groups);
    }
    int width = groups.width();
    Operator all =
        withCurves(
            UnionOperator.merging(
                List.of(
                    groups.with(List.of(Literal.TRUE)),
                    rowsOf(silent, ofSilent).with(List.of(Literal.FALSE))),
                SortKey.ascending(Slot.range(groups.types(), 0, width - ofSilent.size()))));
    List<Expr> values = Slot.range(all.types(), width + 1, all.width());
    Expr isShown =
        Logic.or(
            Lists.joined(
                List.of(all.slot(width)),
                values.stream().map(value -> Logic.not(Logic.isNull(value))).toList()));
    return ProjectOperator.of(
        FilterOperator.of(all, isShown), Lists.joined(Slot.all(groups.types()), values));
  }

  /** Returns the times of WHERE. If they have no end, those of a coverage end now. */
  private TimeRanges asked() {
    TimeRanges ranges = curves.get(0).ranges;
    return ranges.contains(Long.MAX_VALUE) && curves.stream().anyMatch(it -> it.call.isCoverage())
        ? TimeRanges.intersection(
            List.of(ranges, TimeRanges.between(Long.MIN_VALUE, context.now())))
        : ranges;
  }

  /** A bin without a row is what coverage is asked for, so it needs no date_bin_gapfill. */
  private Operator withEmptyBins(Operator groups, Bins own, List<Expr> ofSilent) {
    long[] ranges = asked().isClosed() ? asked().bounds() : null;
    Operator all =
        new MissingBins(groups, groupWidth, own.grid(), ranges, List.of(), Long.MAX_VALUE);
    List<Expr> columns = Slot.all(all.types());
    for (int i = 0; i < ofSilent.size(); i++) {
      int column = groupWidth + 1 + i;
      if (!ofSilent.get(i).eval(Chunk.ONE_ROW).isNull(0)) {
        columns.set(column, Logic.coalesce(List.of(columns.get(column), ofSilent.get(i))));
      }
    }
    return ProjectOperator.of(all, columns);
  }

  /**
   * Returns the keys, in order, of the groups that have no row in the range, and may have a value.
   */
  private GivenOperator silentGroups() {
    Reading first = curves.get(0);
    StoredGroups stored = first.stored;
    if (stored != null) {
      return stored
          .devices()
          .withoutRows(
              device ->
                  curves.stream()
                      .anyMatch(
                          curve ->
                              curve.field < 0
                                  || curve.call.isCoverage()
                                  || hasValue(curve, stored.devices(), device)));
    }
    List<Expr> keys = lowering.run.bind(first.call.timeline().groups());
    Expr inRange = lowering.run.bind(first.call.timeline().bounds().condition());
    Operator counted = Grouping.of(first.rows, keys, List.of(AggregateCall.countIf(inRange)));
    Operator silent =
        ProjectOperator.of(
            FilterOperator.of(
                counted, Comparisons.of(Comparison.EQUAL, counted.slot(groupWidth), Literal.of(0))),
            Slot.range(counted.types(), 0, groupWidth));
    return new GivenOperator(
        silent.types(), Operators.firstRows(context, silent, Long.MAX_VALUE, "its silent groups"));
  }

  private static boolean hasValue(Reading curve, DeviceGroups devices, int device) {
    Series series = devices.series(device, curve.field);
    return series != null
        && !devices.inTotal(device, Request.of(List.of(curve.call.select().of(series))))[0].isNull(
            0);
  }

  /** Gives each silent group a row, or one for each bin. */
  private Operator rowsOf(GivenOperator silent, List<Expr> ofSilent) {
    Bins own = bins;
    if (own == null) {
      return silent.with(ofSilent);
    }
    long[] ranges = asked().bounds();
    Expr firstBin = Literal.of(DataType.TIMESTAMP, own.grid().time(own.grid().floor(ranges[0])));
    Operator all =
        new MissingBins(
            silent.with(List.of(firstBin)),
            groupWidth,
            own.grid(),
            ranges,
            List.of(),
            Long.MAX_VALUE);
    List<Expr> keys = Slot.all(all.types());
    keys.set(
        groupWidth,
        own.isLabelledByEnd() ? own.labels(keys.get(groupWidth)) : keys.get(groupWidth));
    return ProjectOperator.of(all, Lists.joined(keys, ofSilent));
  }

  private Operator withCurves(Operator groups) {
    Operator rows = groups;
    List<Integer> keys = IntStream.range(0, groupWidth).boxed().toList();
    for (int first = 0, end; first < curves.size(); first = end) {
      Reading curve = curves.get(first);
      // The parts of an estimated total follow it, and share its estimates.
      end = first + 1;
      while (end < curves.size()
          && Objects.requireNonNull(curves.get(end).call.select().measure()).part()
              != TotalPart.TOTAL) {
        end++;
      }
      List<Selection> parts =
          curves.subList(first, end).stream().map(each -> each.call.select()).toList();
      StoredGroups stored = curve.stored;
      boolean seeks = stored != null && curve.field >= 0;
      if (!seeks && curve.call.select().isEstimatedTotal()) {
        throw Refusals.unsupported(
            "The method 'estimate' on anything but a stored series or field, in total or in windows or bins,");
      }
      Supplier<GroupLookup.Source> source =
          stored != null && seeks
              ? () -> (group, labels) -> pooled(curve, parts, stored.devices(), group, labels)
              : () -> sweep(curve);
      rows =
          new GroupLookup(
              rows,
              keys,
              hasSpans() ? groupWidth : NullFill.NO_TIME,
              Literal.TRUE,
              Collections.nCopies(parts.size(), DataType.DOUBLE),
              source,
              (seeks ? "Between the points: " : "Between the rows: ") + curve.call.select().name());
    }
    return rows;
  }

  private boolean hasSpans() {
    return bins != null || plan.windows() != null;
  }

  private Vector[] pooled(
      Reading curve, List<Selection> parts, DeviceGroups devices, Vector[] group, long[] labels) {
    double[][] sums = new double[parts.size()][labels.length];
    int[] counts = new int[labels.length];
    for (int device : devices.of(group)) {
      Series series = devices.series(device, curve.field);
      // A field that was never written covers none of the time that its device's rows could.
      double weight = series == null ? 0 : 1;
      if (series == null && curve.call.isCoverage() && curve.stored != null) {
        series = devices.series(device, curve.stored.view().rowColumn());
      }
      if (series == null) {
        continue;
      }
      Series own = series;
      Request request = Request.of(parts).mapSeries(unused -> own);
      Vector[] values =
          bins == null
              ? devices.inTotal(device, request)
              : devices.inBins(device, request, bins, labels, true);
      for (int row = 0; row < labels.length; row++) {
        for (int part = 0; part < sums.length && !values[0].isNull(row); part++) {
          sums[part][row] += weight * values[part].real(row);
        }
        counts[row] += values[0].isNull(row) ? 0 : 1;
      }
    }
    Vector[] out = new Vector[sums.length];
    Arrays.setAll(out, unused -> Vector.allocate(DataType.DOUBLE, labels.length));
    for (int row = 0; row < labels.length; row++) {
      for (int part = 0; part < sums.length && counts[row] > 0; part++) {
        out[part].setReal(row, sums[part][row] / (curve.call.poolsByMean() ? counts[row] : 1));
      }
    }
    return out;
  }

  private CurveSweep sweep(Reading curve) {
    CurveCall call = curve.call;
    Expr time = curve.rows.slot(call.timeline().bounds().time());
    Expr value = lowering.run.bind(call.value());
    List<Expr> groups = lowering.run.bind(call.timeline().groups());
    List<Expr> keys =
        Lists.joined(
            groups,
            lowering.run.bind(call.series()).stream()
                .filter(key -> !groups.contains(key))
                .toList());
    Operator valued =
        curve.rows.where(Logic.and(Logic.not(Logic.isNull(time)), Logic.not(Logic.isNull(value))));
    Operator points =
        near(ProjectOperator.of(valued, Lists.joined(keys, List.of(time, value))), hull(curve));
    List<Expr> series = Slot.range(points.types(), 0, keys.size());
    Operator steps =
        new ShiftOperator(
            new ShiftOperator(points, series, points.slot(keys.size()), true),
            series,
            points.slot(keys.size() + 1),
            true);
    if (hasSpans() && keys.size() > groupWidth) {
      steps =
          steps.sorted(
              SortKey.ascending(
                  Lists.joined(series.subList(0, groupWidth), List.of(points.slot(keys.size())))),
              Long.MAX_VALUE);
    }
    OffRules off =
        OffRules.of(
            lowering,
            Plan.Project.of(call.timeline().rows(), Lists.joined(keys, List.of(value, time))),
            IntStream.range(0, keys.size()).boxed().toList(),
            keys.size() + 1);
    return new CurveSweep(
        context,
        steps,
        groupWidth,
        call.select(),
        call.poolsByMean(),
        curve.ranges,
        extents(),
        off == null ? null : off.of(keys.size()));
  }

  /** Returns the first and the last time that can count. */
  private long[] hull(Reading curve) {
    long[] ranges = curve.ranges.bounds();
    long[] hull =
        ranges.length == 0 ? new long[2] : new long[] {ranges[0], ranges[ranges.length - 1]};
    if (plan.windows() != null) {
      Shape.Numbered some = TimeBounds.of(plan.windows(), lowering.run);
      WindowGrid grid = WindowGrid.of(some, context.precision());
      hull[0] = Math.max(hull[0], grid.from(some.first()));
      hull[1] = Math.max(hull[0], Math.min(hull[1], grid.horizon(some.last(), some.after())));
    }
    return hull;
  }

  /**
   * Sorts rows of keys, a time and a value. Where storage can be read both ways, it leaves out all
   * but the nearest row of each series on each side of a range.
   */
  private static Operator near(Operator points, long[] hull) {
    int keyCount = points.width() - 2;
    Expr time = points.slot(keyCount);
    List<SortKey> forward = SortKey.ascending(Slot.range(points.types(), 0, keyCount + 1));
    List<SortKey> backward =
        Lists.joined(forward.subList(0, keyCount), List.of(new SortKey(time, true, false)));
    Operator before =
        points.where(Comparisons.of(Comparison.LESS, time, hull[0])).inOrder(backward);
    Operator inside = points.where(Comparisons.between(time, hull[0], hull[1])).inOrder(forward);
    Operator after =
        points.where(Comparisons.of(Comparison.GREATER, time, hull[1])).inOrder(forward);
    if (before == null
        || inside == null
        || after == null
        || (keyCount > 0 && ScanView.of(before) == null)) {
      return points.sorted(forward, Long.MAX_VALUE);
    }
    return UnionOperator.merging(
        List.of(
            firstOfEach(before, Pick.Best.GREATEST), inside, firstOfEach(after, Pick.Best.LEAST)),
        forward);
  }

  /** A table's scan cuts each device on its own, though not to the row. */
  private static Operator firstOfEach(Operator points, Pick.Best time) {
    int keyCount = points.width() - 2;
    if (keyCount == 0) {
      return points.first(1).page(0, 1);
    }
    Expr when = points.slot(keyCount);
    return Grouping.of(
        points.first(1),
        Slot.range(points.types(), 0, keyCount),
        List.of(
            AggregateCall.pick(time, when, when),
            AggregateCall.pick(time, points.slot(keyCount + 1), when)));
  }

  private LongFunction<CurveSweep.Extent> extents() {
    Bins own = bins;
    Shape.Numbered windows = plan.windows();
    if (own != null) {
      return label -> {
        long end = own.end(own.start(label));
        return new CurveSweep.Extent(own.start(label), end, end);
      };
    } else if (windows == null) {
      return unused -> new CurveSweep.Extent(Long.MIN_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);
    }
    WindowGrid grid = WindowGrid.of(windows, context.precision());
    long open = grid.isLeftOpen() ? 1 : 0;
    return index ->
        new CurveSweep.Extent(
            grid.from(index) - open,
            Numbers.later(grid.to(index, windows.after()), 1 - open),
            grid.from(index + 1) - open);
  }
}
