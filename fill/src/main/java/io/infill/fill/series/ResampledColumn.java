package io.infill.fill.series;

import static io.infill.fill.error.Refusals.invalid;
import static java.lang.Long.MAX_VALUE;
import static java.lang.Long.MIN_VALUE;

import io.infill.engine.DataType;
import io.infill.engine.Snapshot;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Interpolation;
import io.infill.fill.Interpolation.Function;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.ops.Policy;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.read.TimeOff;
import io.infill.fill.request.Selection;
import io.infill.fill.request.Shape;
import io.infill.fill.request.Shape.Edges;
import io.infill.fill.series.Outputs.Output;
import io.infill.fill.time.Grid;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.time.TimeRanges.Range;
import org.jspecify.annotations.Nullable;

/** One column of an interpolation: the times for which it has a value, and what the rest get. */
final class ResampledColumn {
  private static final int LEADING = 0;
  private static final int TRAILING = 1;
  private static final int NOTHING = 2;

  private final Selection select;
  private final boolean linear;
  private final Shape.Interpolated rules;
  private final @Nullable Point first;
  private final @Nullable Point last;
  private final Cells edges;
  private final @Nullable TimeOff off;

  /** The times that get a value; none if from is after to. */
  private final long valuedFrom;

  private long valuedTo;

  ResampledColumn(Selection given, PointSource source, Shape.Interpolated rules, Range hull) {
    this.rules = rules;
    linear = isLinear(given, source.run().snapshot, rules);
    select = typed(given, source.run().snapshot, rules);
    first = source.first(hull.from(), hull.to());
    last = source.last(hull.from(), hull.to());
    PointSource all = source.anyTime();
    Point before =
        rules.outer() && hull.from() > MIN_VALUE ? all.last(MIN_VALUE, hull.from() - 1) : null;
    Point after =
        rules.outer() && hull.to() < MAX_VALUE ? all.first(hull.to() + 1, MAX_VALUE) : null;
    valuedFrom = timeOfAny(before, first, after, MAX_VALUE);
    valuedTo = timeOfAny(after, last, before, MIN_VALUE);
    edges = new Cells(select.column().type(), 3);
    if (select.view() == View.FILLED) {
      edges.set(NOTHING, false);
    }
    off = TimeOff.of(source.run(), source.series());
    setEdge(LEADING, first);
    setEdge(TRAILING, last);
  }

  /** Returns a column in the type that an interpolation gives it. */
  static Selection typed(Selection select, Snapshot snapshot, Shape.Interpolated rules) {
    DataType type = select.valueType();
    Policy edge = rules.constant();
    boolean tooWide = !edge.suits(type) && edge.suits(DataType.DOUBLE);
    return type.isNumeric() && (tooWide || isLinear(select, snapshot, rules))
        ? select.asDouble()
        : select;
  }

  private static boolean isLinear(Selection select, Snapshot snapshot, Shape.Interpolated rules) {
    if (rules.function() != Function.AUTO) {
      return rules.function() == Function.LINEAR;
    }
    String name =
        snapshot.properties(select.series()).getOrDefault(Interpolation.PROPERTY, "linear");
    if (!name.equalsIgnoreCase("linear") && !name.equalsIgnoreCase("previous")) {
      throw invalid(
          "The property %s of %s is '%s', but must be linear or previous"
              .formatted(Interpolation.PROPERTY, select.series(), name));
    }
    return name.equalsIgnoreCase("linear");
  }

  private static long timeOfAny(
      @Nullable Point best, @Nullable Point second, @Nullable Point third, long otherwise) {
    Point point = best != null ? best : second != null ? second : third;
    return point == null ? otherwise : point.time();
  }

  private void setEdge(int side, @Nullable Point stored) {
    DataType type = select.valueType();
    Cells value = new Cells(type, 1);
    if (rules.edges() == Edges.CONSTANT && rules.constant().suits(type)) {
      rules.constant().writeConstant(value, 0);
    } else if (rules.edges() == Edges.EXTEND && stored != null && type.isBytes()) {
      value.setBytes(0, stored.text(), true);
    } else if (rules.edges() == Edges.EXTEND && stored != null) {
      value.setBits(0, Numbers.widen(select.sourceType(), stored.bits(), type), true);
    }
    if (select.view() == View.VALUE) {
      edges.copy(side, value, 0);
    } else if (select.view() == View.FILLED) {
      edges.set(side, !value.isNull(0));
    } else if (select.view() == View.METHOD && !value.isNull(0)) {
      edges.set(
          side,
          (rules.edges() == Edges.CONSTANT ? Policy.Method.CONSTANT : Policy.Method.NEAREST)
              .label());
    }
  }

  long firstInside() {
    return first == null ? MAX_VALUE : first.time();
  }

  long lastInside() {
    return last == null ? MIN_VALUE : last.time();
  }

  long lastValued() {
    return valuedTo;
  }

  /** Lets PREVIOUS run to the first grid time, from a start on, that lies past its last point. */
  void place(Grid grid, long start) {
    if (!linear && valuedFrom <= valuedTo && valuedTo < MAX_VALUE) {
      valuedTo = grid.time(grid.ceiling(Math.max(start, valuedTo + 1)));
    }
  }

  /** Returns the times at which this column keeps a row. */
  TimeRanges kept() {
    boolean hasEdges =
        rules.edges() == Edges.CONSTANT || (rules.edges() == Edges.EXTEND && first != null);
    return hasEdges ? TimeRanges.ALL : TimeRanges.between(valuedFrom, valuedTo);
  }

  Output output() {
    Policy policy = Policy.of(linear ? Policy.Method.LINEAR : Policy.Method.PREVIOUS);
    return new Output(select, policy.suits(select.valueType()) ? policy : Policy.NONE);
  }

  /** Returns whether time off keeps an edge's value from a time. */
  private boolean isParted(long time, boolean leads) {
    Point source = rules.edges() != Edges.EXTEND ? null : leads ? first : last;
    return off != null
        && (off.isOff(time) || (source != null && off.parts(time, source.time(), leads)));
  }

  void writeEdges(Batch batch, Cells cells) {
    long[] times = batch.times();
    for (int row = 0; row < batch.size(); row++) {
      if (times[row] < valuedFrom || times[row] > valuedTo) {
        boolean leads = times[row] < valuedFrom;
        cells.copy(row, edges, isParted(times[row], leads) ? NOTHING : leads ? LEADING : TRAILING);
      }
    }
  }
}
