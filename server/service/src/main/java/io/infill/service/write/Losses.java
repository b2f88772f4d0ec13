package io.infill.service.write;

import io.infill.service.request.QueryLog;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Counts and logs what clients sent and the database does not hold, as few collectors show an error
 * to anyone. Safe for many threads.
 */
public final class Losses {
  private static final Logger LOG = LoggerFactory.getLogger("io.infill.refused");
  private static final long PERIOD_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int MOST_IN_A_PERIOD = 20;

  /** What is counted. */
  public enum Kind {
    /** Requests that were refused whole. */
    REFUSED_WRITES,
    /** Lines that were refused while the others of their request went on. */
    REFUSED_LINES,
    /** Values that were left out of a line, or of records or tablets. */
    REFUSED_POINTS,
    /** Values that a later one of the same request replaced. */
    OVERWRITTEN_POINTS
  }

  private final AtomicLongArray totals = new AtomicLongArray(Kind.values().length);

  // Guarded by this.
  private long periodStart = System.nanoTime();
  private int logged;
  private long unlogged;

  /** Starts at nought. */
  public Losses() {}

  @SuppressWarnings("EnumOrdinal") // It never leaves this class.
  public void add(Kind kind, long count) {
    if (count > 0) {
      totals.addAndGet(kind.ordinal(), count);
    }
  }

  @SuppressWarnings("EnumOrdinal") // It never leaves this class.
  public long total(Kind kind) {
    return totals.get(kind.ordinal());
  }

  /** Records a request that failed. */
  public void refusedWhole(String user, RuntimeException why) {
    add(Kind.REFUSED_WRITES, 1);
    log(user, String.valueOf(why.getMessage()));
  }

  /** Records what a request left out or wrote over. */
  public void record(String user, WriteFailures failures) {
    add(Kind.REFUSED_POINTS, failures.points());
    add(Kind.OVERWRITTEN_POINTS, failures.overwritten());
    if (failures.count() > 0) {
      log(user, failures.first().get(0).getMessage() + failures.tally());
    }
  }

  /** Logs why some of a request was refused, unless many have just been logged. */
  public synchronized void log(String user, String why) {
    if (System.nanoTime() - periodStart > PERIOD_NANOS) {
      periodStart = System.nanoTime();
      logged = 0;
    }
    if (logged == MOST_IN_A_PERIOD) {
      unlogged++;
      return;
    }
    logged++;
    String since = unlogged == 0 ? "" : " (after " + unlogged + " that were not logged)";
    unlogged = 0;
    LOG.warn("Refused a write of {}{}: {}", user, since, QueryLog.oneLine(why));
  }
}
