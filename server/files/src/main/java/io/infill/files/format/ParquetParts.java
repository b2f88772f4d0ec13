package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.report.Words;
import io.infill.files.source.CellGrid;
import io.infill.files.source.GridRows;
import io.infill.files.source.ParquetFolder;
import io.infill.files.source.Row;
import io.infill.files.source.SourceFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a folder as one table, whose columns go by name. A line is a row's number in all.
 */
final class ParquetParts implements CellGrid {
  private record Column(int index, Optional<DataType> type, boolean isNumber) {}

  private final SourceFile whole;
  private final ParquetFolder folder;
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final List<Column> ordered;
  private final Set<String> remarks = new LinkedHashSet<>();

  ParquetParts(SourceFile whole, ParquetFolder folder) throws IOException {
    this.whole = whole;
    this.folder = folder;
    for (Path path : folder.parts()) {
      try (SourceFile source = SourceFile.named(path.toString(), path)) {
        Parquet part = Parquet.of(source);
        List<String> titles = part.titles().orElseThrow();
        for (int i = 0; i < titles.size(); i++) {
          add(titles.get(i), part.type(i), part.spellsNumbers(i), source);
        }
        remarks.addAll(part.remarks());
      }
    }
    for (Path path : folder.parts()) {
      folder
          .partition(path)
          .keySet()
          .forEach(
              title ->
                  columns.putIfAbsent(title, new Column(columns.size(), Optional.empty(), false)));
    }
    ordered = List.copyOf(columns.values());
    if (!folder.others().isEmpty()) {
      remarks.add(
          "Left out what is no Parquet file: %s."
              .formatted(
                  Words.some(
                      folder.others().stream()
                          .map(path -> folder.folder().relativize(path).toString())
                          .toList())));
    }
  }

  /** Numbers of different types are left to decide as those of a text file do. */
  private void add(String title, Optional<DataType> type, boolean isNumber, SourceFile part) {
    Column known = columns.putIfAbsent(title, new Column(columns.size(), type, isNumber));
    if (known != null && !known.type.equals(type)) {
      if (!known.isNumber || !isNumber) {
        throw part.refusal(
            "column %s has another type than in the parts before; import the parts one by one"
                .formatted(shown(title)));
      }
      columns.put(title, new Column(known.index, Optional.empty(), true));
    }
  }

  @Override
  public GridRows rows() {
    whole.loseTrack();
    return new Joined();
  }

  @Override
  public Optional<List<String>> titles() {
    return Optional.of(List.copyOf(columns.keySet()));
  }

  @Override
  public Optional<DataType> type(int column) {
    return ordered.get(column).type;
  }

  @Override
  public boolean spellsNumbers(int column) {
    return ordered.get(column).isNumber;
  }

  @Override
  public List<String> remarks() {
    return List.copyOf(remarks);
  }

  @Override
  public String describe() {
    return "Parquet, in " + Words.count(folder.parts().size(), "part");
  }

  private final class Joined extends GridRows {
    private final Iterator<Path> paths = folder.parts().iterator();
    private final Row.Cell[] cells = new Row.Cell[columns.size()];
    private int[] places = {};
    private @Nullable SourceFile source;
    private @Nullable GridRows part;

    @Override
    public boolean next() throws IOException {
      GridRows rows = part;
      while (rows == null || !rows.next()) {
        if (!paths.hasNext()) {
          return false;
        }
        rows = open(paths.next());
      }
      for (int i = 0; i < places.length; i++) {
        cells[places[i]] = rows.row().cell(i);
      }
      row.begin(row.line() + 1);
      Arrays.stream(cells).forEach(row::add);
      return true;
    }

    private GridRows open(Path path) throws IOException {
      close();
      source = SourceFile.named(path.toString(), path);
      Parquet file = Parquet.of(source);
      places = file.titles().orElseThrow().stream().mapToInt(this::place).toArray();
      Arrays.fill(cells, Row.BLANK);
      folder.partition(path).forEach((title, cell) -> cells[place(title)] = Row.cellOf(cell));
      part = file.rows();
      return part;
    }

    private int place(String title) {
      Column column = columns.get(title);
      if (column == null) {
        throw whole.refusal("a part changed while it was read");
      }
      return column.index;
    }

    @Override
    public void close() throws IOException {
      if (source != null) {
        source.close();
      }
    }
  }
}
