package io.infill.http.influx;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.table.TableColumn;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.ValueText;
import io.infill.sql.client.TableRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the columns of a table that the keys of lines stand for, and thinks up missing ones. */
final class LineColumns {
  /** What InfluxDB too adds to a name that a tag and a field share. */
  private static final String TWIN = "_1";

  /** A column, which a later batch of the same request knows by the same hash. */
  static final class Column {
    final TableRules.Rule rule;
    final String name;
    final DataType type;
    final Role role;
    final long hash;

    /** Whether the table has it, or will once the batch is written. */
    boolean isAdopted;

    /** The number of the latest line that gave it a value. */
    int givenBy;

    private Column(TableRules.Rule rule) {
      this.rule = rule;
      name = rule.heading().name();
      type = rule.heading().type();
      role = rule.heading().role();
      hash = Collisions.hash(fold(name));
    }

    /** Returns a hash of a key of this column, which is 0 for its own name. */
    long spelling(String key) {
      return key.equals(name) ? 0 : Collisions.hash(key);
    }
  }

  /** The keys and types of a line, and for each its column, or else why it has none. */
  static final class Shape {
    final @Nullable Column[] columns;
    final @Nullable BadLine[] faults;
    private final String measurement;
    private final int tags;
    private final String[] keys;
    private final DataType[] types;

    private Shape(ParsedLine line) {
      measurement = line.measurement;
      tags = line.tags;
      keys = Arrays.copyOf(line.keys, line.size);
      types = Arrays.copyOf(line.types, line.size);
      columns = new Column[line.size];
      faults = new BadLine[line.size];
    }

    boolean isOf(ParsedLine line) {
      return line.tags == tags
          && line.measurement.equals(measurement)
          && Arrays.equals(line.keys, 0, line.size, keys, 0, keys.length)
          && Arrays.equals(line.types, 0, line.size, types, 0, types.length);
    }
  }

  /** The columns that have a DEFAULT or are NOT NULL. */
  final List<Column> mindingOmission = new ArrayList<>();

  private final TableRules rules;
  private final Map<String, Column> byFoldedName = new HashMap<>();
  private int tags;

  LineColumns(TableRules rules) {
    this.rules = rules;
    for (TableRules.Rule rule : rules.columns()) {
      Column column = new Column(rule);
      adopt(column);
      if (rule.mindsOmission() && column.role != Role.TIME) {
        mindingOmission.add(column);
      }
    }
  }

  static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }

  int size() {
    return byFoldedName.size();
  }

  /** Makes a column of the latest shape part of the table, if it is not yet. */
  void adopt(Column column) {
    column.isAdopted = true;
    if (byFoldedName.putIfAbsent(fold(column.name), column) == null && column.role == Role.TAG) {
      tags++;
    }
  }

  /** Finds a line's columns. The new ones are only planned, as the line may still be refused. */
  Shape shapeOf(ParsedLine line) throws BadLine {
    Shape shape = new Shape(line);
    Map<String, Column> planned = new HashMap<>();
    Map<Column, Integer> firstUse = new HashMap<>();
    for (int i = 0; i < line.size; i++) {
      Column column;
      try {
        column = find(line.keys[i], i < line.tags ? Role.TAG : Role.FIELD, line.types[i], planned);
      } catch (BadLine e) {
        shape.faults[i] = e;
        continue;
      }
      Integer first = firstUse.putIfAbsent(column, i);
      if (first != null && (first < line.tags || !line.keys[first].equals(line.keys[i]))) {
        throw BadLine.unfit(
            "%s and %s are the same column"
                .formatted(ValueText.shown(line.keys[first]), ValueText.shown(line.keys[i])));
      }
      shape.columns[i] = column;
    }
    return shape;
  }

  private Column find(String key, Role role, DataType type, Map<String, Column> planned)
      throws BadLine {
    if (key.equals(ParsedLine.NOT_UTF8)) {
      throw BadLine.unfit("a field's key is not UTF-8");
    } else if (key.equals(ParsedLine.TIME)) {
      throw BadLine.unfit("a field cannot be called time");
    }
    for (String name = key; ; name += TWIN) {
      String folded = fold(name);
      Column column = byFoldedName.getOrDefault(folded, planned.get(folded));
      if (column == null) {
        // Tags come first, so all that is planned before a tag is tags.
        int more = planned.size() + 1;
        column = plan(new TableColumn(name, type, role), more, role == Role.TAG ? more : 0);
        planned.put(folded, column);
      }
      if (column.role == role || column.role == Role.ATTRIBUTE) {
        return column;
      }
    }
  }

  private Column plan(TableColumn heading, int moreColumns, int moreTags) throws BadLine {
    try {
      return new Column(rules.added(heading, size() + moreColumns, tags + moreTags));
    } catch (InfillException e) {
      throw BadLine.of(e);
    }
  }
}
