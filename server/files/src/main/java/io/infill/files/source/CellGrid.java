package io.infill.files.source;

import io.infill.engine.DataType;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One way to see a file as rows of cells. It can be read again and again. */
public interface CellGrid {
  /** Starts at the first row. */
  GridRows rows() throws IOException;

  /** Returns the format in a few words. */
  String describe();

  /** Returns the titles if the format names its columns; then every row is data. */
  default Optional<List<String>> titles() {
    return Optional.empty();
  }

  /** Returns the type that the format gives a column. */
  default Optional<DataType> type(int column) {
    return Optional.empty();
  }

  /** Returns whether a column is stored as binary numbers, which the grid spells with a point. */
  default boolean spellsNumbers(int column) {
    return false;
  }

  /** Returns the columns that the format marks as naming the series. */
  default List<Integer> keyColumns() {
    return List.of();
  }

  /** Returns what separates cells; with a comma, a bare 1.234 has a decimal point. */
  default char separator() {
    return ',';
  }

  /** Returns whether spaces set the cells apart. */
  default boolean isAligned() {
    return separator() == ' ';
  }

  /** Returns the days to add to a serial date, for a workbook that counts from 1904. */
  default int serialShift() {
    return 0;
  }

  /** Returns the flag that picks this table, if a file of the format may hold several. */
  default Optional<String> flag() {
    return Optional.empty();
  }

  /** Returns what the user should know if this grid is the one that is read. */
  default List<String> remarks() {
    return List.of();
  }

  /** Returns whether each line is a JSON object, and so needs no header. */
  default boolean isJsonLines() {
    return false;
  }
}
