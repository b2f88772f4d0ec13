package io.infill.sql.run;

import io.infill.engine.TimePrecision;
import io.infill.sql.syntax.Constant;
import io.infill.sql.syntax.Literals;
import java.util.OptionalLong;

/** How a time to live is written and shown. */
public final class Ttls {
  /** The time to live of data that never expire. */
  public static final String FOR_EVER = "INF";

  private Ttls() {}

  /** As in IoTDB, a bare number is milliseconds, whatever the precision. */
  public static long ticks(Constant written, Literals literals, TimePrecision precision) {
    long ticks = literals.distance(written, "TTL");
    long factor = written.kind() == Constant.Kind.INTEGER ? ticksPerMilli(precision) : 1;
    return ticks > Long.MAX_VALUE / factor ? Long.MAX_VALUE : ticks * factor;
  }

  public static long millis(long ticks, TimePrecision precision) {
    return ticks / ticksPerMilli(precision);
  }

  /** Returns the milliseconds as a text, or INF. */
  public static String shown(OptionalLong ticks, TimePrecision precision) {
    return ticks.isEmpty() ? FOR_EVER : Long.toString(millis(ticks.getAsLong(), precision));
  }

  private static long ticksPerMilli(TimePrecision precision) {
    return precision.ticksPerSecond() / 1_000;
  }
}
