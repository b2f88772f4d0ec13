package io.infill.cli.chart;

import io.infill.engine.TimePrecision;
import java.time.ZoneId;
import java.util.Arrays;

/** A time axis laid over the columns of a terminal. */
public final class Ruler {
  private static final int COLUMNS_PER_LABEL = 10;

  private final TimeAxis axis;
  private final char[] rule;
  private final StringBuilder labels = new StringBuilder();

  /** Makes a ruler from one time to another. */
  public Ruler(long from, long to, TimePrecision precision, ZoneId zone, int columns) {
    this(new TimeAxis(from, to, precision, zone), columns);
  }

  Ruler(TimeAxis axis, int columns) {
    this.axis = axis;
    rule = new char[columns];
    Arrays.fill(rule, '─');
    for (Scale.Tick tick : axis.ticks(Math.max(3, columns / COLUMNS_PER_LABEL))) {
      int column = columnAt(tick.place());
      int length = tick.label().length();
      int start = Math.max(0, Math.min(column - length / 2, columns - length));
      if (start > labels.length() || labels.isEmpty()) {
        rule[column] = '┬';
        labels.append(" ".repeat(start - labels.length())).append(tick.label());
      }
    }
  }

  /** Returns the column of a time. */
  public int column(long time) {
    return columnAt(axis.place(time));
  }

  /** Returns a line as wide as the ruler, of one character. */
  public char[] line(char filler) {
    char[] line = new char[rule.length];
    Arrays.fill(line, filler);
    return line;
  }

  /** Returns the labels, each at its column. */
  public String labels() {
    return labels.toString();
  }

  String rule() {
    return new String(rule);
  }

  private int columnAt(double place) {
    return (int) Math.round(place * (rule.length - 1));
  }
}
