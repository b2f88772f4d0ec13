package io.infill.files.survey;

import static io.infill.files.cells.BadCell.show;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import io.infill.files.cells.BadCell;
import io.infill.files.cells.ClockText;
import io.infill.files.cells.DateOrder;
import io.infill.files.cells.NumberCell;
import io.infill.files.cells.TimeCell;
import io.infill.files.cells.TimeUnit;
import io.infill.files.sheet.Body;
import io.infill.files.source.AlikeRows;
import io.infill.files.source.Row;
import io.infill.files.source.Stamp;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads each row's time in ticks, by the rules that the survey of the file settled. */
public final class TimeReader {
  private final NumberCell number = new NumberCell();
  private final TimeCell time = new TimeCell();
  private final DateOrder order;
  private final @Nullable TimeUnit unit;
  private final TimePrecision precision;
  private final @Nullable Zones zones;
  private final Map<String, ZoneId> zoneWords;
  private final int serialShift;
  private final long ticksPerSecond;
  private final long nanosPerTick;
  private final long safeSeconds;
  private LocalClock clock;
  private boolean isNumber;
  private int delay;
  private long day;
  private boolean hasDay;
  private final boolean isInfallible;
  private final Sighting cut = new Sighting();
  private long nanosPastTick;

  TimeReader(
      DateOrder order,
      @Nullable TimeUnit unit,
      TimePrecision precision,
      LocalClock clock,
      @Nullable Zones zones,
      Map<String, ZoneId> zoneWords,
      int serialShift,
      boolean isInfallible) {
    this.zoneWords = zoneWords;
    this.serialShift = serialShift;
    this.zones = zones;
    this.ticksPerSecond = precision.ticksPerSecond();
    this.nanosPerTick = precision.nanosPerTick();
    this.safeSeconds = Long.MAX_VALUE / ticksPerSecond - 1;
    this.order = order;
    this.unit = unit;
    this.precision = precision;
    this.clock = clock;
    this.isInfallible = isInfallible;
  }

  /** Spares the commonest spellings the attempt to read them as a number. */
  static boolean isSurelyDate(Row.Cell cell) {
    char[] chars = cell.chars();
    for (int i = cell.start() + 1; i < cell.end() - 1; i++) {
      char c = chars[i];
      if (c == ':' || c == '/' || (c == '-' && (chars[i - 1] | 0x20) != 'e')) {
        return true;
      }
    }
    return false;
  }

  /** In a time, a lone point or comma is the decimal mark. */
  static boolean scanNumber(NumberCell number, Row.Cell cell) {
    return number.scan(cell) != NumberCell.Shape.NONE && !number.isSpecial();
  }

  /** Returns whether every time that the survey accepted is sure to be read. */
  public boolean isInfallible() {
    return isInfallible;
  }

  /** Returns the unit of the ticks that it gives. */
  public TimePrecision precision() {
    return precision;
  }

  /** Reads the cell that {@link Body#time} gave, as a time that follows those on a trail. */
  public long read(Row.Cell cell, Body body, Trail trail) throws BadCell {
    long line = body.line();
    delay = body.delay();
    if (zones != null) {
      clock = zones.clock(body);
    }
    long tick;
    try {
      isNumber = !isSurelyDate(cell) && scanNumber(number, cell);
      tick = isNumber ? readNumber(cell, line, trail) : readDate(cell, line, trail);
    } catch (ArithmeticException | DateTimeException e) {
      throw new BadCell(
          "the time %s does not fit in 64 bits of %s".formatted(show(cell), symbol()));
    }
    if (trail.hasTick && trail.tick == tick && trail.nanosPastTick != nanosPastTick) {
      throw new BadCell(
          "%s would overwrite the row before it, since the database counts in %s; %s"
              .formatted(show(cell), symbol(), finerAdvice()));
    }
    if (nanosPastTick != 0) {
      cut.add(cell, line);
    }
    trail.hasTick = true;
    trail.tick = tick;
    trail.nanosPastTick = nanosPastTick;
    return tick;
  }

  /** Returns what may differ in rows like the last one, or null if they must be read one by one. */
  public @Nullable Stamp stamp() {
    if (nanosPastTick != 0) {
      return null;
    } else if (isNumber) {
      return unit == null || unit.nanos() < nanosPerTick || !number.fitsLong()
          ? null
          : unit.stamp(number.toLong());
    }
    long midnight = day * 86_400;
    int decimals = Long.toString(ticksPerSecond).length() - 1;
    if (Math.abs(midnight) > safeSeconds - 2 * 86_400) {
      return null;
    }
    return time.clock().hasOffset()
        ? time.clock().stamp(0, Long.MAX_VALUE, decimals)
        : time.clock()
            .stamp(
                Math.min(86_400, Math.max(clock.from(), midnight) - midnight),
                Math.max(midnight, Math.min(clock.to(), midnight + 86_400)) - midnight,
                decimals);
  }

