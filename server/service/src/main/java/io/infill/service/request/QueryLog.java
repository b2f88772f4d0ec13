package io.infill.service.request;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hears how long statements took: logs the slow ones, and tells observers of queries. */
public final class QueryLog {
  private static final Logger LOG = LoggerFactory.getLogger("io.infill.slow");
  private static final int MAX_SHOWN = 1000;

  private final long slowNanos;
  private final List<LongConsumer> observers = new CopyOnWriteArrayList<>();

  /** Takes the time from which a statement is slow. */
  public QueryLog(Optional<Duration> slow) {
    slowNanos = slow.map(TimeUnit.NANOSECONDS::convert).orElse(Long.MAX_VALUE);
  }

  /** Adds an observer of each query's nanoseconds. */
  public void observe(LongConsumer observer) {
    observers.add(observer);
  }

  /** Records a query that has ended, in whatever way. */
  public void query(String user, String text, long nanos) {
    for (LongConsumer observer : observers) {
      observer.accept(nanos);
    }
    statement(user, text, nanos);
  }

  /** Records a statement that gave no rows. */
  public void statement(String user, String text, long nanos) {
    if (nanos >= slowNanos) {
      LOG.warn("{} ms for {}: {}", TimeUnit.NANOSECONDS.toMillis(nanos), user, oneLine(text));
    }
  }

  /** Returns a client's text cut short and with nothing that could forge a line of the log. */
  public static String oneLine(String text) {
    String shown = text.length() <= MAX_SHOWN ? text : text.substring(0, MAX_SHOWN) + "...";
    return shown.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
  }
}
