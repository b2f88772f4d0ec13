package io.infill.sql.run;

import io.infill.engine.TimePrecision;
import io.infill.fill.error.Refusals;
import io.infill.fill.text.ValueText;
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

  /** Reads the option of a table or a database, in ticks. Datalayers writes 0 for none. */
  public static OptionalLong parse(String ttl, Execution run) {
    if (ttl.equalsIgnoreCase(FOR_EVER)) {
      return OptionalLong.empty();
    } else if (!ttl.matches("[0-9]\\w*")) {
      throw Refusals.invalid(
          "The TTL must be milliseconds, a duration such as 7d, INF or DEFAULT, not "
              + ValueText.shown(ttl));
    }
    Constant.Kind kind = ttl.matches("[0-9]+") ? Constant.Kind.INTEGER : Constant.Kind.DURATION;
    long ticks = ticks(new Constant(kind, ttl), run.literals(), run.database().precision());
    return ticks == 0 ? OptionalLong.empty() : OptionalLong.of(ticks);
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
