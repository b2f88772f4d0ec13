package io.infill.benchmark.report;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An SVG picture of the headlines: a panel for each, and in it a bar for each system. */
public final class Chart {
  private static final int COLUMNS = 2;
  private static final int MARGIN = 20;
  private static final int HEADER = 64;
  private static final int PANEL_WIDTH = 410;
  private static final int PANEL_HEIGHT = 150;
  private static final int LABEL_WIDTH = 68;
  private static final int LONGEST_BAR = 270;
  private static final int LINE = 21;

  private final Results results;

  public Chart(Results results) {
    this.results = results;
  }

  public String svg() {
    List<String> panels = new ArrayList<>();
    int rows = 0;
    for (Headlines.Pair pair : Headlines.PAIRS) {
      String both =
          panel(0, rows, pair.fleet(), State.FLEET) + panel(1, rows, pair.plant(), State.SETTLED);
      if (!both.isEmpty()) {
        panels.add(both);
        rows++;
      }
    }
    int width = MARGIN + COLUMNS * PANEL_WIDTH;
    int height = HEADER + rows * PANEL_HEIGHT;
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" role="img" \
        font-family="sans-serif" font-size="13" fill="#1f2328">
        <title>Infill and its peers on the fleet and the plant</title>
        <rect width="100%%" height="100%%" fill="#ffffff"/>
        <text x="20" y="28" font-size="17" font-weight="bold">Infill and its peers on the fleet and the plant</text>
        <text x="20" y="48" fill="#59636e">Longer is better: a bar is the system's speed, or \
        compactness, as a share of the best.</text>
        %s</svg>
        """
        .formatted(width, height, String.join("", panels));
  }

  private String panel(int column, int row, @Nullable Metric metric, State state) {
    if (metric == null || results.bestPeer(metric, state.label()).isEmpty()) {
      return "";
    }
    List<Figure> bars =
        results.all(metric, state.label()).stream()
            .filter(figure -> figure.system() != Contender.LIMIT)
            .sorted(Comparator.comparingDouble(figure -> metric.advantage(1, figure.value())))
            .toList();
    StringBuilder svg = new StringBuilder();
    svg.append(
        """
        <g transform="translate(%s,%s)">
        <text y="18"><tspan font-weight="bold">%s</tspan> %s</text>
        """
            .formatted(
                MARGIN + column * PANEL_WIDTH,
                HEADER + row * PANEL_HEIGHT,
                state == State.FLEET ? "Fleet" : "Plant",
                metric.title()));
    for (int i = 0; i < bars.size(); i++) {
      double share = metric.advantage(bars.get(i).value(), bars.get(0).value());
      svg.append(bar(bars.get(i), 28 + i * LINE, Math.max(1, Math.round(share * LONGEST_BAR))));
    }
    return svg.append("</g>\n").toString();
  }

  private static String bar(Figure figure, int top, long length) {
    String colour = figure.system() == Contender.INFILL ? "#0969da" : "#9aa4af";
    int baseline = top + 12;
    return """
        <text y="%s">%s</text>
        <rect x="%s" y="%s" width="%s" height="15" fill="%s"/>
        <text x="%s" y="%s">%s</text>
        """
        .formatted(
            baseline,
            figure.system().title(),
            LABEL_WIDTH,
            top,
            length,
            colour,
            LABEL_WIDTH + length + 6,
            baseline,
            Table.number(figure.value()));
  }
}
