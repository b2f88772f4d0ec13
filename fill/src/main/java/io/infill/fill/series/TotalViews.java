package io.infill.fill.series;

import io.infill.fill.Cells;
import io.infill.fill.ops.FillLane.View;
import io.infill.fill.request.Measure;
import io.infill.fill.request.TotalPart;
import io.infill.fill.series.Outputs.Output;
import java.util.ArrayList;
import java.util.List;

/**
 * Shows what is estimated in a total. To a lane a total is a stored value, so each gets hidden
 * columns from the same pass, which then mark it as filled and give it its band.
 */
final class TotalViews {
  /** A column, and the first of its hidden ones: whether it is touched, and then what it shows. */
  private record Shown(int column, View view, int hidden) {}

  private final List<Shown> shown = new ArrayList<>(0);

  /** Adds the hidden columns after the others. */
  TotalViews(List<Output> outputs) {
    for (int column = 0, count = outputs.size(); column < count; column++) {
      Output output = outputs.get(column);
      Measure measure = output.select().measure();
      if (output.select().isEstimatedTotal()
          && measure != null
          && measure.part() == TotalPart.TOTAL) {
        View view = output.select().view();
        shown.add(new Shown(column, view, outputs.size()));
        outputs.add(part(output, TotalPart.TOUCHED));
        outputs.add(part(output, TotalPart.of(view)));
      }
    }
  }

  /** It keeps the fill, so that it joins the same feed, and ignores it. */
  private static Output part(Output output, TotalPart part) {
    return new Output(output.select().values().asking(part), output.policy());
  }

  /** Completes the rows [from, to) of all columns, the hidden ones included. */
  void write(Cells[] columns, int from, int to) {
    for (Shown each : shown) {
      Cells cells = columns[each.column];
      Cells touched = columns[each.hidden];
      for (int row = from; row < to; row++) {
        if (touched.isNull(row) || touched.getDouble(row) == 0) {
          continue;
        }
        if (each.view == View.VALUE) {
          cells.setBits(row, cells.bits(row), true);
        } else if (each.view == View.FILLED) {
          cells.setBits(row, 1, false);
        } else if (each.view == View.METHOD) {
          cells.set(row, TotalPart.method(columns[each.hidden + 1].getDouble(row)));
        } else if (each.view.isBand() && !Double.isNaN(columns[each.hidden + 1].getDouble(row))) {
          cells.copy(row, columns[each.hidden + 1], row);
        }
      }
    }
  }
}
