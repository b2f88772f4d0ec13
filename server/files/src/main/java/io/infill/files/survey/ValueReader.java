package io.infill.files.survey;

import static io.infill.fill.text.ValueText.shown;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.engine.WriteBatch;
import io.infill.files.cells.BadCell;
import io.infill.files.cells.Formulas;
import io.infill.files.cells.Keywords;
import io.infill.files.cells.Marks;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.Symbols;
import io.infill.files.options.ReadOption;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.sheet.Title;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.Row;
import io.infill.fill.text.ValueText;
import java.time.ZoneId;
import java.util.BitSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the cells of one column as values of one type. */
public final class ValueReader {
  private final NumberCell number = new NumberCell();
  private final int column;
  private final Title title;
  private final DataType type;
  private final boolean isNumeric;
  private final boolean isCoordinate;
  private final char decimalMark;
  private final char symbol;
  private final Absence absence;
  private final double[] codes;
  private final boolean hasCodes;
  private final boolean isGuarded;
  private final TimePrecision precision;
  private final ZoneId zone;

  /**
   * What the survey settled about a series' cells.
   *
   * @param symbol what stands beside each number, or {@link Symbols#NONE}
   * @param codes the numbers that mean no value
   */
  record Rules(int column, DataType type, char decimalMark, char symbol, Set<Double> codes) {}

  ValueReader(Sheet sheet, Rules rules, Absence absence, TimePrecision precision, ZoneId zone) {
    this.column = rules.column;
    this.title = sheet.title(column);
    this.type = rules.type;
    this.isNumeric = type.isNumeric();
    this.decimalMark = rules.decimalMark;
    this.isCoordinate = title.namesCoordinate();
    this.symbol = rules.symbol;
    this.absence = absence;
    this.codes = rules.codes.stream().mapToDouble(Double::doubleValue).toArray();
    this.hasCodes = codes.length > 0 || absence.hasNulls() || absence.dropsNan();
    this.isGuarded = title.type() != null && !sheet.hasOnlyData();
    this.precision = precision;
    this.zone = zone;
  }

  /** Returns the column that it reads. */
  public int column() {
    return column;
  }

  /** Returns the type of the values. */
  public DataType type() {
    return type;
  }

  /**
   * Puts the {@linkplain DataType bits} of the row's cell in an array; false if it has no value.
   */
  public boolean readBits(Body row, long[] into, int index) throws BadCell {
    Row.Cell cell = row.cell(column);
    if (cell.isBlank() || isNamedNull(cell)) {
      return false;
    }
    if (!isNumeric
        || (number.scan(withoutSymbol(cell)) == NumberCell.Shape.NONE && !scanMarked(cell))) {
      return readOther(cell, into, index);
    }
    if (!number.settle(decimalMark)) {
      throw misfit(cell, " with a decimal " + (decimalMark == '.' ? "point" : "comma"));
    }
    if (hasCodes && isCode()) {
      return false;
    }
    into[index] = numberBits(cell);
    return true;
  }

  private boolean scanMarked(Row.Cell cell) {
    Row.Cell unmarked = title.type() == null ? Marks.without(cell, isCoordinate) : null;
    return unmarked != null && number.scan(unmarked) != NumberCell.Shape.NONE;
  }

  private boolean isCode() {
    double value = number.toDouble();
    return isCode(value)
        || (Double.isNaN(value)
            ? absence.dropsNan()
            : absence.hasNulls() && absence.isNull(number));
  }

  private boolean isCode(double value) {
    for (double code : codes) {
      if (code == value) {
        return true;
      }
    }
    return false;
  }

  /** Lets rows in bulk have the numbers that this reader would take as they stand. */
  public void allow(AlikeRows alike) {
    alike.allow(
        column,
        type == DataType.DOUBLE && symbol == Symbols.NONE
            ? AlikeRows.WHOLE | AlikeRows.DECIMAL | AlikeRows.UNSURE
            : AlikeRows.EMPTY,
        decimalMark);
  }

