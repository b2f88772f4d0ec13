package io.infill.fill.table;

import static io.infill.fill.run.Refusals.invalid;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.fill.Cells;
import io.infill.fill.run.Refusals;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.ValueText;
import java.time.ZoneId;
import java.util.Arrays;

/** Brings the values that are written to a column to its type, its default and its limits. */
public record ColumnRules(Table.Column column, Database database, ZoneId zone) {
  /** Returns the cells of a column that a write left out; null cells if it has no default. */
  public Cells omitted(int rows) {
    Cells cells = new Cells(column.type(), rows);
    String otherwise = column.otherwise();
    if (!otherwise.isEmpty()) {
      Object value = otherwise.equals(Table.NOW) ? database.now() : parse(otherwise.substring(1));
      for (int row = 0; row < rows; row++) {
        Values.write(cells, row, value, false);
      }
    }
    return given(cells, rows);
  }

  /** Returns given cells in the column's type; refuses those that it cannot take. */
  public Cells given(Cells given, int rows) {
    try {
      Cells cells = given.type() == column.type() ? given : converted(given, rows);
      boolean hasRules = column.required() || column.type().isBytes();
      for (int row = 0; hasRules && row < rows; row++) {
        if (!cells.isNull(row) && column.type().isBytes()) {
          checkText(cells.bytes(row));
        } else if (cells.isNull(row) && column.required()) {
          throw invalid("A value is required, as the column is NOT NULL");
        }
      }
      return cells;
    } catch (InfillException e) {
      throw Refusals.at("column " + column.name(), e);
    }
  }

  private Cells converted(Cells given, int rows) {
    DataType from = given.type();
    DataType to = column.type();
    boolean exact =
        (from.storage() == to.storage() && from != DataType.BLOB && to != DataType.DATE)
            || (from == DataType.FLOAT && to == DataType.DOUBLE);
    Cells cells = new Cells(to, rows);
    for (int row = 0; row < rows; row++) {
      Object value = Values.read(given, row);
      if (value != null && !exact) {
        if (!from.isNumeric() || !to.isNumeric()) {
          throw ValueText.misfit(to, Values.text(from, value), "; it is of the type " + from);
        }
        value = parse(Values.text(from, value));
      }
      Values.write(cells, row, value, false);
    }
    return cells;
  }

  private Object parse(String text) {
    DataType type = column.type();
    return type.isBytes()
        ? ValueText.parseBytes(type, text)
        : Values.ofBits(type, ValueText.parseBits(type, text, database.precision(), zone));
  }

  /** Refuses a text that is too long, or that a tag cannot be. */
  public void checkText(byte[] bytes) {
    boolean isText = column.type() != DataType.BLOB;
    if (isText && column.role() == Role.TAG && !isUtf8(bytes)) {
      throw invalid("A tag must be valid UTF-8");
    }
    if (column.maxLength() > 0 && bytes.length > column.maxLength()) {
      String text = ValueText.format(column.type(), bytes);
      if (!isText || text.codePointCount(0, text.length()) > column.maxLength()) {
        throw ValueText.misfit(column.type(), text, "(" + column.maxLength() + "); it is too long");
      }
    }
  }

  private static boolean isUtf8(byte[] bytes) {
    for (byte each : bytes) {
      if (each < 0) {
        return Arrays.equals(new String(bytes, UTF_8).getBytes(UTF_8), bytes);
      }
    }
    return true;
  }
}
