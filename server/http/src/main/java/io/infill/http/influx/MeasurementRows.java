package io.infill.http.influx;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.table.PendingRows;
import io.infill.fill.table.TableColumn.Role;
import io.infill.http.influx.LineColumns.Column;
import io.infill.http.influx.LineColumns.Shape;
import io.infill.sql.client.TableRules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Gathers what a table takes of its lines. */
final class MeasurementRows {
  private static final BadLine[] NO_FAULTS = {};

  private final long hash;
  private final TableRules rules;
  private final LineColumns columns;
  private final Map<Column, Cells> defaults = new HashMap<>();
  private final PendingRows rows = new PendingRows();
  private int lines;

  // Those of the latest line, which the next will most likely repeat.
  private @Nullable Shape shape;
  private @Nullable Layout whole;

  /** Where the values of a line go, once some may have been left out. */
  private static final class Layout {
    final @Nullable Column[] columns;
    final Collisions.Fields fields;
    final int repeats;

    /** Whether a later value of the line is for the same column. */
    final boolean[] overruled;

    Layout(ParsedLine line, @Nullable Column[] columns) {
      this.columns = columns;
      long series = Collisions.hash(line.measurement);
      long[] hashes = new long[line.size - line.tags];
      int[] spellings = new int[hashes.length];
      Set<Column> seen = new HashSet<>();
      int given = 0;
      for (int i = 0; i < line.size; i++) {
        Column column = columns[i];
        if (column != null && column.role == Role.TAG) {
          series += column.spelling(line.keys[i]);
        } else if (column != null && column.role == Role.FIELD) {
          given++;
          if (seen.add(column)) {
            hashes[seen.size() - 1] = column.hash;
            spellings[seen.size() - 1] =
                (int) Collisions.hash(series, column.spelling(line.keys[i]));
          }
        }
      }
      fields =
          new Collisions.Fields(
              Arrays.copyOf(hashes, seen.size()), Arrays.copyOf(spellings, seen.size()));
      repeats = given - seen.size();
      overruled = new boolean[line.size];
      seen.clear();
      for (int i = line.size - 1; i >= line.tags; i--) {
        Column column = columns[i];
        overruled[i] = column != null && !seen.add(column);
      }
    }
  }

  MeasurementRows(String table, TableRules rules) {
    this.rules = rules;
    hash = Collisions.hash(table);
    columns = new LineColumns(rules);
  }

  /** Returns what this costs, in cells. */
  long cells() {
    return (long) columns.size()
        + rows.values()
        + (long) rows.entries() * columns.mindingOmission.size();
  }

  /**
   * Adds a line without the fields that do not fit, or refuses it and adds nothing.
   *
   * @param collisions null for a line that has been there before
   * @param skip is told of each field that is left out, with its place in the line
   */
  void add(
      ParsedLine line,
      long time,
      int cut,
      @Nullable Collisions collisions,
      ObjIntConsumer<BadLine> skip)
      throws BadLine {
    rules.checkTime(time);
    if (shape == null || !shape.isOf(line)) {
      shape = columns.shapeOf(line);
      whole = new Layout(line, shape.columns);
    }
    @Nullable BadLine[] faults = fit(line, shape);
    Layout layout = faults.length == 0 ? Objects.requireNonNull(whole) : without(line, faults);
    List<Column> omitted = omitted(layout);
    if (collisions != null) {
      collisions.enter(rowOf(line, time, layout, omitted), cut, layout.fields, fields(omitted));
      collisions.repeated(layout.repeats);
    }
    append(line, time, layout);
    for (int i = 0; i < faults.length; i++) {
      BadLine fault = faults[i];
      if (fault != null) {
        skip.accept(fault, i);
      }
    }
  }

  /** Brings each value to its column's type. Returns the faults by place, or an empty array. */
  private static @Nullable BadLine[] fit(ParsedLine line, Shape shape) throws BadLine {
    @Nullable BadLine[] faults = NO_FAULTS;
    int count = 0;
    for (int i = 0; i < line.size; i++) {
      Column column = shape.columns[i];
      BadLine fault = column == null ? shape.faults[i] : fit(line, i, column);
      if (fault != null) {
        if (i < line.tags || ++count == line.size - line.tags) {
          throw fault;
        }
        faults = faults.length == 0 ? new BadLine[line.size] : faults;
        faults[i] = fault;
      }
    }
    return faults;
  }

  private static @Nullable BadLine fit(ParsedLine line, int place, Column column) {
    try {
      if (line.types[place] == DataType.STRING) {
        column.rule.check(line.texts[place]);
      } else if (line.types[place] != column.type) {
        line.bits[place] = column.rule.fit(line.types[place], line.bits[place]);
      }
      return null;
    } catch (InfillException e) {
      return BadLine.of(e);
    }
  }

  private Layout without(ParsedLine line, @Nullable BadLine[] faults) {
    @Nullable Column[] kept = Objects.requireNonNull(shape).columns.clone();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = faults[i] == null ? kept[i] : null;
    }
    return new Layout(line, kept);
  }

  /** Returns the columns that are left to their DEFAULT; refuses to leave out a required one. */
  private List<Column> omitted(Layout layout) {
    if (columns.mindingOmission.isEmpty()) {
      return List.of();
    }
    lines++;
    for (Column column : layout.columns) {
      if (column != null) {
        column.givenBy = lines;
      }
    }
    List<Column> omitted = new ArrayList<>();
    for (Column column : columns.mindingOmission) {
      if (column.givenBy != lines) {
        omitted.add(column);
        defaults.computeIfAbsent(column, key -> column.rule.omitted());
      }
    }
    return omitted;
  }

  private Cells defaultOf(Column column) {
    return Objects.requireNonNull(defaults.get(column));
  }

  private static List<Long> fields(List<Column> some) {
    return some.isEmpty()
        ? List.of()
        : some.stream().filter(it -> it.role == Role.FIELD).map(it -> it.hash).toList();
  }

  /** Hashes what identifies a row. The sum makes the order of the tags mean nothing. */
  private long rowOf(ParsedLine line, long time, Layout layout, List<Column> omitted) {
    long device = hash;
    for (int i = 0; i < line.tags; i++) {
      Column column = layout.columns[i];
      if (column != null && column.role == Role.TAG) {
        device += Collisions.hash(column.hash, line.texts[i]);
      }
    }
    for (int i = 0; i < omitted.size(); i++) {
      Column column = omitted.get(i);
      if (column.role == Role.TAG && column.type.isBytes()) {
        device += Collisions.hash(column.hash, defaultOf(column).bytes(0));
      }
    }
    return Collisions.hash(device, time);
  }

  private void append(ParsedLine line, long time, Layout layout) {
    rows.row(time);
    for (int i = 0; i < line.size; i++) {
      Column column = layout.columns[i];
      if (column == null || layout.overruled[i]) {
        continue;
      } else if (!column.isAdopted) {
        columns.adopt(column);
      }
      if (line.types[i] == DataType.STRING) {
        rows.add(column.name, column.type, column.role, line.texts[i]);
      } else {
        rows.add(column.name, column.type, column.role, line.bits[i]);
      }
    }
  }

  PendingRows rows() {
    return rows;
  }
}
