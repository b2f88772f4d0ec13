package io.infill.files.sheet;

import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeCell;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Tables below each other, each with a header of its own, seen as one table of all their columns.
 */
final class Stacked implements CellGrid {
  private static final int MAX_ROWS_BELOW = 4;

  private final CellGrid grid;
  private final SheetLayout first;
  private final List<String> timeTitles;
  private final Map<String, Integer> columns = new HashMap<>();
  private final List<Title> titles;
  private final List<FirstLines.Kind> kinds;
  private final NumberCell number = new NumberCell();
  private final TimeCell time = new TimeCell();

  // For the line of each later header, where its columns go; -1 if they have no title.
  private final Map<Long, int[]> headers = new TreeMap<>();

  private Stacked(CellGrid grid, SheetLayout first) {
    this.grid = grid;
    this.first = first;
    this.titles = new ArrayList<>(first.titles());
    this.kinds = new ArrayList<>(first.kinds());
    this.timeTitles = first.time().all().stream().map(column -> titles.get(column).name()).toList();
    for (int i = 0; i < titles.size(); i++) {
      columns.putIfAbsent(titles.get(i).name(), i);
    }
  }

  /** Reads all of a grid; empty if it has no further table. */
  static Optional<Stacked> of(
      CellGrid grid, SheetLayout first, long lastLine, Consumer<String> notes) throws IOException {
    Stacked all = new Stacked(grid, first);
    try (GridRows rows = grid.rows()) {
      List<String> header = List.of();
      long line = 0;
      Row row = rows.row();
      while (rows.next() && row.line() <= lastLine) {
        if (row.line() > first.header().firstDataLine() && all.isHeader(row)) {
          header = row.texts();
          line = row.line();
        } else if (row.line() <= line + MAX_ROWS_BELOW
            && all.hasTime(row, header.indexOf(all.timeTitles.get(0)))) {
          all.add(line, header, row);
          header = List.of();
        }
      }
    }
    all.headers.keySet().stream()
        .findFirst()
        .ifPresent(
            line ->
                notes.accept(
                    "Line %s starts another table; each table's columns go by its own titles. --last-line %s reads only the first."
                        .formatted(line, line - 1)));
    return all.headers.isEmpty() ? Optional.empty() : Optional.of(all);
  }

  private boolean isHeader(Row row) {
    boolean namesTime = false;
    for (int i = 0; i < row.size(); i++) {
      namesTime |= row.cell(i).is(timeTitles.get(0));
    }
    return namesTime
        && !timeTitles.contains("")
        && row.texts().containsAll(timeTitles)
        && !hasValue(row);
  }

  private boolean hasValue(Row row) {
    return IntStream.range(0, row.size()).anyMatch(i -> kind(row, i).isValue());
  }

  private boolean hasTime(Row row, int column) {
    return column >= 0 && kind(row, column).mayBeTime();
  }

  private FirstLines.Kind kind(Row row, int column) {
    return column < row.size()
        ? FirstLines.kind(row.cell(column), number, time)
        : FirstLines.Kind.BLANK;
  }

  private void add(long line, List<String> header, Row firstRow) throws IOException {
    List<Title> own =
        header.stream()
            .map(cell -> Title.of(cell, true))
            .collect(Collectors.toCollection(ArrayList::new));
    new UniqueTitles(own, IntStream.range(0, own.size()).boxed().toList(), note -> {}).number();
    int[] places = new int[own.size()];
    for (int i = 0; i < places.length; i++) {
      String name = own.get(i).name();
      if (!name.isEmpty() && columns.putIfAbsent(name, titles.size()) == null) {
        titles.add(own.get(i));
        kinds.add(kind(firstRow, i));
      }
      places[i] = name.isEmpty() ? -1 : columns.getOrDefault(name, -1);
    }
    if (titles.size() > Row.MAX_CELLS) {
      throw new IOException("The tables pass the limit of " + Row.MAX_CELLS + " columns");
    }
    headers.put(line, places);
  }

  SheetLayout layout() {
    return first.widened(List.copyOf(titles), List.copyOf(kinds));
  }

  @Override
  public GridRows rows() throws IOException {
    return new Joined(grid.rows());
  }

  @Override
  public char separator() {
    return grid.separator();
  }

  @Override
  public int serialShift() {
    return grid.serialShift();
  }

  @Override
  public String describe() {
    return grid.describe() + "; " + (headers.size() + 1) + " tables";
  }

  private final class Joined extends GridRows {
    private final GridRows lines;
    private int[] places = IntStream.range(0, first.titles().size()).toArray();
    private long headerLine = -MAX_ROWS_BELOW;

    Joined(GridRows lines) {
      this.lines = lines;
    }

    @Override
    public boolean next() throws IOException {
      Row line = lines.row();
      while (lines.next()) {
        if (headers.containsKey(line.line())) {
          places = headers.getOrDefault(line.line(), places);
          headerLine = line.line();
        } else if (line.line() >= headerLine + MAX_ROWS_BELOW || hasValue(line)) {
          headerLine = -MAX_ROWS_BELOW;
          place(line);
          return true;
        }
      }
      return false;
    }

    private void place(Row line) {
      row.begin(line.line());
      boolean isComment = line.size() > 0 && line.cell(0).toString().startsWith("#");
      if (line.size() == 1 || isComment) {
        row.add(line.cell(0));
      } else {
        Row.Cell[] cells = new Row.Cell[titles.size()];
        Arrays.fill(cells, Row.BLANK);
        for (int i = 0; i < Math.max(line.size(), places.length); i++) {
          int place = i < places.length ? places[i] : -1;
          if (place >= 0 && i < line.size()) {
            cells[place] = line.cell(i);
          } else if (place >= 0
              ? !titles.get(place).name().isEmpty()
              : i > 0 && i < line.size() && !line.cell(i).isBlank()) {
            row.spoil(
                "the row has %s cells, but its header has %s"
                    .formatted(line.size(), places.length));
          }
        }
        Arrays.stream(cells).forEach(row::add);
      }
      String flaw = line.flaw();
      if (flaw != null) {
        row.spoil(flaw);
      }
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