  /**
   * Puts the bits of the column's cells in an array from an index on, and marks those without a
   * value.
   */
  public void readBits(AlikeRows alike, long[] into, int index, BitSet absent) {
    for (int row = 0; row < alike.size(); row++) {
      double value = alike.value(column, row);
      into[index + row] = Double.doubleToRawLongBits(value);
      if (alike.form(column, row) == AlikeRows.EMPTY
          || (hasCodes && (isCode(value) || absence.isNull(value)))) {
        absent.set(index + row);
      }
    }
  }

  private boolean readOther(Row.Cell cell, long[] into, int index) throws BadCell {
    if (absence.isMissing(cell) || (title.type() == null && absence.isStatus(cell))) {
      return false;
    } else if (isNumeric) {
      throw misfit(
          cell,
          " (if it means no value, give "
              + ReadOption.NULL.with(cell.end() - cell.start() > 40 ? "WORD" : cell.toString())
              + ")");
    }
    into[index] = otherBits(cell);
    return true;
  }

  private Row.Cell withoutSymbol(Row.Cell cell) {
    return symbol != Symbols.NONE && Symbols.of(cell) == symbol
        ? Symbols.without(cell, symbol)
        : cell;
  }

  private long numberBits(Row.Cell cell) throws BadCell {
    if (type == DataType.DOUBLE) {
      if (number.exceedsDouble()) {
        throw misfit(cell, " without loss");
      }
      return Double.doubleToRawLongBits(number.toDouble());
    } else if (type == DataType.FLOAT) {
      float value = number.toFloat();
      if (Float.isInfinite(value) && !number.isSpecial()) {
        throw misfit(cell, "");
      }
      return Float.floatToRawIntBits(value);
    }
    if (!number.fitsLong()
        || (type == DataType.INT32 && number.toLong() != (int) number.toLong())) {
      throw misfit(cell, "");
    }
    return number.toLong();
  }

  private long otherBits(Row.Cell cell) throws BadCell {
    try {
      return ValueText.parseBits(type, cell.toString(), precision, zone);
    } catch (InfillException e) {
      throw misfit(cell, "");
    }
  }

  /** Returns the bytes of the row's cell, or null if it has no value. */
  public byte @Nullable [] readBytes(Body row) throws BadCell {
    Row.Cell cell = row.cell(column);
    boolean isLiteral = cell.isQuoted() && (row.quotesMarkText() || title.type() != null);
    if (isNamedNull(cell)
        || (!isLiteral && (cell.isBlank() || (Keywords.isNull(cell) && absence.isMissing(cell))))) {
      return null;
    }
    String text = isGuarded ? Formulas.unguard(cell.text()) : cell.text();
    byte[] bytes = type == DataType.BLOB ? blob(cell) : text.getBytes(UTF_8);
    if (bytes.length > WriteBatch.MAX_TEXT_BYTES) {
      throw misfit(cell, ", whose limit is " + WriteBatch.MAX_TEXT_BYTES + " bytes");
    }
    return bytes;
  }

  private byte[] blob(Row.Cell cell) throws BadCell {
    try {
      return ValueText.parseBytes(type, cell.toString());
    } catch (InfillException e) {
      throw misfit(cell, ", which is written as in 0xcafe");
    }
  }

  /** Returns whether a cell may say that its series is off. */
  public boolean mayBeOff() {
    return absence.off() != null;
  }

  /** Returns whether the row's cell, which has no value, says so. */
  public boolean isOff(Body row) {
    Absence off = absence.off();
    Row.Cell cell = row.cell(column);
    return off != null
        && (off.isNull(cell, number)
            || (isNumeric
                && number.scan(withoutSymbol(cell)) != NumberCell.Shape.NONE
                && number.settle(decimalMark)
                && off.isNull(number)));
  }

  private boolean isNamedNull(Row.Cell cell) {
    return absence.hasNulls() && absence.isNull(cell, number);
  }

  private BadCell misfit(Row.Cell cell, String hint) {
    return new BadCell(
        "%s in column %s does not fit the type %s%s"
            .formatted(BadCell.show(cell), shown(title.name()), type, hint));
  }
}
