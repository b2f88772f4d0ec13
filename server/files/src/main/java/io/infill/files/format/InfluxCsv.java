package io.infill.files.format;

import static io.infill.fill.text.ValueText.shown;

import io.infill.engine.DataType;
import io.infill.files.source.CellGrid;
import io.infill.files.source.CsvRows;
import io.infill.files.source.Decoding;
import io.infill.files.source.GridRows;
import io.infill.files.source.Row;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * InfluxDB's CSV, with or without its annotations. Each of its tables has a header of its own. The
 * measurement and the tags name a row's series, and each {@code _field} becomes a column.
 */
final class InfluxCsv implements CellGrid {
  private static final Pattern HEADER =
      Pattern.compile("(?m)^[,;\\t\" ]{0,5}result\"?([,;\\t]) ?\"?table\"?\\1.*\\b_time\\b");
  private static final Set<String> BOOKKEEPING = Set.of("", "result", "table", "_start", "_stop");
  private static final Map<String, DataType> TYPES =
      Map.of(
          "double",
          DataType.DOUBLE,
          "long",
          DataType.INT64,
          "unsignedLong",
          DataType.INT64,
          "boolean",
          DataType.BOOLEAN,
          "string",
          DataType.TEXT);

  private final Decoding text;
  private final char separator;
  private final Map<String, Integer> columns = new LinkedHashMap<>(Map.of("_time", 0));
  private final Map<Integer, Optional<DataType>> types = new HashMap<>();
  private final Set<String> keys = new LinkedHashSet<>();

  private InfluxCsv(Decoding text, char separator) {
    this.text = text;
    this.separator = separator;
  }

  static List<CellGrid> grids(Input input) throws IOException {
    Matcher header = HEADER.matcher(input.head());
    // Whoever names the header or one column for the device means the file's own columns.
    if (!header.find()
        || input.options().deviceColumns().size() == 1
        || input.options().headerLine() != null) {
      return List.of();
    }
    InfluxCsv grid = new InfluxCsv(input.text(), header.group(1).charAt(0));
    grid.rows().readAll();
    return List.of(grid);
  }

  private int column(String title) {
    if (columns.size() == Row.MAX_CELLS && !columns.containsKey(title)) {
      throw text.source().refusal("it passes the limit of " + Row.MAX_CELLS + " fields and tags");
    }
    return columns.computeIfAbsent(title, unused -> columns.size());
  }

  @Override
  public GridRows rows() throws IOException {
    return new Tables(new CsvRows(text, separator));
  }

  @Override
  public Optional<List<String>> titles() {
    return Optional.of(List.copyOf(columns.keySet()));
  }

  @Override
  public Optional<DataType> type(int column) {
    return types.getOrDefault(column, Optional.empty());
  }

  @Override
  public List<Integer> keyColumns() {
    return keys.stream()
        .sorted(Comparator.comparing(key -> !key.equals("_measurement")))
        .map(this::column)
        .toList();
  }

  @Override
  public char separator() {
    return separator;
  }

  @Override
  public String describe() {
    return "InfluxDB's CSV";
  }

  private final class Tables extends GridRows {
    private final GridRows lines;
    private final Map<String, List<String>> annotations = new HashMap<>();
    private List<String> header = List.of();

    Tables(GridRows lines) {
      this.lines = lines;
    }

    @Override
    public boolean next() throws IOException {
      Row line = lines.row();
      while (lines.next()) {
        row.begin(line.line());
        if (line.flaw() != null) {
          row.spoil(line.flaw());
          return true;
        } else if (line.cell(0).toString().startsWith("#")
            || line.cell(0).toString().startsWith("```")) {
          annotations.put(line.cell(0).toString(), line.texts());
        } else if (isHeader(line)) {
          header = line.texts();
        } else if (!header.isEmpty() && !line.isBlankFrom(0)) {
          read(line);
          return true;
        }
      }
      return false;
    }

    private boolean isHeader(Row line) {
      int first = line.cell(0).isBlank() ? 1 : 0;
      return line.size() > first + 1
          && ((line.cell(first).is("result") && line.cell(first + 1).is("table"))
              || (line.cell(first).is("error") && line.cell(first + 1).is("reference")));
    }

    private void read(Row line) {
      if (!header.contains("table")) {
        throw text.source()
            .refusal(
                "line %s reports that the query failed: %s"
                    .formatted(line.line(), shown(String.join(" ", line.texts()).strip())));
      } else if (line.size() < header.size() || !line.isBlankFrom(header.size())) {
        row.spoil(
            "the row has %s cells, but its header has %s".formatted(line.size(), header.size()));
        return;
      }
      int field = header.contains("_value") ? header.indexOf("_field") : -1;
      Map<Integer, Row.Cell> cells = new HashMap<>();
      for (int i = 0; i < header.size(); i++) {
        String title = header.get(i);
        if (i != field && !BOOKKEEPING.contains(title)) {
          int column =
              column(field >= 0 && title.equals("_value") ? cell(line, field).text() : title);
          if (cells.put(column, cell(line, i)) != null) {
            row.spoil("a field has the name of a tag");
          }
          learn(column, i, field >= 0);
        }
      }
      for (int i = 0; i < columns.size(); i++) {
        row.add(cells.getOrDefault(i, Row.BLANK));
      }
    }

    private void learn(int column, int index, boolean hasFields) {
      String title = header.get(index);
      if (title.equals("_time")) {
        return;
      }
      boolean isTag =
          hasFields
              || title.equals("_measurement")
              || annotation("#group", index).equalsIgnoreCase("true");
      if (isTag
          && !title.equals("_value")
          && TYPES.getOrDefault(annotation("#datatype", index), DataType.TEXT) == DataType.TEXT) {
        keys.add(title);
      } else {
        Optional<DataType> type = Optional.ofNullable(TYPES.get(annotation("#datatype", index)));
        types.merge(column, type, (one, other) -> one.equals(other) ? one : Optional.empty());
      }
    }

    private Row.Cell cell(Row line, int index) {
      return line.cell(index).isBlank()
          ? Row.cellOf(annotation("#default", index))
          : line.cell(index);
    }

    private String annotation(String name, int index) {
      List<String> cells = annotations.getOrDefault(name, List.of());
      return index < cells.size() ? cells.get(index) : "";
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }
}
