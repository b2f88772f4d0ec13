package io.infill.cli.output;

import io.infill.cli.chart.ResultChart;
import io.infill.cli.console.Console;
import io.infill.cli.console.Style;
import io.infill.cli.console.TextTable;
import io.infill.files.report.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntSupplier;

/** Tables and charts for people to read. */
public final class TablePrinter implements Printer {
  private final Console console;
  private final IntSupplier width;
  private final boolean isTimed;
  private long started;

  /** Prints on standard output. The width is asked for each chart, as a window may be resized. */
  public TablePrinter(Console console, IntSupplier width, boolean isTimed) {
    this.console = console;
    this.width = width;
    this.isTimed = isTimed;
  }

  @Override
  public void begin() {
    started = System.nanoTime();
  }

  @Override
  public void ok() {
    footer("OK");
  }

  @Override
  public void rows(Answer answer) {
    List<TextTable.Column> columns = new ArrayList<>();
    for (int i = 0; i < answer.columns().size(); i++) {
      columns.add(new TextTable.Column(answer.columns().get(i).name(), answer.isNumber(i)));
    }
    if (answer.matchesNothing()) {
      footer("0 rows: no series matches; SHOW TIMESERIES lists them");
      return;
    }
    TextTable table = new TextTable(console, columns);
    long rows = 0;
    long filled = 0;
    try {
      for (; answer.next(); rows++) {
        List<TextTable.Cell> cells = new ArrayList<>();
        for (int i = 0; i < columns.size(); i++) {
          cells.add(new TextTable.Cell(answer.text(i), kind(answer, i)));
          filled += answer.isFilled(i) ? 1 : 0;
        }
        table.addCells(cells);
      }
    } finally {
      table.release();
    }
    String marks = filled == 0 ? "" : ", " + Words.count(filled, "filled cell") + " (*)";
    footer(Words.count(rows, "row") + marks);
  }

  private static TextTable.Kind kind(Answer answer, int column) {
    if (answer.isNull(column)) {
      return TextTable.Kind.EMPTY;
    }
    return answer.isFilled(column) ? TextTable.Kind.FILLED : TextTable.Kind.PLAIN;
  }

  @Override
  public void plot(Answer answer) {
    ResultChart chart = answer.newChart();
    long rows = new ChartColumns(answer).addTo(chart, "");
    console.out().print(chart.toText(width.getAsInt(), console.hasColor(Console.Stream.OUT)));
    if (isTimed) {
      footer(Words.count(rows, "row"));
    }
  }

  @Override
  public void text(String page) {
    console.out().print(page);
  }

  private void footer(String summary) {
    String line = isTimed ? summary + " in " + elapsed() : summary;
    console.out().println(Style.FAINT.paint(line, console.hasColor(Console.Stream.OUT)));
  }

  private String elapsed() {
    double millis = (System.nanoTime() - started) / 1e6;
    return millis < 1000
        ? String.format(Locale.ROOT, "%.1f ms", millis)
        : String.format(Locale.ROOT, "%.2f s", millis / 1000);
  }
}
