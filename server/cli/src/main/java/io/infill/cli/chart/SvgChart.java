package io.infill.cli.chart;

import io.infill.cli.chart.Scale.Tick;
import io.infill.files.report.Printable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Draws a chart as an SVG document with no script, style sheet or outside reference. */
final class SvgChart {
  private static final int WIDTH = 900;
  private static final int LEFT = 72;
  private static final int RIGHT = WIDTH - 32;
  private static final int PANEL = 280;
  private static final int PLOT_TOP = 44;
  private static final int PLOT_HEIGHT = 204;
  private static final String BLUE = "#0b62a4";
  private static final String ORANGE = "#d9730d";
  private static final String MEASURED = "fill='" + BLUE + "'";
  private static final String FILLED = "fill='#fff' stroke-width='1.3' stroke='" + ORANGE + "'";
  private static final String BAND = "fill='#fbdcbb'";
  private static final String GAP = "fill='#e4e6ea'";
  private static final String FAINT = "fill='#5c6570'";

  private final ResultChart chart;
  private final TimeAxis axis;
  private final StringBuilder svg = new StringBuilder();

  SvgChart(ResultChart chart) {
    this.chart = chart;
    axis = chart.axis();
  }

  String draw() {
    List<ChartTrace> traces = chart.traces();
    int height = traces.size() * PANEL + 36;
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%s' height='%s' viewBox='0 0 %s %s'"
            .formatted(WIDTH, height, WIDTH, height));
    svg.append(" font-family='Helvetica, Arial, DejaVu Sans, sans-serif' font-size='12'>\n");
    svg.append("<rect width='100%' height='100%' fill='#fff'/>\n");
    for (int i = 0; i < traces.size(); i++) {
      svg.append("<g transform='translate(0 ").append(i * PANEL).append(")'>\n");
      panel(traces.get(i));
      svg.append("</g>\n");
    }
    legend(height - 16);
    return svg.append("</svg>\n").toString();
  }

  private void panel(ChartTrace trace) {
    Scale scale = new Scale(trace.values(), 5);
    text(LEFT, 28, "font-size='14' font-weight='bold' fill='#1c2128'", trace.title());
    text(RIGHT, 28, FAINT + " text-anchor='end'", trace.summary());
    for (ChartTrace.Gap gap : trace.gaps()) {
      rectangle(
          x(gap.from()), PLOT_TOP, Math.max(1, x(gap.to()) - x(gap.from())), PLOT_HEIGHT, GAP);
    }
    bands(trace.bins(), scale);
    StringBuilder grid = new StringBuilder();
    for (Tick tick : scale.ticks()) {
      grid.append('M').append(point(LEFT, y(tick.place()))).append('H').append(RIGHT);
      text(LEFT - 8, y(tick.place()) + 4, FAINT + " text-anchor='end'", tick.label());
    }
    for (Tick tick : axis.ticks(10)) {
      double x = LEFT + tick.place() * (RIGHT - LEFT);
      grid.append('M').append(point(x, y(0))).append("v5");
      text(x, y(0) + 19, FAINT + " text-anchor='middle'", tick.label());
    }
    path(grid, "stroke='#cfd4da' stroke-width='0.7'");
    lines(trace, scale);
    dots(trace, scale);
  }

  /** Shades each run of bins that have a band, closing on the measured point at either end. */
  private void bands(List<ChartTrace.Bin> bins, Scale scale) {
    int first = 0;
    for (int end = 0; end <= bins.size(); end++) {
      if (end < bins.size() && !bins.get(end).band.isEmpty()) {
        continue;
      }
      if (first < end) {
        Deque<String> outline = new ArrayDeque<>();
        if (first > 0 && !bins.get(first - 1).measured.isEmpty()) {
          outline.add(middle(bins.get(first - 1), scale));
        }
        for (ChartTrace.Bin bin : bins.subList(first, end)) {
          outline.addFirst(point(x(bin.first), y(scale.place(bin.band.low))));
          outline.addLast(point(x(bin.first), y(scale.place(bin.band.high))));
        }
        if (end < bins.size() && !bins.get(end).measured.isEmpty()) {
          outline.add(middle(bins.get(end), scale));
        }
        svg.append("<polygon %s points='%s'/>\n".formatted(BAND, String.join(" ", outline)));
      }
      first = end + 1;
    }
  }

  /** Joins neighbours, by dashes where either was filled, and never across a gap. */
  private void lines(ChartTrace trace, Scale scale) {
    StringBuilder solid = new StringBuilder();
    StringBuilder dashed = new StringBuilder();
    List<ChartTrace.Bin> bins = trace.bins();
    List<ChartTrace.Gap> gaps = trace.gaps();
    int gap = 0;
    for (int i = 1; i < bins.size(); i++) {
      ChartTrace.Bin left = bins.get(i - 1);
      ChartTrace.Bin right = bins.get(i);
      while (gap < gaps.size() && gaps.get(gap).to() <= left.last) {
        gap++;
      }
      if (gap == gaps.size() || gaps.get(gap).from() >= right.first) {
        StringBuilder line = left.measured.isEmpty() || right.measured.isEmpty() ? dashed : solid;
        line.append('M').append(middle(left, scale)).append('L').append(middle(right, scale));
      }
    }
    path(solid, "stroke-width='1.2' stroke='" + BLUE + "'");
    path(dashed, "stroke-width='1.2' stroke-dasharray='3 2' stroke='" + ORANGE + "'");
  }

  private String middle(ChartTrace.Bin bin, Scale scale) {
    ChartTrace.Extent extent = bin.measured.isEmpty() ? bin.filled : bin.measured;
    return point(x(bin.first), y((scale.place(extent.low) + scale.place(extent.high)) / 2));
  }

  private void dots(ChartTrace trace, Scale scale) {
    List<ChartTrace.Bin> bins = trace.bins();
    double radius = bins.size() > 300 ? 1.3 : 2.8;
    for (boolean isFilled : new boolean[] {false, true}) {
      svg.append("<g ").append(isFilled ? FILLED : MEASURED).append(">\n");
      for (ChartTrace.Bin bin : bins) {
        for (double value : (isFilled ? bin.filled : bin.measured).ends()) {
          circle(x(bin.first), y(scale.place(value)), radius, "");
        }
      }
      svg.append("</g>\n");
    }
  }

  private void legend(int y) {
    circle(LEFT + 4, y - 4, 3.5, " " + MEASURED);
    text(LEFT + 14, y, FAINT, "measured");
    circle(LEFT + 98, y - 4, 3.5, " " + FILLED);
    text(LEFT + 108, y, FAINT, "filled");
    rectangle(LEFT + 160, y - 10, 14, 12, GAP);
    text(LEFT + 180, y, FAINT, "gap");
    if (chart.hasBand()) {
      rectangle(LEFT + 220, y - 10, 14, 12, BAND);
      text(LEFT + 240, y, FAINT, "90% band");
    }
    text(RIGHT, y, FAINT + " text-anchor='end'", chart.caption());
  }

  private void circle(double x, double y, double radius, String look) {
    svg.append("<circle cx='%s' cy='%s' r='%s'%s/>\n".formatted(round(x), round(y), radius, look));
  }

  private void rectangle(double x, int y, double width, int height, String look) {
    svg.append(
        "<rect x='%s' y='%s' width='%s' height='%s' %s/>\n"
            .formatted(round(x), y, round(width), height, look));
  }

  private void path(CharSequence moves, String look) {
    if (!moves.isEmpty()) {
      svg.append("<path fill='none' ").append(look).append(" d='").append(moves).append("'/>\n");
    }
  }

  private void text(double x, double y, String look, String words) {
    String escaped =
        Printable.line(words)
            .replace("&", "&amp;")
            .replace("<", "&lt;")
            .replace(">", "&gt;")
            .replaceAll("[\\x{FFFE}\\x{FFFF}]", "?"); // XML has no way to write these two.
    svg.append("<text x='%s' y='%s' %s>%s</text>\n".formatted(round(x), round(y), look, escaped));
  }

  private double x(long time) {
    return LEFT + axis.place(time) * (RIGHT - LEFT);
  }

  private static double y(double place) {
    return PLOT_TOP + (1 - place) * PLOT_HEIGHT;
  }

  private static String point(double x, double y) {
    return round(x) + " " + round(y);
  }

  private static double round(double coordinate) {
    return Math.rint(coordinate * 10) / 10;
  }
}
