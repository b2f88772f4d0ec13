package io.infill.fill.table;

import static io.infill.fill.error.Refusals.invalid;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.WriteBatch;
import io.infill.engine.value.Coercion;
import io.infill.engine.value.Utf8;
import io.infill.fill.Cells;
import io.infill.fill.error.Refusals;
import io.infill.fill.table.TableColumn.Role;
import io.infill.fill.text.ValueText;
import java.time.ZoneId;

/** Brings the values that are written to a column to its type, its default and its limits. */
public record ColumnRules(Table.Column column, Database database, ZoneId zone) {
  /** Returns the cells of a column that a write left out; null cells if it has no default. */
  public Cells omitted(int rows) {
    return omitted(rows, database.now());
  }

  /** Does the same as of a time, which all the rows of one write share. */
  Cells omitted(int rows, long now) {
    Cells cells = new Cells(column.type(), rows);
    String otherwise = column.otherwise();
    if (!otherwise.isEmpty()) {
      Object value = otherwise.equals(Table.NOW) ? now : parse(otherwise.substring(1));
      for (int row = 0; row < rows; row++) {
        Values.write(cells, row, value, false);
      }
    }
    return given(cells, rows);
  }

  /** Returns given cells in the column's type; refuses those that it cannot take. */
  Cells given(Cells given, int rows) {
    DataType from = given.type();
    if (from == column.type() && !column.required() && !from.isBytes()) {
      return given;
    }
    Cells cells = from == column.type() ? null : new Cells(column.type(), rows);
    for (int row = 0; row < rows; row++) {
      if (given.isNull(row)) {
        if (column.required()) {
          throw refusal(invalid("A value is required, as the column is NOT NULL"));
        }
      } else if (from.isBytes()) {
        check(from, given.bytes(row));
        if (cells != null) {
          cells.setBytes(row, given.bytes(row), false);
        }
      } else if (cells != null) {
        cells.setBits(row, fit(Coercion.TABLE, from, given.bits(row)), false);
      }
    }
    return cells == null ? given : cells;
  }

  /** Returns a value's bits in the column's type; refuses one that does not fit. */
  public long fit(Coercion rule, DataType from, long bits) {
    DataType to = column.type();
    if (!rule.fits(from, bits, to)) {
      throw refusal(ValueText.misfit(rule, from, ValueText.format(from, bits), to));
    }
    return Coercion.convert(from, bits, to);
  }

  /** Refuses a text or a BLOB that the column cannot hold as it is. */
  public void check(DataType from, byte[] bytes) {
    DataType to = column.type();
    if (bytes.length > WriteBatch.MAX_TEXT_BYTES) {
      throw refusal(
          Refusals.limit("A text passes the limit of " + WriteBatch.MAX_TEXT_BYTES + " bytes"));
    } else if (!Coercion.TABLE.fits(from, bytes, to)) {
      throw refusal(ValueText.misfit(Coercion.TABLE, from, ValueText.format(from, bytes), to));
    } else if (to != DataType.BLOB && column.role() == Role.TAG && !Utf8.isValid(bytes)) {
      throw refusal(invalid("A tag must be valid UTF-8"));
    } else if (column.maxLength() > 0 && bytes.length > column.maxLength()) {
      String text = ValueText.format(to, bytes);
      if (to == DataType.BLOB || text.codePointCount(0, text.length()) > column.maxLength()) {
        throw refusal(ValueText.misfit(to, text, "(" + column.maxLength() + "); it is too long"));
      }
    }
  }

  private InfillException refusal(InfillException cause) {
    return Refusals.at("column " + column.name(), cause);
  }

  private Object parse(String text) {
    DataType type = column.type();
    return type.isBytes()
        ? ValueText.parseBytes(type, text)
        : Values.ofBits(type, ValueText.parseBits(type, text, database.precision(), zone));
  }
}
