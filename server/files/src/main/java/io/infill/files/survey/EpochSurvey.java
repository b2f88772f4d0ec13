package io.infill.files.survey;

import io.infill.engine.InfillException;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeUnit;
import io.infill.files.sheet.Title;
import io.infill.files.source.Row;
import io.infill.files.source.SourceFile;
import io.infill.files.source.Stamp;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers, over a whole file, what shows the unit of times that are written as numbers. */
final class EpochSurvey {
  // So many numbers do not all spell a date by chance.
  private static final int CONVINCING = 8;

  private final Title title;
  private final Sighting all = new Sighting();
  private final Sighting outside = new Sighting();
  private final Map<TimeUnit, Sighting> presentDay = new EnumMap<>(TimeUnit.class);
  private boolean areDigitDates = true;
  private boolean areAbridged = true;
  private boolean areIntegers = true;
  private int mostDecimals;
  private long roundness = 1_000_000;

  EpochSurvey(Title title) {
    this.title = title;
  }

  void add(NumberCell number, Row.Cell cell, long line) {
    all.add(cell, line);
    boolean isInteger = number.isSmallInteger();
    TimeUnit unit = TimeUnit.presentDay(isInteger ? (double) number.toLong() : number.toDouble());
    (unit == null ? outside : presentDay.computeIfAbsent(unit, unused -> new Sighting()))
        .add(cell, line);
    areDigitDates =
        areDigitDates
            && number.isWrittenWhole()
            && TimeUnit.isPresentDay((double) TimeUnit.localSecond(number.toLong()));
    areAbridged &= number.isAbridged();
    if (!isInteger && !number.fitsLong()) {
      areIntegers = false;
      mostDecimals = Math.max(mostDecimals, number.toDecimal().stripTrailingZeros().scale());
    } else {
      addWhole(number.toLong());
    }
  }

  void addWhole(long whole) {
    while (roundness > 1 && whole % roundness != 0) {
      roundness /= 10;
    }
  }

  /**
   * Returns the stamp of the last number, once others like it can change only how round they are.
   */
  @Nullable Stamp stamp(NumberCell number) {
    TimeUnit unit = TimeUnit.presentDay(number.toDouble());
    return unit == null || areDigitDates || areAbridged || !number.fitsLong()
        ? null
        : unit.stamp(number.toLong());
  }

  long count() {
    return all.count();
  }

  /** Returns whether every number is whole, and a present-day time in this unit. */
  boolean areAllPlain(TimeUnit unit) {
    return areIntegers && !outside.any() && presentDay.keySet().stream().allMatch(unit::equals);
  }

  /** Returns the smallest step that the numbers show in a unit, in nanoseconds. */
  double grain(TimeUnit unit) {
    if (unit.nanos() == 0 || areIntegers) {
      return unit.nanos() == 0 ? 1e6 : (double) unit.nanos() * (double) roundness;
    }
    // The reader takes a seventh decimal of seconds for a double's noise.
    int decimals = unit == TimeUnit.S && mostDecimals == 7 ? 6 : mostDecimals;
    return (double) unit.nanos() / Math.pow(10, decimals);
  }

  /** Returns the unit, or null if the numbers are strays among dates, and so bad rows. */
  @Nullable TimeUnit decide(
      TimeUnit ticks, boolean hasDates, SourceFile source, Consumer<String> notes) {
    if (!all.any()) {
      return null;
    }
    TimeUnit titled = title.type() != null ? ticks : title.timeUnit();
    if (titled != null) {
      return titled;
    }
    if (areAbridged
        && all.count() > 1
        && !hasDates
        && !presentDay.containsKey(TimeUnit.SPREADSHEET)
        && (!outside.any() || roundness == 1_000_000)
        && areIntegers) {
      throw source.refusal(
          ("a spreadsheet seems to have rounded the times, as in %s; save them in full, or give"
                  + " --time-unit to take them as they are")
              .formatted(all));
    }
    List<TimeUnit> units = List.copyOf(presentDay.keySet());
    boolean isUniform = units.size() == 1 && !outside.any();
    if (areDigitDates) {
      if (!units.isEmpty() && all.count() < CONVINCING) {
        throw unclear(source, "%s may be a date, yyyyMMddHH, or count seconds".formatted(all));
      }
      return tell(TimeUnit.DIGITS, "which is what all of them spell", notes);
    } else if (isUniform) {
      return uniform(units.get(0), source, notes);
    } else if (hasDates) {
      return null;
    }
    List<TimeUnit> others =
        units.stream().filter(unit -> unit != ticks && unit != TimeUnit.SPREADSHEET).toList();
    if (!others.isEmpty()) {
      TimeUnit unit = others.get(0);
      TimeUnit rival = units.get(units.indexOf(unit) == 0 ? units.size() - 1 : 0);
      throw unclear(
          source,
          "%s looks like %s, but %s does not"
              .formatted(
                  presentDay.get(unit),
                  unit.words(),
                  outside.any() ? outside : presentDay.get(rival)));
    } else if (!areIntegers) {
      throw unclear(source, "no unit makes %s a present-day time".formatted(outside));
    }
    String why = "the database's unit, though %s is then no present-day time";
    return tell(ticks, outside.any() ? why.formatted(outside) : "the database's unit", notes);
  }

  private TimeUnit uniform(TimeUnit unit, SourceFile source, Consumer<String> notes) {
    if (unit == TimeUnit.SPREADSHEET && areIntegers && title.name().equalsIgnoreCase("time")) {
      throw unclear(source, "%s may be a spreadsheet's date or a count".formatted(all));
    }
    return tell(unit, "the only unit that gives present-day dates", notes);
  }

  private static TimeUnit tell(TimeUnit unit, String why, Consumer<String> notes) {
    notes.accept(
        "Read the times as %s, %s; --time-unit names another.".formatted(unit.words(), why));
    return unit;
  }

  private static InfillException unclear(SourceFile source, String why) {
    String units = List.of(TimeUnit.values()).toString().toLowerCase(Locale.ROOT);
    return source.refusal(
        why + "; give --time-unit, one of " + units.substring(1, units.length() - 1));
  }
}
