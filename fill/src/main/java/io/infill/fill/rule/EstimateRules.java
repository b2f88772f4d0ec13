package io.infill.fill.rule;

import io.infill.engine.Series;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Comparisons;
import io.infill.fill.expr.Expr;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.Logic;
import io.infill.fill.expr.Slot;
import io.infill.fill.expr.SortKey;
import io.infill.fill.gaps.ComputedEstimates;
import io.infill.fill.gaps.GroupLookup;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.ProjectOperator;
import io.infill.fill.ops.Policy;
import io.infill.fill.plan.History;
import io.infill.fill.plan.Plan.AddEstimate;
import io.infill.fill.request.Request;
import io.infill.fill.request.Shape;
import io.infill.fill.scan.DeviceGroups;
import io.infill.fill.series.SeriesRead;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.RowCursor;
import io.infill.fill.vector.Vector;
import java.util.List;
import java.util.function.Supplier;

/**
 * Gives an estimate its history: from storage where a column is one series, and else by computing
 * it again.
 */
record EstimateRules(Lowering lowering, AddEstimate plan) {
  Operator lower(Operator rows) {
    Expr given = rows.slot(plan.column());
    Expr wanted =
        plan.policy().method() == Policy.Method.ESTIMATE
            ? Logic.isNull(given)
            : Logic.isFilled(given);
    History history = plan.history();
    Supplier<GroupLookup.Source> source;
    if (history instanceof History.OfSeries stored) {
      source = () -> ofSeries(ScanRules.request(lowering, stored.column()));
    } else if (history instanceof History.OfField field) {
      StoredGroups stored = StoredGroups.of(lowering, field.timeline());
      source = () -> stored == null ? computed(field.otherwise()) : ofField(field, stored);
    } else {
      source = () -> computed((History.Computed) history);
    }
    return new GroupLookup(
        rows,
        plan.groups(),
        plan.time(),
        wanted,
        plan.added(),
        source,
        "Estimate #" + plan.column());
  }

  private GroupLookup.Source ofSeries(Request column) {
    Request banded = column.selecting(column.columns().get(0).withBand());
    if (banded.shape() instanceof Shape.Stored) {
      return (group, times) -> at(open(banded.shaped(new Shape.At(times))), times);
    }
    RowCursor windows = open(banded);
    return (group, times) -> at(windows, times);
  }

  /** The query's own rows have met the limit on windows, so these need not. */
  private RowCursor open(Request request) {
    SeriesRead all = SeriesRead.of(lowering.context, request);
    Operator rows = request.shape() instanceof Shape.At ? all : all.first(all.maxWindows());
    return new RowCursor(rows.open(lowering.context, rows.all()));
  }

  /** Moves on through ascending rows, and returns those at some times. */
  private Vector[] at(RowCursor rows, long[] times) {
    Vector[] out =
        plan.added().stream()
            .map(type -> Vector.allocate(type, times.length))
            .toArray(Vector[]::new);
    for (int wanted = 0; wanted < times.length && rows.hasRow(); rows.moveTo(rows.row() + 1)) {
      if (rows.chunk().column(0).bits(rows.row()) >= times[wanted]) {
        for (int i = 0; i < out.length; i++) {
          out[i].set(wanted, rows.chunk().column(1 + i), rows.row());
        }
        wanted++;
      }
    }
    rows.hasRow(); // Ends a request that has no more rows.
    return out;
  }

  private GroupLookup.Source ofField(History.OfField history, StoredGroups stored) {
    ComputedEstimates computed = computed(history.otherwise());
    DeviceGroups devices = stored.devices();
    int field = stored.view().fieldOf(history.field());
    Bins bins = history.timeline().bins();
    return new GroupLookup.Source() {
      @Override
      public Vector[] at(Vector[] group, long[] times) {
        List<Integer> members = devices.of(group);
        if (members.size() != 1) {
          return computed.at(group, times);
        }
        Series series = devices.series(members.get(0), field);
        if (series == null) {
          return Chunk.nulls(plan.added());
        }
        Request request = Request.of(history.select().of(series).withBand()).filled(history.fill());
        return bins == null
            ? devices.atInstants(members.get(0), request, times)
            : devices.inBins(members.get(0), request, bins, times, false);
      }

      @Override
      public void release() {
        computed.release();
      }
    };
  }

  private ComputedEstimates computed(History.Computed history) {
    long[] range = history.range().times(lowering.run).timeRanges();
    Bins bins = history.bins();
    long from =
        range.length == 0 ? 0 : bins == null ? range[0] : Math.min(range[0], bins.label(range[0]));
    long to =
        range.length == 0
            ? 0
            : bins == null ? range[range.length - 1] : bins.end(range[range.length - 1]);
    OffRules off = OffRules.of(lowering, plan.input(), plan.groups(), plan.time());
    return new ComputedEstimates(
        lowering.context,
        plan.added().get(0),
        plan.policy(),
        from,
        to,
        (group, first, last) -> rows(history, group, first, last),
        off == null ? null : off.inTime(plan.column(), plan.time()));
  }

  /** Returns a group's times and values, from the whole bins around [first, last]. */
  private Operator rows(History.Computed history, Vector[] group, long first, long last) {
    Bins bins = history.bins();
    long from =
        bins == null || first == Long.MIN_VALUE
            ? first
            : bins.grid().time(bins.grid().floor(first - 1));
    Operator rows =
        lowering.forHistory(from, bins == null ? last : bins.lastTick(last)).lower(history.rows());
    for (int i = 0; i < group.length; i++) {
      Expr key = rows.slot(2 + i);
      rows =
          rows.where(
              group[i].isNull(0)
                  ? Logic.isNull(key)
                  : Comparisons.of(Comparison.EQUAL, key, Literal.of(group[i])));
    }
    return ProjectOperator.of(
        history.isInOrder()
            ? rows
            : rows.sorted(SortKey.ascending(List.of(rows.slot(0))), Long.MAX_VALUE),
        Slot.range(rows.types(), 0, 2));
  }
}
