package io.infill.fill.run;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.PathPattern;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.engine.read.PinnedSnapshot;
import io.infill.engine.read.ReadCounters;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * One running statement or typed query: its snapshot, deadline and cancel flag, its share of the
 * memory budget and its temporary file. Its helper threads use it too. Closing it releases all that
 * it holds.
 */
public final class Context implements AutoCloseable {
  private static final int MOST_NOTES = 1000;
  private static final long NEVER = Long.MAX_VALUE;
  private static final int SERIES_PER_CHECK = 1024;

  private final Runner runner;
  private final ZoneId zone;
  private final long timeoutNanos;
  private final long startNanos = System.nanoTime();
  private final Share share;
  private final SpillFile spill;
  private volatile long staged;
  private final List<Runnable> atClose = new ArrayList<>(0);
  private final List<ReadCounters> counters = new ArrayList<>(0);
  private volatile @Nullable Snapshot snapshot;
  private volatile @Nullable String stopped;
  private volatile @Nullable Result result;
  private volatile @Nullable Label label;
  private @Nullable BooleanSupplier cancelFlag;
  private int filesTotal;
  private boolean counted;
  private volatile boolean closed;
  private final Map<String, Long> notes = new LinkedHashMap<>(0);
  private volatile @Nullable Long now;
  private boolean momentary;
  private boolean readsSnapshot;
  private List<@Nullable Object> parameters = List.of();
  private @Nullable IdentityHashMap<Object, Object> results;

  /** What SHOW QUERIES says about a statement. */
  public record Label(long id, String user, String text) {}

  /** Starts the clock. Without a timeout of its own it takes the database's. */
  public Context(Runner runner, ZoneId zone, @Nullable Duration timeout) {
    this.runner = runner;
    this.zone = zone;
    Duration limit = timeout != null ? timeout : database().settings().queryTimeout().orElse(null);
    timeoutNanos = limit == null ? NEVER : TimeUnit.NANOSECONDS.convert(limit);
    share = new Share(runner);
    spill = new SpillFile(runner);
  }

  private Context(Context parent) {
    runner = parent.runner;
    zone = parent.zone;
    timeoutNanos = NEVER;
    share = new Share(runner);
    spill = new SpillFile(runner);
    now = parent.now();
    parameters = parent.parameters;
    cancelFlag =
        () -> {
          parent.check();
          return false;
        };
  }

  public Runner runner() {
    return runner;
  }

  public Database database() {
    return runner.database();
  }

  public ZoneId zone() {
    return zone;
  }

  public TimePrecision precision() {
    return database().precision();
  }

  /** Returns the current time, which is the same throughout a statement. */
  public long now() {
    momentary = true;
    Long known = now;
    return known != null ? known : readClock();
  }

  /** Its helper threads may be the first to ask. */
  private synchronized long readClock() {
    if (now == null) {
      now = database().now();
    }
    return now;
  }

  /** Returns the values of the statement's parameters. */
  public List<@Nullable Object> parameters() {
    return parameters;
  }

  public void setParameters(List<@Nullable Object> values) {
    parameters = values;
  }

  /**
   * Says that a plan which is being made has taken in something that holds for this run alone, as
   * the time does.
   */
  public void markMomentary() {
    momentary = true;
  }

  public boolean isMomentary() {
    return momentary;
  }

  /** Returns whether anyone has asked for its snapshot, other than through {@link #aside}. */
  public boolean readsSnapshot() {
    return readsSnapshot;
  }

  /** Reads its snapshot without that counting. */
  public <T> T aside(Function<Snapshot, T> reader) {
    boolean before = readsSnapshot;
    Snapshot own = snapshot();
    readsSnapshot = before;
    return reader.apply(own);
  }

  /** Returns what the statement computes from its data once for a key, such as a subquery. */
  public <T> T once(Object key, Class<T> type, Supplier<T> compute) {
    Object known;
    synchronized (this) {
      momentary = true;
      known = results == null ? null : results.get(key);
    }
    // It is computed outside the lock, since it may wait for helper threads.
    T result = known == null ? compute.get() : type.cast(known);
    synchronized (this) {
      results = results == null ? new IdentityHashMap<>() : results;
      results.put(key, result);
    }
    return result;
  }

  /** Returns what the whole statement reads; the first call pins it. */
  public Snapshot snapshot() {
    readsSnapshot = true;
    Snapshot pinned = snapshot;
    if (pinned == null && closed) {
      throw Refusals.closed();
    }
    return pinned != null ? pinned : pin(database().snapshot());
  }

  /** Makes it read a given snapshot, which the caller may close at once. */
  public void read(Snapshot given) {
    pin(given.retain());
  }

  private Snapshot pin(Snapshot own) {
    snapshot = own;
    filesTotal = own.fileCount();
    return own;
  }

  /**
   * Returns a context with this one's limits that reads another snapshot, and is closed on its own.
   */
  public Context on(Snapshot other) {
    Context attempt = new Context(this);
    attempt.read(other);
    return attempt;
  }

