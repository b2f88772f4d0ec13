package io.infill.cli.output;

import io.infill.cli.chart.ResultChart;
import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides what of a result is drawn: each numeric column against the first time column, once for
 * each combination of the text columns, which in such a result are devices or tags. A pair of
 * fill_low and fill_high is shaded around the column that it describes.
 */
final class ChartColumns {
  private record Band(int low, int high) {}

  private static final String LOW = "fill_low(";
  private static final String HIGH = "fill_high(";

  private final Answer answer;
  private final List<Integer> values = new ArrayList<>();
  private final List<Integer> groups = new ArrayList<>();
  private final Map<Integer, Band> bands = new HashMap<>();
  private int time = -1;

  ChartColumns(Answer answer) {
    this.answer = answer;
    for (int i = 0; i < answer.columns().size(); i++) {
      Column column = answer.columns().get(i);
      if (column.type() == DataType.TIMESTAMP && time < 0) {
        time = i;
      } else if (column.type().isNumeric() || column.type() == DataType.BOOLEAN) {
        values.add(i);
      } else if (column.type().isBytes() && !column.name().contains("root.")) {
        groups.add(i); // A title with a path in it is a stored text, and not a group.
      }
    }
    findBands();
    if (time < 0 || values.isEmpty()) {
      String missing = time < 0 ? "times; select points, instants or windows" : "column of numbers";
      throw new InfillException(
          InfillException.Kind.INVALID, "There is nothing to plot: the result has no " + missing);
    }
  }

  /** A band belongs to the column that it names or, if that has an alias, to the one before it. */
  private void findBands() {
    List<String> titles = answer.columns().stream().map(Column::name).toList();
    for (int low : List.copyOf(values)) {
      String title = titles.get(low);
      if (!title.startsWith(LOW) || !title.endsWith(")")) {
        continue;
      }
      String inner = title.substring(LOW.length(), title.length() - 1);
      int high = titles.indexOf(HIGH + inner + ")");
      int owner = titles.contains(inner) ? titles.indexOf(inner) : Math.min(low, high) - 1;
      if (values.contains(high) && values.contains(owner) && !bands.containsKey(owner)) {
        bands.put(owner, new Band(low, high));
        values.removeAll(List.of(low, high));
      }
    }
  }

  /** Returns the titles of the columns that are drawn. */
  List<String> titles() {
    return values.stream().map(column -> answer.columns().get(column).name()).toList();
  }

  /** Adds every row, with a suffix on the title of each series, and returns their number. */
  long addTo(ResultChart chart, String suffix) {
    List<String> titles = titles().stream().map(title -> title + suffix).toList();
    Map<String, String> paths = new HashMap<>();
    long rows = 0;
    for (; answer.next(); rows++) {
      String group = group();
      for (int i = 0; i < values.size() && !answer.isNull(time); i++) {
        int column = values.get(i);
        String title = group.isEmpty() ? titles.get(i) : group + titles.get(i);
        chart.add(title, answer.time(time), answer.number(column), answer.isFilled(column));
        paths.computeIfAbsent(title, unused -> path(column));
        Band band = bands.get(column);
        if (band != null) {
          chart.addBand(
              title, answer.time(time), answer.number(band.low), answer.number(band.high));
        }
      }
    }
    paths.forEach(
        (title, path) ->
            answer.steps().declared(path).ifPresent(step -> chart.declare(title, step)));
    return rows;
  }

  /** Returns a column's title, after the device of this row under ALIGN BY DEVICE. */
  private String path(int column) {
    String title = answer.columns().get(column).name();
    boolean byDevice =
        !groups.isEmpty() && answer.columns().get(groups.get(0)).name().equals("Device");
    return byDevice ? answer.text(groups.get(0)) + '.' + title : title;
  }

  private String group() {
    StringBuilder group = new StringBuilder();
    groups.forEach(column -> group.append(answer.text(column)).append(" · "));
    return group.toString();
  }
}
