package io.infill.files.survey;

import static io.infill.files.cells.DateOrder.DMY;
import static io.infill.files.cells.DateOrder.MDY;
import static io.infill.files.cells.DateOrder.YMD;
import static io.infill.files.cells.TimeCell.NO_DAY;

import io.infill.files.cells.DateOrder;
import io.infill.files.cells.TimeCell;
import io.infill.files.sheet.Title;
import io.infill.files.source.Row;
import io.infill.files.source.SourceFile;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers, over a whole file, what shows whether 01/02/2024 has the day or the month first. */
final class DateSurvey {
  private final @Nullable DateOrder named;
  private final Title title;
  private final Sighting onlyDayFirst = new Sighting();
  private final Sighting onlyMonthFirst = new Sighting();
  private final Sighting either = new Sighting();
  private final Sighting shortYear = new Sighting();
  private final BitSet firstParts = new BitSet();
  private final BitSet lastParts = new BitSet();
  private boolean mayBeYearFirst = true;
  private char separator;

  DateSurvey(@Nullable DateOrder named, Title title) {
    this.title = title;
    this.named = named;
  }

  /** Returns the day under some order that may yet be chosen, or NO_DAY. */
  long add(TimeCell time, Row.Cell cell, long line) {
    if (time.hasShortYear()) {
      shortYear.add(cell, line);
    }
    DateOrder known = time.shownOrder() != null ? time.shownOrder() : named;
    if (known != null) {
      return time.epochDay(known);
    }
    long dayFirst = time.epochDay(DMY);
    long monthFirst = time.epochDay(MDY);
    if (dayFirst == NO_DAY && monthFirst == NO_DAY) {
      return NO_DAY;
    } else if (dayFirst != monthFirst) {
      (dayFirst == NO_DAY ? onlyMonthFirst : monthFirst == NO_DAY ? onlyDayFirst : either)
          .add(cell, line);
    }
    separator = time.separator();
    mayBeYearFirst = mayBeYearFirst && time.hasShortYear() && time.epochDay(YMD) != NO_DAY;
    firstParts.set(time.part(0));
    lastParts.set(time.part(2));
    return dayFirst == NO_DAY || (monthFirst != NO_DAY && onlyMonthFirst.any())
        ? monthFirst
        : dayFirst;
  }

  boolean areDotted() {
    return separator == '.';
  }

  /** Returns whether the order comes from the file as a whole. */
  boolean needsOrder() {
    return !firstParts.isEmpty();
  }

  DateOrder decide(SourceFile source, Consumer<String> notes) {
    DateOrder order = named != null ? named : infer(source, notes);
    if (shortYear.any()) {
      notes.accept("Read two-digit years, as in %s, as 1970 to 2069.".formatted(shortYear));
    }
    return order;
  }

  private DateOrder infer(SourceFile source, Consumer<String> notes) {
    if (firstParts.isEmpty()) {
      return DMY;
    }
    Optional<DateOrder> titled = title.dateOrder();
    if (titled.isPresent() && !onlyDayFirst.any() && !onlyMonthFirst.any()) {
      notes.accept("Read the dates %s, as their title says.".formatted(titled.get().words()));
      return titled.get();
    }
    // Days change more often than years do.
    int lead = firstParts.cardinality() - lastParts.cardinality();
    if (mayBeYearFirst && (lead < 0 || (lead == 0 && separator == '-'))) {
      throw source.refusal(
          "%s may have the year first or last; give --date-order ymd, dmy or mdy"
              .formatted(shortYear));
    }
    if (onlyDayFirst.any() && onlyMonthFirst.any()) {
      throw source.refusal(
          "%s has the day first, but %s the month; correct it, or give --date-order dmy or mdy"
              .formatted(onlyDayFirst, onlyMonthFirst));
    }
    if (onlyDayFirst.any() || onlyMonthFirst.any()) {
      DateOrder order = onlyDayFirst.any() ? DMY : MDY;
      Sighting proof = onlyDayFirst.any() ? onlyDayFirst : onlyMonthFirst;
      notes.accept("Read the dates %s, as %s shows.".formatted(order.words(), proof));
      return order;
    }
    if (either.any() && separator != '.') {
      throw source.refusal(
          "%s may have the day or the month first; give --date-order dmy or mdy".formatted(either));
    } else if (either.any()) {
      notes.accept(
          "Read %s day first, as is usual with dots; --date-order says otherwise."
              .formatted(either));
    }
    return DMY;
  }
}
