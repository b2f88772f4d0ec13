package io.infill.sql.bind;

import io.infill.engine.DataType;
import io.infill.engine.TimePrecision;
import io.infill.fill.Step;
import io.infill.fill.error.Refusals;
import io.infill.fill.expr.Bins;
import io.infill.fill.expr.Expr;
import io.infill.fill.text.Choices;
import io.infill.fill.text.Span;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.fill.vector.Vector;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Node;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/** Reads the bins of date_bin, date_bin_gapfill, TIME_SLICE and TIMESERIES. */
public final class BinCalls {
  /** The function that also adds the missing bins. */
  public static final String GAPFILL = "date_bin_gapfill";

  private static final String TIME_SLICE = "time_slice";
  private static final LocalDate FIRST_SLICE = LocalDate.of(2000, 1, 1);

  private BinCalls() {}

  /** Returns the time that a node puts into bins, if it is a call of one of the functions. */
  public static Optional<Node> input(Node node) {
    int index =
        node.isCall(TIME_SLICE) ? 0 : node.isCall("date_bin") || node.isCall(GAPFILL) ? 1 : -1;
    return index < 0 || index >= node.args().size()
        ? Optional.empty()
        : Optional.of(node.arg(index));
  }

  public static Bins of(Binder binder, Node call) {
    Refusals.requireArguments(call.text(), call.args().size(), 2, 4);
    if (call.isCall(GAPFILL) && binder.types().onPaths()) {
      throw Refusals.invalid(
          "date_bin_gapfill needs a table; on paths, GROUP BY ([start, end), width) gives every bin");
    }
    return call.isCall(TIME_SLICE) ? ofTimeSlice(binder, call) : ofDateBin(binder, call);
  }

  /** Returns slices of a length, which count from the year 2000 in the session's zone. */
  public static Bins slices(Binder binder, Node length, boolean labelledByEnd) {
    TimePrecision precision = binder.types().precision();
    long origin = precision.ticks(FIRST_SLICE.atStartOfDay(binder.types().zone()).toInstant());
    return new Bins(
        origin, Step.ofTicks(binder.ticks(length)), ZoneOffset.UTC, precision, labelledByEnd);
  }

  private static Bins ofTimeSlice(Binder binder, Node call) {
    int count = call.args().size();
    long length = binder.integer(call.arg(1), "length of a slice");
    String unit = count > 2 ? binder.text(call.arg(2), "The unit of TIME_SLICE") : "second";
    String edge = count > 3 ? binder.text(call.arg(3), "The edge of TIME_SLICE") : "START";
    boolean end = Choices.pick("edge of a slice", edge, List.of("START", "END")).equals("END");
    return slices(binder, Node.of(Node.Op.INTERVAL, length + " " + unit), end);
  }

  /** A time starts with a digit, perhaps after a sign, or is now; an offset has a colon early. */
  private static boolean isZone(String text) {
    return text.matches("(?i)(?!now)[a-z].*|[+-]\\d\\d?:\\d\\d");
  }

  private static Bins ofDateBin(Binder binder, Node call) {
    int count = call.args().size();
    Span width = new Intervals(binder, true).read(call.arg(0));
    if (count == 3 && call.arg(2).isLiteral(Constant.Kind.TEXT) && isZone(call.arg(2).text())) {
      throw Refusals.invalid(
          "The zone is the fourth argument of %s, after the origin: write %s(width, time, NULL, %s)"
              .formatted(call.text(), call.text(), ValueText.shown(call.arg(2).text())));
    }
    ZoneId zone =
        count > 3 ? TimeText.zone(binder.text(call.arg(3), "The zone of a bin")) : ZoneOffset.UTC;
    TimePrecision precision = binder.types().precision();
    // An origin without an offset is in the zone that is named beside it.
    Binder constants = binder.constantsIn(count > 3 ? zone : binder.types().zone());
    Expr written = constants.bind(count > 2 ? call.arg(2) : Node.nullValue());
    Vector given =
        constants.value(
            constants.types().require(written, DataType.TIMESTAMP, "The origin"), "The origin");
    long origin =
        given.isNull(0)
            ? precision.ticks(LocalDate.EPOCH.atStartOfDay(zone).toInstant())
            : given.bits(0);
    Step step =
        width.months() == 0 && zone.getRules().isFixedOffset()
            ? Step.ofTicks(width.fixedTicks(precision))
            : new Step(width.months(), width.days(), width.ticks());
    return new Bins(origin, step, zone, precision, false);
  }
}
