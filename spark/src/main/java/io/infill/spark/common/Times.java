package io.infill.spark.common;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.TimePrecision;
import io.infill.engine.settings.SettingValues;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** Ticks as Spark sees them: as they are, or as timestamps, which count microseconds. */
public record Times(TimePrecision precision, boolean asTicks) implements Serializable {
  private static final long THOUSAND = 1000;

  public static Times of(SourceOptions options, TimePrecision precision) {
    List<String> types = List.of("timestamp", "long");
    boolean asTicks =
        options
            .get(
                "timeType", text -> SettingValues.choice(SettingValues.normalize(text), types) == 1)
            .orElse(precision == TimePrecision.NANOSECONDS);
    return new Times(precision, asTicks);
  }

  public DataType type() {
    return asTicks ? DataTypes.LongType : DataTypes.TimestampType;
  }

  private boolean isSame() {
    return asTicks || precision == TimePrecision.MICROSECONDS;
  }

  /** Refuses a time that a timestamp cannot hold exactly. */
  public long toSpark(long ticks) {
    if (isSame()) {
      return ticks;
    }
    if (precision == TimePrecision.MILLISECONDS) {
      if (ticks >= Long.MIN_VALUE / THOUSAND && ticks <= Long.MAX_VALUE / THOUSAND) {
        return ticks * THOUSAND;
      }
    } else if (ticks % THOUSAND == 0) {
      return ticks / THOUSAND;
    }
    throw new InfillException(
        Kind.TYPE_MISMATCH,
        "A Spark timestamp cannot hold the time %d %s; set the option timeType to long"
            .formatted(ticks, precision.symbol()));
  }

  /** Returns the ticks of a timestamp, and refuses one that they cannot hold exactly. */
  public long fromMicros(long micros) {
    if (precision == TimePrecision.MICROSECONDS) {
      return micros;
    }
    if (precision == TimePrecision.MILLISECONDS ? micros % THOUSAND == 0 : isNanos(micros)) {
      return precision == TimePrecision.MILLISECONDS ? micros / THOUSAND : micros * THOUSAND;
    }
    throw new InfillException(
        Kind.TYPE_MISMATCH,
        "The time %s cannot be counted in %s; write a new data set with the option precision us"
            .formatted(TimePrecision.MICROSECONDS.instant(micros), precision.symbol()));
  }

  /** Holds for the ticks at or after one of Spark's values. */
  public Condition atLeast(long value) {
    if (isSame()) {
      return Condition.timeBetween(value, Long.MAX_VALUE);
    }
    if (precision == TimePrecision.MILLISECONDS) {
      long roundUp = value % THOUSAND == 0 ? 0 : 1;
      return Condition.timeBetween(Math.floorDiv(value, THOUSAND) + roundUp, Long.MAX_VALUE);
    }
    return isNanos(value)
        ? Condition.timeBetween(value * THOUSAND, Long.MAX_VALUE)
        : all(value < 0);
  }

  /** Holds for the ticks at or before one of Spark's values. */
  public Condition atMost(long value) {
    if (isSame()) {
      return Condition.time(Comparison.LESS_OR_EQUAL, value);
    }
    if (precision == TimePrecision.MILLISECONDS) {
      return Condition.time(Comparison.LESS_OR_EQUAL, Math.floorDiv(value, THOUSAND));
    }
    return isNanos(value)
        ? Condition.time(Comparison.LESS_OR_EQUAL, value * THOUSAND)
        : all(value > 0);
  }

  private static boolean isNanos(long micros) {
    return micros >= Long.MIN_VALUE / THOUSAND && micros <= Long.MAX_VALUE / THOUSAND;
  }

  /** Holds at every time, or at none. */
  public static Condition all(boolean holds) {
    return holds ? Condition.always() : Condition.timeBetween(1, 0);
  }
}
