package io.infill.cli.chart;

import io.infill.cli.chart.Scale.Tick;
import io.infill.cli.console.Style;
import io.infill.files.report.Printable;
import java.util.Arrays;
import java.util.List;

/** Draws a chart with characters, whose shapes alone tell measured, filled and missing apart. */
final class TextChart {
  private static final char MEASURED = '●';
  private static final char FILLED = '○';
  private static final char BOTH = '◐';
  private static final char BAND = '▒';
  private static final char GAP = '░';

  private final ResultChart chart;
  private final TimeAxis axis;
  private final List<Scale> scales;
  private final boolean color;
  private final int margin;
  private final Ruler ruler;
  private final StringBuilder text = new StringBuilder();
  private boolean hasBoth;

  TextChart(ResultChart chart, int width, boolean color) {
    this.chart = chart;
    this.color = color;
    axis = chart.axis();
    scales = chart.traces().stream().map(trace -> new Scale(trace.values(), 4)).toList();
    margin =
        scales.stream()
            .flatMap(scale -> scale.ticks().stream())
            .mapToInt(tick -> tick.label().length())
            .max()
            .orElse(0);
    ruler = new Ruler(axis, Math.max(20, width - margin - 3));
  }

  String draw() {
    List<ChartTrace> traces = chart.traces();
    for (int i = 0; i < traces.size(); i++) {
      panel(traces.get(i), scales.get(i), traces.size() == 1 ? 12 : 8);
    }
    text.append(paint(MEASURED)).append(" measured   ").append(paint(FILLED)).append(" filled   ");
    if (hasBoth) {
      text.append(paint(BOTH)).append(" both   ");
    }
    if (chart.hasBand()) {
      text.append(paint(BAND)).append(" 90% band   ");
    }
    text.append(paint(GAP)).append(" gap\n");
    return text.append(Style.FAINT.paint(chart.caption(), color)).append('\n').toString();
  }

  private void panel(ChartTrace trace, Scale scale, int height) {
    text.append(Style.HEADING.paint(Printable.line(trace.title()), color));
    text.append(Style.FAINT.paint("  " + trace.summary(), color)).append('\n');
    // A whole number of rows for each step puts every label on the row of its value.
    int rowsPerStep = Math.round((float) height / scale.steps());
    char[][] grid = plot(trace, scale, rowsPerStep * scale.steps());
    List<Tick> ticks = scale.ticks();
    for (int row = grid.length - 1; row >= 0; row--) {
      String label = row % rowsPerStep == 0 ? ticks.get(row / rowsPerStep).label() : "";
      text.append(" ".repeat(margin - label.length())).append(label);
      text.append(label.isEmpty() ? " │" : " ┤");
      new String(grid[row]).stripTrailing().chars().forEach(c -> text.append(paint((char) c)));
      text.append('\n');
    }
    text.append(" ".repeat(margin)).append(" └").append(ruler.rule()).append('\n');
    text.append(" ".repeat(margin + 2)).append(ruler.labels()).append('\n');
  }

  private char[][] plot(ChartTrace trace, Scale scale, int top) {
    char[][] grid = new char[top + 1][];
    char[] background = ruler.line(' ');
    for (ChartTrace.Gap gap : trace.gaps()) {
      int from = ruler.column(gap.from());
      int to = ruler.column(gap.to());
      // The end columns hold the points beside the gap; a narrow gap has only those.
      int inset = to - from > 1 ? 1 : 0;
      Arrays.fill(
          background,
          gap.from() == axis.from() ? from : from + inset,
          (gap.to() == axis.to() ? to : to - inset) + 1,
          GAP);
    }
    Arrays.setAll(grid, row -> background.clone());
    shade(grid, trace.bins(), scale);
    for (ChartTrace.Bin bin : trace.bins()) {
      int column = ruler.column(bin.first);
      for (double value : bin.measured.ends()) {
        mark(grid[(int) Math.round(scale.place(value) * top)], column, MEASURED);
      }
      for (double value : bin.filled.ends()) {
        mark(grid[(int) Math.round(scale.place(value) * top)], column, FILLED);
      }
    }
    return grid;
  }

  /** Shades each band, on to the next column that has a row if that has a band too. */
  private void shade(char[][] grid, List<ChartTrace.Bin> bins, Scale scale) {
    int top = grid.length - 1;
    for (int i = 0; i < bins.size(); i++) {
      ChartTrace.Extent band = bins.get(i).band;
      if (band.isEmpty()) {
        continue;
      }
      int from = ruler.column(bins.get(i).first);
      boolean goesOn = i + 1 < bins.size() && !bins.get(i + 1).band.isEmpty();
      int to = Math.max(from + 1, goesOn ? ruler.column(bins.get(i + 1).first) : 0);
      long highest = Math.round(scale.place(band.high) * top);
      for (int row = (int) Math.round(scale.place(band.low) * top); row <= highest; row++) {
        Arrays.fill(grid[row], from, to, BAND);
      }
    }
  }

  private void mark(char[] row, int column, char symbol) {
    boolean isShared = row[column] == BOTH || row[column] == (symbol == FILLED ? MEASURED : FILLED);
    row[column] = isShared ? BOTH : symbol;
    hasBoth |= isShared;
  }

  private String paint(char symbol) {
    String shown = String.valueOf(symbol);
    return switch (symbol) {
      case MEASURED -> Style.MEASURED.paint(shown, color);
      case FILLED, BOTH -> Style.FILLED.paint(shown, color);
      case GAP, BAND -> Style.FAINT.paint(shown, color);
      default -> shown;
    };
  }
}