  /**
   * Returns the series that match a pattern, in the order of their paths, without listing them
   * first.
   */
  public Stream<Series> series(PathPattern pattern) {
    Iterator<? extends Series> all = ((PinnedSnapshot) snapshot()).eachSeries(pattern);
    int[] count = {0};
    return StreamSupport.<Series>stream(
            Spliterators.spliteratorUnknownSize(all, Spliterator.ORDERED), false)
        .map(
            series -> {
              if (++count[0] % SERIES_PER_CHECK == 0) {
                check();
              }
              return series;
            });
  }

  /** Puts the statement on the list of running queries until it is closed. */
  public void list(String user, String text) {
    if (label == null) {
      label = new Label(runner.register(this), user, text);
    }
  }

  public @Nullable Label label() {
    return label;
  }

  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Makes the statement fail at its next check. Any thread may call it. */
  public void cancel() {
    stopped = "The query was cancelled";
  }

  /** Makes each check ask a flag too. */
  public void cancelWhen(@Nullable BooleanSupplier flag) {
    cancelFlag = flag;
  }

  /** Cancels it, and at once frees what it holds if it only waits for its rows to be read. */
  public void kill() {
    stopped = "The query was cancelled by KILL QUERY";
    Result open = result;
    if (open != null) {
      open.failIfIdle();
    }
  }

  /**
   * Fails if the statement is cancelled or late, or the database closed. Every long loop calls it.
   */
  public void check() {
    BooleanSupplier flag = cancelFlag;
    if (flag != null && flag.getAsBoolean()) {
      cancel();
    }
    String why = stopped;
    if (why != null) {
      throw new InfillException(InfillException.Kind.CANCELLED, why);
    }
    if (timeoutNanos != NEVER && System.nanoTime() - startNanos >= timeoutNanos) {
      throw new InfillException(
          InfillException.Kind.TIMEOUT,
          "The query ran past its timeout of "
              + TimeUnit.NANOSECONDS.toMillis(timeoutNanos)
              + " ms");
    }
    Snapshot pinned = snapshot;
    if (pinned != null) {
      pinned.fileCount(); // Fails once the database is closed.
    }
  }

  /** Returns an empty share of the budget; {@code what} names its use in a refusal. */
  public Memory memory(String what) {
    return new Memory(runner, share, what);
  }

  /** Returns the bytes of the budget that the statement holds. */
  public long memoryInUse() {
    return share.bytes();
  }

  /** Returns the size of its temporary files. */
  public long spilled() {
    return spill.size() + staged;
  }

  /** Counts more bytes, or fewer, in the temporary files of its write. */
  synchronized void stage(long bytes) {
    if (bytes > 0) {
      runner.spill(bytes);
    } else {
      runner.unspill(-bytes);
    }
    staged += bytes;
  }

  SpillFile spill() {
    return spill;
  }

  /** Makes what is opened from now on count what it reads. */
  public void countCosts() {
    counted = true;
  }

  public boolean countsCosts() {
    return counted;
  }

  /** Returns counters for one thread, if costs are counted. */
  public @Nullable ReadCounters newCounters() {
    if (!counted) {
      return null;
    }
    ReadCounters own = new ReadCounters();
    synchronized (this) {
      counters.add(own);
    }
    return own;
  }

  /** Counts one more of something that EXPLAIN ANALYZE shows, if costs are counted. */
  public synchronized void note(String what) {
    if (counted && (notes.size() < MOST_NOTES || notes.containsKey(what))) {
      notes.merge(what, 1L, Long::sum);
    } else if (counted) {
      notes.merge("others, not listed", 1L, Long::sum);
    }
  }

  public synchronized Map<String, Long> notes() {
    return new LinkedHashMap<>(notes);
  }

  public boolean isClosed() {
    return closed;
  }

  public synchronized ReadCost cost() {
    ReadCost total = new ReadCost(filesTotal, 0, 0, 0, 0);
    for (ReadCounters each : counters) {
      total =
          total.plus(
              new ReadCost(
                  0,
                  each.filesUnpacked(),
                  each.chunksRead(),
                  each.pagesDecoded(),
                  each.bytesRead()));
    }
    return total;
  }

  /**
   * Starts rows that close this context however they end. If they do not start, it is closed now.
   */
  public Rows result(Supplier<Rows> start) {
    try {
      Result made = new Result(this, start.get());
      result = made;
      return made;
    } catch (RuntimeException | Error e) {
      close();
      throw e;
    }
  }

  /** Adds an action that comes before the rest of the closing. */
  public synchronized void atClose(Runnable action) {
    atClose.add(action);
  }

  /** Afterwards it holds no data, so whoever keeps it to cancel it keeps no memtable alive. */
  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    stopped = stopped == null ? "The query has ended" : stopped;
    for (Runnable action = nextAtClose(); action != null; action = nextAtClose()) {
      action.run();
    }
    share.close();
    result = null;
    results = null;
    parameters = List.of();
    cancelFlag = null;
    Label listed = label;
    label = null;
    if (listed != null) {
      runner.forget(listed.id);
    }
    Snapshot pinned = snapshot;
    snapshot = null;
    if (pinned != null) {
      pinned.close();
    }
    spill.close();
  }

  private synchronized @Nullable Runnable nextAtClose() {
    return atClose.isEmpty() ? null : atClose.remove(atClose.size() - 1);
  }
}
