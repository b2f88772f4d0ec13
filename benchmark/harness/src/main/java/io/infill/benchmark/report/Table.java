package io.infill.benchmark.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A Markdown table, padded so that it also reads well in a terminal. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table(List<String> titles) {
    rows.add(titles);
  }

  /** Returns a number to three digits. */
  static String number(double value) {
    if (value < 0.005) {
      return "0";
    }
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    return rounded.doubleValue() >= 1_000
        ? String.format(Locale.ROOT, "%,.0f", rounded)
        : rounded.stripTrailingZeros().toPlainString();
  }

  /** Says how many times better or worse something is, to two digits. */
  static String verdict(double advantage) {
    double times = Math.max(advantage, 1 / advantage);
    String rounded = number(BigDecimal.valueOf(times).round(new MathContext(2)).doubleValue());
    if (rounded.equals("1")) {
      return "level";
    }
    return advantage > 1 ? rounded + "× better" : "**" + rounded + "× worse**";
  }

  void add(List<String> cells) {
    rows.add(cells);
  }

  /** Returns the table under a heading, or nothing if it has no rows. */
  String section(String heading) {
    return rows.size() == 1 ? "" : "### " + heading + "\n\n" + text();
  }

  String text() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int i = 0; i < widths.length; i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < rows.size(); row++) {
      for (int i = 0; i < widths.length; i++) {
        String cell = rows.get(row).get(i);
        text.append("| ").append(cell).append(" ".repeat(widths[i] - cell.length() + 1));
      }
      text.append("|\n");
      if (row == 0) {
        for (int width : widths) {
          text.append('|').append("-".repeat(width + 2));
        }
        text.append("|\n");
      }
    }
    return text.append('\n').toString();
  }
}
