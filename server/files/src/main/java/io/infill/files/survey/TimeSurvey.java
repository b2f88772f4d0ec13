package io.infill.files.survey;

import io.infill.engine.TimePrecision;
import io.infill.files.cells.BadCell;
import io.infill.files.cells.ClockText;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeCell;
import io.infill.files.cells.TimeUnit;
import io.infill.files.sheet.Body;
import io.infill.files.sheet.Sheet;
import io.infill.files.source.Row;
import io.infill.files.source.Stamp;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers what a whole time column shows about how to read it. */
final class TimeSurvey {
  // Even nanoseconds in 64 bits reach these years.
  private static final int FIRST_SAFE_YEAR = 1700;
  private static final int LAST_SAFE_YEAR = 2200;

  private final Sheet sheet;
  private final NumberCell number = new NumberCell();
  private final TimeCell time = new TimeCell();
  private final DateSurvey dates;
  private final EpochSurvey epochs;
  private final @Nullable Zones zones;
  private final ZoneNames zoneWords;
  private boolean isGoodDate;
  private boolean isNumber;
  private long lastDay;
  private long lastHash;
  private double lastOrder;
  private boolean hasDates;
  private boolean hasLocalTimes;
  private boolean hasFarYears;
  private int grain = 1_000_000;

  TimeSurvey(Sheet sheet) {
    this.sheet = sheet;
    zoneWords = new ZoneNames(sheet.source());
    zones = sheet.zoneColumn().map(column -> new Zones(sheet, column)).orElse(null);
    dates = new DateSurvey(sheet.options().dateOrder(), sheet.title(sheet.timeColumn()));
    epochs = new EpochSurvey(sheet.title(sheet.timeColumn()));
  }

  /** Returns whether the row has the header's shape, and what may be a time. */
  boolean add(Body body) {
    Row.Cell cell;
    try {
      cell = body.time();
    } catch (BadCell e) {
      return false;
    }
    isNumber = !TimeReader.isSurelyDate(cell) && TimeReader.scanNumber(number, cell);
    if (isNumber && hasDates && Legend.saysEnd(body.rows().row())) {
      return false;
    } else if (isNumber) {
      epochs.add(number, cell, body.line());
      lastOrder = number.toDouble() + body.delay() / 86_400.0;
      lastHash = Double.doubleToRawLongBits(lastOrder);
    } else if (!addDate(cell, body)) {
      return false;
    }
    if (zones != null) {
      lastHash = 31 * lastHash + zones.add(body);
    }
    return true;
  }

  private boolean addDate(Row.Cell cell, Body body) {
    boolean followsGoodDate = isGoodDate;
    isGoodDate =
        time.scan(cell)
            && time.hasDate()
            && ((followsGoodDate && time.isSameDate()) || addDay(cell, body.line()));
    if (!isGoodDate) {
      return false;
    }
    ClockText clock = time.clock();
    hasLocalTimes |= !clock.hasOffset();
    String word = clock.zoneWord();
    if (word != null) {
      zoneWords.add(word, body.line());
    }
    addNano(clock.nano());
    long second = lastDay * 86_400 + clock.secondOfDay() - clock.offset() + body.delay();
    lastOrder = (double) second + clock.nano() * 1e-9;
    lastHash = second * 1_000_000_000 + clock.nano();
    return true;
  }

  private boolean addDay(Row.Cell cell, long line) {
    lastDay = dates.add(time, cell, line);
    if (lastDay == TimeCell.NO_DAY) {
      return false;
    }
    hasDates = true;
    int year = time.part(0) < 0 ? time.part(0) : Math.max(time.part(0), time.part(2));
    hasFarYears |= !time.hasShortYear() && (year < FIRST_SAFE_YEAR || year > LAST_SAFE_YEAR);
    return true;
  }

  private void addNano(long nano) {
    while (nano != 0 && nano % grain != 0) {
      grain /= 1000;
    }
  }

  /** Returns what may differ in rows like the last one, or null if they must be read one by one. */
  @Nullable Stamp stamp() {
    return isNumber ? epochs.stamp(number) : time.clock().stamp(0, Long.MAX_VALUE, 9);
  }

  /** Takes the time of a row like the last one, and returns its hash. */
  long addAlike(Stamp stamp, long value) {
    if (isNumber) {
      epochs.addWhole(value);
      return Double.doubleToRawLongBits((double) value);
    }
    addNano(value % 1_000_000_000);
    return lastHash + value - stamp.value();
  }

  /** Returns a number that rows with the time of the last one share. */
  long lastHash() {
    return lastHash;
  }

  /** Returns a number that grows with the last row's time, as far as that is known yet. */
  double lastOrder() {
    return lastOrder;
  }

  /** Returns the coarsest precision that keeps every time as it is written. */
  TimePrecision precision() {
    TimeUnit unit = unit(TimePrecision.MILLISECONDS, note -> {});
    double finest = unit == null ? grain : Math.min(grain, epochs.grain(unit));
    if (finest >= 1e6) {
      return TimePrecision.MILLISECONDS;
    }
    return finest >= 1e3 ? TimePrecision.MICROSECONDS : TimePrecision.NANOSECONDS;
  }

  boolean hasDottedDates() {
    return dates.areDotted();
  }

  /** Returns the options that would make a few of these rows be read as all of them were. */
  List<String> settledOptions(TimePrecision precision) {
    List<String> options = new ArrayList<>();
    if (dates.needsOrder()) {
      options.add("--date-order " + dates.decide(sheet.source(), note -> {}));
    }
    TimeUnit unit = unit(precision, note -> {});
    if (unit != null) {
      options.add("--time-unit " + unit);
    }
    return options;
  }

  TimeReader reader(TimePrecision precision, ZoneId given, Consumer<String> notes) {
    TimeUnit unit = unit(precision, notes);
    ZoneId zone = sheet.titledOffset(given).map(ZoneId.class::cast).orElse(given);
    if (!zone.getRules().equals(given.getRules())
        && (hasLocalTimes || (unit != null && unit.nanos() == 0))) {
      notes.accept(
          "Read the times as UTC%s, as their title says.".formatted(zone.getId().replace("Z", "")));
    }
    boolean isFixed = zones != null ? zones.settle(given, notes) : zone.getRules().isFixedOffset();
    boolean arePlainDates =
        !hasFarYears
            && grain >= precision.nanosPerTick()
            && (isFixed || (!hasLocalTimes && zones == null));
    boolean arePlainNumbers =
        epochs.count() == 0
            || (unit != null
                && unit.nanos() >= precision.nanosPerTick()
                && epochs.areAllPlain(unit));
    return new TimeReader(
        dates.decide(sheet.source(), notes),
        unit,
        precision,
        new LocalClock(zone, sheet.options().clockChange(), sheet.source()),
        zones,
        zoneWords.settle(given, false, notes),
        sheet.grid().serialShift(),
        arePlainDates && arePlainNumbers);
  }

  private @Nullable TimeUnit unit(TimePrecision precision, Consumer<String> notes) {
    TimeUnit named = sheet.options().timeUnit();
    return named != null
        ? named
        : epochs.decide(TimeUnit.of(precision), hasDates, sheet.source(), notes);
  }
}
