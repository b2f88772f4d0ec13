package io.infill.query.run;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.fill.Query;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One running statement: its snapshot, deadline and cancel flag, its share of the memory budget and
 * its temporary file. Its helper threads use it too. Closing it releases all that it holds.
 */
public final class Context implements AutoCloseable {
  /** What a typed query takes for each column: its buffers, and itself. */
  private static final long BUFFER_BYTES = 8 << 10;

  private static final long COLUMN_BYTES = 512;

  /** A typed query with more columns shortens its buffers. */
  private static final int MOST_BUFFERS = 1024;

  private final Runner runner;
  private final ZoneId zone;
  private final @Nullable Duration timeout;
  private final long startNanos = System.nanoTime();
  private final AtomicLong reserved = new AtomicLong();
  private final List<Runnable> atClose = new ArrayList<>(0);
  private final Set<Supplier<ReadCost>> meters = new HashSet<>();
  private final List<Runnable> afterClose = new ArrayList<>(0);
  private final Map<Rows, Memory> queries = new HashMap<>();
  private final SpillFile spill = new SpillFile();
  private volatile @Nullable Snapshot snapshot;
  private volatile @Nullable String stopped;
  private volatile @Nullable Result result;
  private volatile @Nullable Label label;
  private ReadCost cost = ReadCost.NONE;
  private @Nullable Context parent;
  private boolean counted;
  private boolean closed;
  private @Nullable Long now;

  /** What SHOW QUERIES says about a statement. */
  public record Label(long id, String user, String text) {}

  /** Starts the clock. Without a timeout of its own it takes the database's. */
  public Context(Runner runner, ZoneId zone, @Nullable Duration timeout) {
    this.runner = runner;
    this.zone = zone;
    this.timeout = timeout != null ? timeout : database().settings().queryTimeout().orElse(null);
  }

  public Runner runner() {
    return runner;
  }

  public Database database() {
    return runner.database();
  }

  public @Nullable Duration timeout() {
    return timeout;
  }

  public ZoneId zone() {
    return zone;
  }

  public TimePrecision precision() {
    return database().precision();
  }

  /** Returns the current time, which is the same throughout a statement. */
  public long now() {
    if (now == null) {
      now = database().now();
    }
    return now;
  }

  /** Returns what the whole statement reads; the first call pins it. */
  public Snapshot snapshot() {
    Snapshot pinned = snapshot;
    if (pinned == null) {
      pinned = database().snapshot();
      snapshot = pinned;
      cost = new ReadCost(pinned.fileCount(), 0, 0, 0, 0);
    }
    return pinned;
  }

  /**
   * Returns a context with this one's limits that reads another snapshot, and is closed on its own.
   */
  public Context on(Snapshot other) {
    Context attempt = new Context(runner, zone, timeout);
    attempt.parent = this;
    attempt.snapshot = other.retain();
    attempt.now = now();
    return attempt;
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
    if (parent != null) {
      parent.check();
    }
    String why = stopped;
    if (why != null) {
      throw new InfillException(InfillException.Kind.CANCELLED, why);
    }
    if (timeout != null && elapsed().compareTo(timeout) >= 0) {
      throw new InfillException(
          InfillException.Kind.TIMEOUT,
          "The query ran past its timeout of " + TimeUnit.MILLISECONDS.convert(timeout) + " ms");
    }
    Snapshot pinned = snapshot;
    if (pinned != null) {
      pinned.fileCount(); // Fails once the database is closed.
    }
  }

  /** Returns an empty share of the budget; {@code what} names its use in a refusal. */
  public Memory memory(String what) {
    return new Memory(runner, reserved, what);
  }

  /** Returns the bytes of the budget that the statement holds. */
  public long memoryInUse() {
    return reserved.get();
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

  /** Adds a source of costs, which is read whenever they are asked for. */
  public synchronized void meter(Supplier<ReadCost> meter) {
    meters.add(meter);
  }

  public synchronized ReadCost cost() {
    ReadCost total = meters.stream().map(Supplier::get).reduce(cost, ReadCost::plus);
    return queries.keySet().stream().map(Rows::cost).reduce(total, ReadCost::plus);
  }

  /** Starts a typed query under the statement's limits. {@link #finish} or closing ends it. */
  public Rows query(Query query) {
    // The check throws, so that a timeout is told from a cancellation and names the whole limit.
    Query limited = query.cancelWhen(this::checked);
    limited = timeout == null ? limited : limited.timeout(timeout);
    Rows rows = runner.queries().run(counted ? limited.counted() : limited, snapshot());
    Memory memory = memory("its columns");
    synchronized (this) {
      queries.put(rows, memory);
    }
    int more = rows.columns().size() - 1;
    memory.hold(more <= 0 ? 0 : Math.min(more, MOST_BUFFERS) * BUFFER_BYTES + more * COLUMN_BYTES);
    return rows;
  }

  private boolean checked() {
    check();
    return false;
  }

  public synchronized void finish(Rows rows) {
    Memory memory = queries.remove(rows);
    if (memory != null) {
      memory.release();
      cost = counted ? cost.plus(rows.cost()) : cost;
      rows.close();
    }
  }

  /** Returns the statement's rows, which close this context however they end. */
  public Rows result(Rows rows) {
    Result made = new Result(this, rows);
    result = made;
    return made;
  }

  /** Adds an action that comes once no helper works for the statement. */
  public synchronized void afterClose(Runnable action) {
    afterClose.add(action);
  }

  /** Adds an action that comes before the rest of the closing. */
  public synchronized void atClose(Runnable action) {
    atClose.add(action);
  }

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
    afterClose.forEach(Runnable::run);
    List.copyOf(queries.keySet()).forEach(this::finish);
    runner.give(reserved.getAndSet(0));
    result = null;
    Label listed = label;
    if (listed != null) {
      runner.forget(listed.id);
    }
    Snapshot pinned = snapshot;
    if (pinned != null) {
      pinned.close();
    }
    spill.close();
  }

  private synchronized @Nullable Runnable nextAtClose() {
    return atClose.isEmpty() ? null : atClose.remove(0);
  }
}
