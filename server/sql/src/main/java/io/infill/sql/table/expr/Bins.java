package io.infill.sql.table.expr;

import static io.infill.sql.run.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Step;
import io.infill.fill.TimeGrid;
import io.infill.fill.Windows;
import io.infill.sql.shared.TimeText;
import io.infill.sql.syntax.Choices;
import io.infill.sql.syntax.Literals;
import io.infill.sql.syntax.Span;
import io.infill.sql.table.parse.Node;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** The bins of date_bin, date_bin_gapfill, TIME_SLICE or TIMESERIES, on one grid. */
public final class Bins {
  /** The function that also adds the missing bins. */
  public static final String GAPFILL = "date_bin_gapfill";

  private static final String DATE_BIN = "date_bin";
  private static final String TIME_SLICE = "time_slice";
  private static final LocalDate FIRST_SLICE = LocalDate.of(2000, 1, 1);

  private final long origin;
  private final Step step;
  private final ZoneId zone;
  private final boolean labelledByEnd;
  private final TimeGrid grid;

  private Bins(Binder binder, long origin, Step step, ZoneId zone, boolean labelledByEnd) {
    if ((step.months() | step.days() | step.ticks()) <= 0) {
      throw invalid("The interval of a bin or a slice must be positive");
    }
    this.origin = origin;
    this.step = step;
    this.zone = zone;
    this.labelledByEnd = labelledByEnd;
    grid = TimeGrid.of(origin, step, zone, binder.types.precision());
  }

  /** Returns the time that a node puts into bins, if it is a call of one of the functions. */
  public static Optional<Node> input(Node node) {
    if (node.isCall(TIME_SLICE)) {
      return node.args().stream().findFirst();
    }
    return node.isCall(DATE_BIN) || node.isCall(GAPFILL)
        ? node.args().stream().skip(1).findFirst()
        : Optional.empty();
  }

  /** Returns the bins of a call. */
  public static Bins of(Binder binder, Node call) {
    Functions.requireArguments(call, 2, 4);
    return call.isCall(TIME_SLICE) ? ofTimeSlice(binder, call) : ofDateBin(binder, call);
  }

  /** Returns the slices of a TIMESERIES clause. */
  public static Bins slices(Binder binder, Node length) {
    return slices(binder, length, false);
  }

  private static Bins slices(Binder binder, Node length, boolean labelledByEnd) {
    TimePrecision precision = binder.types.precision();
    long ticks = new Intervals(binder, false).read(length).fixedTicks(precision);
    long origin = precision.ticks(FIRST_SLICE.atStartOfDay(binder.run.zone()).toInstant());
    return new Bins(binder, origin, Step.ofTicks(ticks), ZoneOffset.UTC, labelledByEnd);
  }

  private static Bins ofTimeSlice(Binder binder, Node call) {
    int count = call.args().size();
    long length = binder.run.literals().integer(binder.constant(call.arg(1)), "length of a slice");
    String unit = count > 2 ? binder.text(call.arg(2), "The unit of TIME_SLICE") : "second";
    String edge = count > 3 ? binder.text(call.arg(3), "The edge of TIME_SLICE") : "START";
    boolean end = Choices.pick("edge of a slice", edge, List.of("START", "END")).equals("END");
    return slices(binder, Node.of(Node.Op.INTERVAL, length + " " + unit), end);
  }

  private static Bins ofDateBin(Binder binder, Node call) {
    int count = call.args().size();
    Span width = new Intervals(binder, true).read(call.arg(0));
    ZoneId zone =
        count > 3 ? TimeText.zone(binder.text(call.arg(3), "The zone of a bin")) : ZoneOffset.UTC;
    TimePrecision precision = binder.types.precision();
    // An origin without an offset is in the zone that is named beside it.
    Types types =
        count > 3
            ? new Types(new Literals(binder.run.database(), zone), precision, zone)
            : binder.types;
    Term given =
        new Binder(binder.run, types, node -> null)
            .bind(count > 2 ? call.arg(2) : Node.nullValue());
    long origin =
        types.require(given, DataType.TIMESTAMP, "The origin").value() instanceof Long time
            ? time
            : precision.ticks(LocalDate.EPOCH.atStartOfDay(zone).toInstant());
    Step step =
        width.months() == 0 && zone.getRules().isFixedOffset()
            ? Step.ofTicks(width.fixedTicks(precision))
            : new Step(width.months(), width.days(), width.ticks());
    return new Bins(binder, origin, step, zone, false);
  }

  public TimeGrid grid() {
    return grid;
  }

  /** Returns the label of the bin that holds a time. */
  public long label(long time) {
    return labelledByEnd ? end(time) : grid.time(grid.floor(time));
  }

  /** Returns where the bin after the one that holds a time starts, or the last time there is. */
  public long end(long time) {
    long index = grid.floor(time);
    return index == Long.MAX_VALUE ? Long.MAX_VALUE : grid.time(index + 1);
  }

  /** Returns the bins that have data in [start, end), as windows labelled by their start. */
  public Windows windows(long start, long end) {
    return Windows.of(start, end, step).origin(origin).zone(zone).skipEmpty();
  }
}
