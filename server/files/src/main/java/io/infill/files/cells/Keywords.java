package io.infill.files.cells;

import io.infill.files.source.Row;
import java.util.Locale;
import java.util.Set;

/** The words that stand for a truth value or for no value. */
public final class Keywords {
  private static final Set<String> MISSING =
      Set.of(
          "null", "\\n", "none", "nil", "na", "n/a", "n.a.", "<na>", "(null)", "nat", "-", "--",
          "---", "–", "—", "?", "#n/a", "#na", "#div/0!", "#value!", "#ref!", "#num!", "#name?",
          "#null!", "#nv", "#wert!");
  private static final int LONGEST = 7;

  private Keywords() {}

  /** Returns whether a cell among numbers or truth values says that there is no value. */
  public static boolean isMissing(Row.Cell cell) {
    return cell.end() - cell.start() <= LONGEST
        && MISSING.contains(cell.toString().toLowerCase(Locale.ROOT));
  }

  /** Returns whether a cell is what databases write for no value, even among texts. */
  public static boolean isNull(Row.Cell cell) {
    return is(cell, "null") || is(cell, "\\n");
  }

  /** Returns whether a cell says true or false. */
  public static boolean isBoolean(Row.Cell cell) {
    return is(cell, "true") || is(cell, "false");
  }

  /** Returns whether a cell is this lower-case word, in any letter case. */
  public static boolean is(Row.Cell cell, String word) {
    if (cell.end() - cell.start() != word.length()) {
      return false;
    }
    for (int i = 0; i < word.length(); i++) {
      if (Character.toLowerCase(cell.chars()[cell.start() + i]) != word.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
