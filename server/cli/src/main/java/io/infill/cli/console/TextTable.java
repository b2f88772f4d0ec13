package io.infill.cli.console;

import io.infill.files.report.Printable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Aligned columns. The first rows are held back to measure them; the rest stream, and a wider cell
 * widens its column from there on. No cell is ever cut.
 */
public final class TextTable {
  private static final int HELD_ROWS = 1000;
  private static final int HELD_CHARACTERS = 1 << 20;

  /** One long text should not push every other row off the screen. */
  private static final int WIDEST_PADDING = 80;

  /** A title, and whether the cells below it line up on the right. */
  public record Column(String title, boolean isNumber) {}

  /** What a cell holds; a filled one is marked with a star. */
  public enum Kind {
    PLAIN,
    FILLED,
    EMPTY
  }

  /** A cell's text, which may hold any character. */
  public record Cell(String text, Kind kind) {}

  private final StandardOutput out;
  private final boolean color;
  private final List<Column> columns;
  private final int[] widths;
  private final List<List<Cell>> held = new ArrayList<>();
  private long heldCharacters;
  private boolean isStreaming;

  /** Starts a table on standard output. */
  public TextTable(Console console, List<Column> columns) {
    out = console.out();
    color = console.hasColor(Console.Stream.OUT);
    this.columns = columns;
    widths = columns.stream().mapToInt(c -> Width.of(Printable.line(c.title()))).toArray();
  }

  /** Adds a row of plain cells. */
  public void add(Object... values) {
    addCells(Arrays.stream(values).map(v -> new Cell(String.valueOf(v), Kind.PLAIN)).toList());
  }

  /** Adds a row. */
  public void addCells(List<Cell> cells) {
    List<Cell> row = new ArrayList<>(cells.size());
    for (int i = 0; i < cells.size(); i++) {
      String text = Printable.line(cells.get(i).text());
      widths[i] = Math.max(widths[i], Math.min(Width.of(text), WIDEST_PADDING));
      heldCharacters += text.length();
      row.add(new Cell(text, cells.get(i).kind()));
    }
    held.add(row);
    if (isStreaming || held.size() == HELD_ROWS || heldCharacters > HELD_CHARACTERS) {
      release();
    }
  }

  /** Prints what has been held back. Call it after the last row. */
  public void release() {
    if (!isStreaming) {
      printHeading();
      isStreaming = true;
    }
    for (List<Cell> row : held) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        Cell cell = row.get(i);
        String shown =
            switch (cell.kind()) {
              case PLAIN -> cell.text();
              case FILLED -> Style.FILLED.paint(cell.text(), color);
              case EMPTY -> Style.FAINT.paint(cell.text(), color);
            };
        append(line, i, cell.text(), shown);
        line.append(cell.kind() == Kind.FILLED ? Style.FILLED.paint("*", color) : " ");
      }
      out.println(line.toString().stripTrailing());
    }
    held.clear();
  }

  private void printHeading() {
    StringBuilder titles = new StringBuilder();
    StringBuilder rule = new StringBuilder();
    for (int i = 0; i < widths.length; i++) {
      String title = Printable.line(columns.get(i).title());
      append(titles, i, title, Style.HEADING.paint(title, color));
      titles.append(' ');
      rule.append(i == 0 ? "" : "┼─").append("─".repeat(widths[i] + 1));
    }
    out.println(titles.toString().stripTrailing());
    out.println(rule);
  }

  private void append(StringBuilder line, int column, String text, String shown) {
    String padding = Width.padding(text, widths[column]);
    line.append(column == 0 ? "" : "│ ");
    line.append(columns.get(column).isNumber() ? padding + shown : shown + padding);
  }
}
