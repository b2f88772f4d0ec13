package io.infill.files.cells;

import io.infill.files.source.Row;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What may cling to a single number: the mark of a footnote, or a coordinate's hemisphere. */
public final class Marks {
  private static final int LONGEST = 32;
  private static final Pattern FOOTNOTE = Pattern.compile("([-+\u2212]?[\\d.,]*\\d) ?[*#†‡]{1,3}");
  private static final Pattern HEMISPHERE =
      Pattern.compile("([NSEW])? ?(\\d+(?:[.,](\\d+))?) ?°? ?([NSEW])?");
  // Fewer, and 2.5W is more likely a power.
  private static final int DECIMALS_OF_A_PLACE = 4;

  private Marks() {}

  /**
   * Returns the number in a cell that has such a mark, or null.
   *
   * @param isCoordinate whether the column's title says that it holds one
   */
  public static Row.@Nullable Cell without(Row.Cell cell, boolean isCoordinate) {
    int length = cell.end() - cell.start();
    if (length < 2
        || length > LONGEST
        || !(isMark(cell.chars()[cell.end() - 1]) || isMark(cell.chars()[cell.start()]))) {
      return null;
    }
    Matcher found = FOOTNOTE.matcher(cell.toString());
    if (found.matches()) {
      return Row.cellOf(found.group(1));
    } else if (!found.usePattern(HEMISPHERE).matches()
        || (found.group(1) == null) == (found.group(4) == null)
        || !(isCoordinate || found.end(3) - found.start(3) >= DECIMALS_OF_A_PLACE)) {
      return null;
    }
    String side = Objects.requireNonNullElse(found.group(1), found.group(4));
    return Row.cellOf(("SW".contains(side) ? "-" : "") + found.group(2));
  }

  private static boolean isMark(char c) {
    return "*#†‡NSEW".indexOf(c) >= 0;
  }
}
