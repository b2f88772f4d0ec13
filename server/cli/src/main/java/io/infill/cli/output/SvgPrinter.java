package io.infill.cli.output;

import io.infill.cli.chart.ResultChart;
import io.infill.cli.console.StandardOutput;
import io.infill.engine.InfillException;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Draws the results of all queries as panels of one SVG document, unless a statement failed. */
public final class SvgPrinter implements Printer {
  private final StandardOutput out;
  private @Nullable ResultChart chart;
  private final Set<String> titles = new HashSet<>();
  private int queries;
  private boolean hasFailed;

  /** Prints on standard output. */
  public SvgPrinter(StandardOutput out) {
    this.out = out;
  }

  @Override
  public void rows(Answer answer) {
    if (chart == null) {
      chart = answer.newChart();
    }
    queries++;
    ChartColumns columns = new ChartColumns(answer);
    boolean repeats = !Collections.disjoint(titles, columns.titles());
    titles.addAll(columns.titles());
    columns.addTo(chart, repeats ? " (query " + queries + ")" : "");
  }

  @Override
  public boolean failed(String message) {
    hasFailed = true;
    return false;
  }

  @Override
  public void finish() {
    if (hasFailed) {
      return;
    }
    if (chart == null) {
      throw new InfillException(InfillException.Kind.INVALID, "--format svg needs a query to draw");
    }
    out.print(chart.toSvg());
  }
}
