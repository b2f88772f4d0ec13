package io.infill.fill.rule;

import io.infill.engine.Series;
import io.infill.fill.Rows;
import io.infill.fill.expr.Literal;
import io.infill.fill.expr.TimeFilter;
import io.infill.fill.operator.Operator;
import io.infill.fill.operator.OperatorRows;
import io.infill.fill.operator.Rule;
import io.infill.fill.plan.Inquiries;
import io.infill.fill.plan.Instants;
import io.infill.fill.plan.Plan;
import io.infill.fill.plan.Plan.SampleTable;
import io.infill.fill.plan.Plan.ScanSeries;
import io.infill.fill.plan.TimeBounds;
import io.infill.fill.request.Clause;
import io.infill.fill.request.Fronts;
import io.infill.fill.request.Request;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.run.Context;
import io.infill.fill.scan.DeviceSamples;
import io.infill.fill.scan.InquiryScan;
import io.infill.fill.scan.TableScan;
import io.infill.fill.series.RowTest;
import io.infill.fill.silence.Inquiry;
import java.util.List;

/** Completes the scans of a plan with the instants, the times and the series of one run. */
final class ScanRules {
  private ScanRules() {}

  /** Times become ranges that the readers keep to, and only the rest of a condition is tested. */
  static Request request(Lowering lowering, ScanSeries scan) {
    Request request = scan.request().mapSeries(lowering.series).shaped(shape(lowering, scan));
    if (scan.where().equals(Literal.TRUE)) {
      return request;
    }
    TimeFilter parted = TimeFilter.of(lowering.run.bind(scan.where()), 0);
    if (!parted.rest().equals(scan.where())) {
      lowering.fire(Rule.PUSH_DOWN_FILTER);
    }
    List<Series> tested = scan.tested().stream().map(lowering.series).toList();
    return request
        .where(parted.times())
        .where(RowTest.of(lowering.context, parted.rest(), tested, request.columns().size()));
  }

  private static Shape shape(Lowering lowering, ScanSeries scan) {
    Instants instants = scan.instants();
    Shape shape = instants == null ? scan.request().shape() : instants.shape(lowering.run);
    if (shape instanceof Shape.Interpolated) {
      new TimeBounds(scan.where(), 0).requireOrdered(lowering.run, "WITH INTERPOLATE");
    } else if (shape instanceof Shape.Numbered windows) {
      return TimeBounds.of(windows, lowering.run);
    } else if (shape instanceof Shape.TimesOf clock) {
      return new Shape.TimesOf(lowering.series.apply(clock.series()), clock.from(), clock.to());
    }
    return shape;
  }

  static Operator inquire(Lowering lowering, Plan.InquireSeries asked) {
    Clause times = Fronts.inner(asked.times().exact(lowering.run, "SHOW GAPS"));
    return InquiryScan.of(asked.series(), times, asked.inquiry(), false);
  }

  /** Starts a typed query that puts a question to its series. */
  static Rows inquire(Context context, Request request, Inquiry inquiry) {
    List<Series> series = request.columns().stream().map(Selection::series).toList();
    Operator all = InquiryScan.of(series, request.condition(), inquiry, request.descending());
    return new OperatorRows(
        context, all.page(request.offset(), request.limit()), Inquiries.titles(inquiry), false);
  }

  static Operator sample(Lowering lowering, SampleTable sample) {
    return new DeviceSamples(
        (TableScan) lowering.lower(sample.input()),
        sample.instants().shape(lowering.run),
        sample.clock(),
        sample.fill(),
        sample.bands(),
        Long.MAX_VALUE);
  }
}
