package io.infill.files.sheet;

import java.util.Collections;
import java.util.List;

/**
 * What stands above a file's rows of data.
 *
 * @param line the line of the titles, or 0
 * @param lines the cells of each line up to the data
 * @param isVerbatim whether that one line gives the titles as they are used
 */
record Header(long line, long firstDataLine, List<List<String>> lines, boolean isVerbatim) {
  /** Returns whether a Campbell Scientific logger wrote the file. */
  boolean isCampbell() {
    return lines.stream()
        .anyMatch(
            cells ->
                isCampbellMark(cells.get(0))
                    || Collections.indexOfSubList(cells, List.of("TIMESTAMP", "RECORD")) == 0);
  }

  static boolean isCampbellMark(String cell) {
    return cell.equals("TOA5") || cell.equals("TOACI1");
  }
}
