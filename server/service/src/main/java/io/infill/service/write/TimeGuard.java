package io.infill.service.write;

import io.infill.engine.InfillException;
import io.infill.engine.TimePrecision;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Notices times so far from 1970 that their sender must count in a finer unit than we do. */
public final class TimeGuard {
  private static final Logger LOG = LoggerFactory.getLogger(TimeGuard.class);

  /** The year 2286, where IoTDB draws the line. Nanoseconds end before it. */
  private static final long MAX_SECONDS = 10_000_000_000L;

  private final TimePrecision precision;
  private final long limit;
  private final boolean refuses;
  private final AtomicBoolean hasWarned = new AtomicBoolean();

  /** Makes a guard that refuses such times, or else warns of the first. */
  public TimeGuard(TimePrecision precision, boolean refuses) {
    this.precision = precision;
    this.refuses = refuses;
    long perSecond = precision.ticksPerSecond();
    limit = perSecond > Long.MAX_VALUE / MAX_SECONDS ? Long.MAX_VALUE : MAX_SECONDS * perSecond;
  }

  /** Looks at a time that is about to be written. */
  public void check(long time) {
    if (Math.abs(time == Long.MIN_VALUE ? Long.MAX_VALUE : time) > limit) {
      object(time);
    }
  }

  private void object(long time) {
    if (refuses) {
      throw new InfillException(InfillException.Kind.INVALID, complaint(time));
    } else if (!hasWarned.get() && !hasWarned.getAndSet(true)) {
      LOG.warn("{} Such times are stored; compatibility=iotdb refuses them", complaint(time));
    }
  }

  private String complaint(long time) {
    return "The time %d is over three centuries from 1970 in this database, which counts in %s; is it in a finer unit?"
        .formatted(time, precision.symbol());
  }
}
