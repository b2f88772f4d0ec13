package io.infill.http.influx;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.query.text.ValueText;
import io.infill.sql.client.Tables;
import io.infill.sql.table.TableColumn;
import io.infill.sql.table.TableColumn.Role;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers the lines of one measurement as the columns of its table. */
final class TableRows {
  private static final int FIRST_ROWS = 8;

  /** What InfluxDB too adds to a name that a tag and a field share. */
  private static final String TWIN = "_1";

  private final String table;
  private final Map<String, Column> byFoldedName = new HashMap<>();
  private final Map<String, Column> tagsByKey = new HashMap<>();
  private final Map<String, Column> fieldsByKey = new HashMap<>();
  private final List<Column> used = new ArrayList<>();
  private long[] times = new long[FIRST_ROWS];
  private int rows;

  // The keys of the latest good line and their columns, which the next will most likely repeat.
  private String[] shapeKeys = {};
  private DataType[] shapeTypes = {};
  private Cells[] shapeCells = {};
  private int shapeTags;

  private static final class Column {
    final TableColumn heading;
    @Nullable Cells cells;

    Column(TableColumn heading) {
      this.heading = heading;
    }
  }

  /** Starts with the columns that the table has, if it exists. */
  TableRows(String table, List<TableColumn> existing) {
    this.table = table;
    for (TableColumn heading : existing.isEmpty() ? List.of(time()) : existing) {
      byFoldedName.put(fold(heading.name()), new Column(heading));
    }
  }

  private static TableColumn time() {
    return new TableColumn("time", DataType.TIMESTAMP, Role.TIME);
  }

  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  /** Returns what this costs, in cells: each row has one in every column that any row uses. */
  long cells() {
    return byFoldedName.size() + (long) rows * used.size();
  }

  /** Adds a line whole, or refuses it and changes nothing. */
  void add(Line line, long time) throws BadLine {
    if (!hasShape(line)) {
      learnShape(line);
    }
    if (rows == times.length) {
      times = Arrays.copyOf(times, 2 * rows);
      used.forEach(column -> cellsOf(column, column.heading.type()).reserve(times.length));
    }
    for (int i = 0; i < line.size; i++) {
      if (line.types[i] == DataType.STRING) {
        shapeCells[i].setBytes(rows, line.texts[i], false);
      } else {
        shapeCells[i].setBits(rows, line.bits[i], false);
      }
    }
    times[rows++] = time;
  }

  private boolean hasShape(Line line) {
    return line.tags == shapeTags
        && Arrays.equals(line.keys, 0, line.size, shapeKeys, 0, shapeKeys.length)
        && Arrays.equals(line.types, 0, line.size, shapeTypes, 0, shapeTypes.length);
  }

  private void learnShape(Line line) throws BadLine {
    Map<String, Column> added = new HashMap<>();
    Map<Column, Integer> firstUse = new HashMap<>();
    Column[] columns = new Column[line.size];
    for (int i = 0; i < line.size; i++) {
      boolean isTag = i < line.tags;
      Column column = (isTag ? tagsByKey : fieldsByKey).get(line.keys[i]);
      columns[i] = column != null ? column : find(line.keys[i], isTag, line.types[i], added);
      requireType(columns[i].heading, line.types[i]);
      Integer first = firstUse.putIfAbsent(columns[i], i);
      if (first != null && (first < line.tags || !line.keys[first].equals(line.keys[i]))) {
        throw new BadLine(
            "%s and %s are the same column"
                .formatted(ValueText.shown(line.keys[first]), ValueText.shown(line.keys[i])));
      }
    }
    byFoldedName.putAll(added);
    shapeTags = line.tags;
    shapeKeys = Arrays.copyOf(line.keys, line.size);
    shapeTypes = Arrays.copyOf(line.types, line.size);
    shapeCells = new Cells[line.size];
    for (int i = 0; i < line.size; i++) {
      (i < line.tags ? tagsByKey : fieldsByKey).put(line.keys[i], columns[i]);
      shapeCells[i] = cellsOf(columns[i], line.types[i]);
    }
  }

  private Column find(String key, boolean isTag, DataType type, Map<String, Column> added) {
    Role role = isTag ? Role.TAG : Role.FIELD;
    for (String name = key; ; name += TWIN) {
      Column column = byFoldedName.getOrDefault(fold(name), added.get(fold(name)));
      if (column == null) {
        column = new Column(new TableColumn(name, type, role));
        added.put(fold(name), column);
      }
      if (column.heading.role() == role || column.heading.role() == Role.ATTRIBUTE) {
        return column;
      }
    }
  }

  /** A field keeps its kind, as in InfluxDB; a column made by SQL may be narrower. */
  private static void requireType(TableColumn column, DataType given) throws BadLine {
    DataType kind =
        switch (column.type()) {
          case INT32, TIMESTAMP -> DataType.INT64;
          case FLOAT -> DataType.DOUBLE;
          case TEXT, BLOB -> DataType.STRING;
          default -> column.type();
        };
    if (kind != given) {
      throw new BadLine(
          "field type conflict: %s is %s, but the line gives %s"
              .formatted(ValueText.shown(column.name()), column.type(), given));
    }
  }

  private Cells cellsOf(Column column, DataType type) {
    if (column.cells == null) {
      column.cells = new Cells(type, times.length);
      used.add(column);
    }
    return column.cells;
  }

  boolean isEmpty() {
    return rows == 0;
  }

  Tables.Part toPart() {
    List<Cells> cells =
        used.stream().map(column -> cellsOf(column, column.heading.type())).toList();
    return new Tables.Part(
        table, used.stream().map(column -> column.heading).toList(), new Batch(rows, times, cells));
  }
}
