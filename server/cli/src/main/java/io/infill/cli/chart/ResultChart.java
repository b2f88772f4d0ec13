package io.infill.cli.chart;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.fill.time.Cadence;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;

/** Series over one stretch of time, each in a panel of its own. Rows may come in any order. */
public final class ResultChart {
  /** More panels than this are no longer one picture. */
  static final int MAX_SERIES = 64;

  private final Map<String, ChartTrace> traces = new LinkedHashMap<>();
  private final TimePrecision precision;
  private final ZoneId zone;
  private final LongFunction<String> timeText;
  private long from = Long.MAX_VALUE;
  private long to = Long.MIN_VALUE;

  /** Makes an empty chart, whose caption spells times with the given function. */
  public ResultChart(TimePrecision precision, ZoneId zone, LongFunction<String> timeText) {
    this.precision = precision;
    this.zone = zone;
    this.timeText = timeText;
  }

  /** Adds a cell to a series; NaN stands for an empty one. */
  public void add(String series, long time, double value, boolean isFilled) {
    traces.computeIfAbsent(series, ChartTrace::new).add(time, value, isFilled);
    if (traces.size() > MAX_SERIES) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "A plot holds at most " + MAX_SERIES + " series; select fewer");
    }
    from = Math.min(from, time);
    to = Math.max(to, time);
  }

  /** Gives the cell that was last added to a series the band of an estimate. */
  public void addBand(String series, long time, double low, double high) {
    ChartTrace trace = traces.get(series);
    if (trace != null && Double.isFinite(low) && Double.isFinite(high)) {
      trace.addBand(time, Math.min(low, high), Math.max(low, high));
    }
  }

  /** Judges the gaps of a series by a step, in place of the one that its rows show. */
  public void declare(String series, Cadence cadence) {
    ChartTrace trace = traces.get(series);
    if (trace != null) {
      trace.declare(cadence);
    }
  }

  /** Draws the chart with characters. */
  public String toText(int width, boolean color) {
    return traces.isEmpty() ? "No rows to plot.\n" : new TextChart(this, width, color).draw();
  }

  /** Draws the chart as an SVG document. */
  public String toSvg() {
    return new SvgChart(this).draw();
  }

  List<ChartTrace> traces() {
    return List.copyOf(traces.values());
  }

  boolean hasBand() {
    return traces.values().stream().anyMatch(ChartTrace::hasBand);
  }

  TimeAxis axis() {
    return new TimeAxis(from, to, precision, zone);
  }

  String caption() {
    return traces.isEmpty() ? "No rows" : timeText.apply(from) + " to " + timeText.apply(to);
  }
}