  /**
   * Puts the ticks of rows that are alike in an array; {@code tick} is that of the row that gave
   * the stamp.
   */
  public void read(AlikeRows alike, Stamp stamp, long tick, long[] into, Trail trail) {
    long factor = isNumber ? Objects.requireNonNull(unit).nanos() / nanosPerTick : 1;
    long divisor = isNumber ? 1 : nanosPerTick;
    for (int row = 0; row < alike.size(); row++) {
      long later = alike.time(row) - stamp.value();
      // A division by a constant is many times as fast.
      into[row] =
          tick
              + factor
                  * (divisor == 1_000_000
                      ? later / 1_000_000
                      : divisor == 1000 ? later / 1000 : later);
    }
    trail.tick = into[alike.size() - 1];
  }

  /** Tells the user if times lost digits. */
  public void report(Consumer<String> notes) {
    if (cut.any()) {
      notes.accept("Cut times such as %s to whole %s; %s.".formatted(cut, symbol(), finerAdvice()));
    }
  }

  private String symbol() {
    return precision.symbol();
  }

  private static String finerAdvice() {
    return "a new database keeps more digits with --set precision=us or ns";
  }

  private long readDate(Row.Cell cell, long line, Trail trail) throws BadCell {
    boolean hadDay = hasDay;
    hasDay = false;
    if (!time.scan(cell)) {
      throw new BadCell(show(cell) + " is not a time (--time-pattern describes unusual ones)");
    } else if (!time.hasDate()) {
      throw new BadCell(show(cell) + " is a time of day without a date");
    }
    if (!hadDay || !time.isSameDate()) {
      day = readDay(cell);
    }
    hasDay = true;
    ClockText text = time.clock();
    long local = day * 86_400 + text.secondOfDay() + delay;
    return ticks(
        text.hasOffset()
            ? local - offset(text)
            : clock.epochSecond(local, text.nano(), line, trail),
        text.nano());
  }

  private int offset(ClockText text) {
    String word = text.zoneWord();
    return word != null && zoneWords.get(word) instanceof ZoneOffset settled
        ? settled.getTotalSeconds()
        : text.offset();
  }

  private long readDay(Row.Cell cell) throws BadCell {
    DateOrder shown = time.shownOrder();
    long read = time.epochDay(shown != null ? shown : order);
    if (read == TimeCell.NO_DAY) {
      String hint = shown != null ? "" : " when read " + order.words() + " (see --date-order)";
      throw new BadCell(show(cell) + " is not a date of the calendar" + hint);
    }
    return read;
  }

  private long readNumber(Row.Cell cell, long line, Trail trail) throws BadCell {
    if (unit == null) {
      throw new BadCell(show(cell) + " is a number among dates (--time-unit says what it counts)");
    } else if (unit == TimeUnit.SPREADSHEET) {
      long milli = TimeUnit.localMilli(number.toDecimal().add(BigDecimal.valueOf(serialShift)));
      int nano = Math.floorMod(milli, 1000) * 1_000_000;
      return ticks(clock.epochSecond(Math.floorDiv(milli, 1000) + delay, nano, line, trail), nano);
    } else if (unit == TimeUnit.DIGITS) {
      long local = number.fitsLong() ? TimeUnit.localSecond(number.toLong()) : TimeUnit.NO_SECOND;
      if (local == TimeUnit.NO_SECOND) {
        throw new BadCell(show(cell) + " is not a date of the form yyyyMMddHHmmss");
      }
      return ticks(clock.epochSecond(local + delay, 0, line, trail), 0);
    }
    nanosPastTick = 0;
    if (number.isSmallInteger() && unit.nanos() >= precision.nanosPerTick()) {
      return Math.multiplyExact(number.toLong(), unit.nanos() / precision.nanosPerTick());
    }
    return ticks(number.toDecimal(), unit);
  }

  private long ticks(BigDecimal count, TimeUnit counted) {
    // Seconds that went through a double end in noise, as 1441106700.1229999 does.
    boolean isNoisy = counted == TimeUnit.S && count.scale() == 7 && count.precision() == 17;
    BigDecimal exact = isNoisy ? count.setScale(6, RoundingMode.HALF_UP) : count;
    BigDecimal nanos = exact.multiply(BigDecimal.valueOf(counted.nanos()));
    BigDecimal tickLength = BigDecimal.valueOf(precision.nanosPerTick());
    BigDecimal tick = nanos.divide(tickLength, 0, RoundingMode.FLOOR);
    nanosPastTick = nanos.subtract(tick.multiply(tickLength)).longValue();
    return tick.longValueExact();
  }

  private long ticks(long second, int nano) {
    nanosPastTick = 0;
    if (Math.abs(second) < safeSeconds && nano == 0) {
      return second * ticksPerSecond;
    }
    nanosPastTick = nano % nanosPerTick;
    try {
      return precision.ticks(Instant.ofEpochSecond(second, nano));
    } catch (InfillException e) {
      throw new DateTimeException("Out of range", e);
    }
  }
}
