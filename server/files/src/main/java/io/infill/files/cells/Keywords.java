package io.infill.files.cells;

import io.infill.files.source.Row;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that stand for a truth value or for no value. */
public final class Keywords {
  /** Stands for a workbook's formula that has no result. */
  public static final String UNCALCULATED = "#UNCALCULATED";

  private static final Set<String> MISSING =
      Set.of(
          "null", "\\n", "none", "nil", "na", "n/a", "n.a.", "<na>", "(null)", "nat", "-", "--",
          "---", "–", "—", "?", "#n/a", "#na", "#div/0!", "#value!", "#ref!", "#num!", "#name?",
          "#null!", "#nv", "#wert!");
  private static final int LONGEST = 7;

  private static final int LONGEST_STATUS = 40;

  // What loggers, historians and home automation write while a sensor gives nothing.
  private static final Pattern STATUS =
      Pattern.compile(
          "(?iu)[-–—*#?/_.,: ]+|xx+(?:[.,]x+)?|m|mm|nd|n/d|n\\.d\\.|n/c|nc|n\\.?v\\.?|k\\.a\\.|ice|eqp|ssn|dis|bkw|mnt|rat|ol|o/r|ovf|burnout|void|empty|blank|configure|shutdown|undef(?:ined)?|inop|lücke|"
              + "[-+]?(?:over|under)|(?:.*[^\\p{L}])?(?:(?:unavail|unknown|err(?:or|eur|\\b|\\d)|fail|fault|invalid|invld|bad\\b|miss(?:ing|\\b)|offline|disconn|calib|maint|time[d -]*out|overflow|overload|fehl|ungültig|störung|manquant|"
              + "(?:no|not|n/a)[ _-]?(?:data|value|sample|signal|reading|result|sensor|probe|resp|conn|avail|rec|comm|good|found)|(?:over|under|out[ _]of)[ _-]?(?:range|serv)|comms?[ _]los|scan off|intf shut|pt created|arc off-line|keine (?:daten|werte?)|sin datos?).*)");

  private Keywords() {}

  /** Returns whether a cell among numbers tells why there is none, as "I/O Timeout" does. */
  public static boolean isStatus(Row.Cell cell) {
    return cell.end() - cell.start() <= LONGEST_STATUS
        && (isLevel(cell) || STATUS.matcher(cell.toString()).matches());
  }

  /** Returns whether a cell is a status that, away from numbers, is a setting of its own. */
  public static boolean isLevel(Row.Cell cell) {
    return is(cell, "high") || is(cell, "low") || is(cell, "hi") || is(cell, "lo");
  }

  /** Returns whether a cell among numbers or truth values says that there is no value. */
  public static boolean isMissing(Row.Cell cell) {
    return cell.is(UNCALCULATED)
        || (cell.end() - cell.start() <= LONGEST
            && (MISSING.contains(cell.toString().toLowerCase(Locale.ROOT))
                || cell.is("MM")
                || cell.is("***")));
  }

  /** Returns whether a cell is what databases write for no value, even among texts. */
  public static boolean isNull(Row.Cell cell) {
    return is(cell, "null") || is(cell, "\\n") || cell.is(UNCALCULATED);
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
