package io.infill.files.format;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells by a cell's format whether a workbook shows a number as a date or a time of day. */
final class CellFormat {
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"|[\\\\_*].");
  private static final Pattern OTHER =
      Pattern.compile("\\[(?![hms]+\\])[^\\]]*\\]|general|e[-+]|(?<=s|s\\])[.,]0+");
  private static final Pattern CONDITION =
      Pattern.compile("\\[([<>=]{1,2}) ?(-?\\d{1,20}(?:\\.\\d{1,20})?)\\]");

  enum Shown {
    NUMBER,
    DATE,
    CLOCK
  }

  private record Section(DoublePredicate applies, Shown shown) {}

  private final List<Section> sections = new ArrayList<>();

  CellFormat(int id, @Nullable String format) {
    if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) {
      sections.add(new Section(value -> true, Shown.CLOCK));
    } else if ((id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)) {
      sections.add(new Section(value -> true, Shown.DATE));
    } else if (format != null) {
      String[] codes =
          QUOTED.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("").split(";", -1);
      boolean hasConditions = CONDITION.matcher(format).find();
      for (int i = 0; i < codes.length; i++) {
        // Without conditions, the second section is for negative numbers, which are no dates.
        if (i != 1 || hasConditions) {
          boolean leavesZero = i == 0 && codes.length > 2 && !hasConditions;
          sections.add(
              new Section(leavesZero ? value -> value > 0 : condition(codes[i]), shown(codes[i])));
        }
      }
    }
  }

  private static DoublePredicate condition(String code) {
    Matcher found = CONDITION.matcher(code);
    if (!found.find()) {
      return value -> true;
    }
    String signs = found.group(1);
    double bound = Double.parseDouble(found.group(2));
    return value -> signs.contains(value < bound ? "<" : value > bound ? ">" : "=");
  }

  private static Shown shown(String section) {
    String code = OTHER.matcher(section).replaceAll("");
    if (code.contains("0") || code.contains("#")) {
      return Shown.NUMBER;
    } else if (code.contains("y") || code.contains("d") || code.contains("mmm")) {
      return Shown.DATE;
    }
    return code.contains("h") || code.contains("s") ? Shown.CLOCK : Shown.NUMBER;
  }

  /** Returns how a number that is not negative is shown. */
  Shown of(double value) {
    for (Section section : sections) {
      if (section.applies.test(value)) {
        return section.shown;
      }
    }
    return Shown.NUMBER;
  }
}
