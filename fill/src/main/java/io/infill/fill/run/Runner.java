package io.infill.fill.run;

import io.infill.engine.Database;
import io.infill.fill.Fill;
import io.infill.fill.error.Refusals;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What the statements on one database share: a budget of memory, helper threads, and the list of
 * those that run. Safe for many threads. Its threads end when idle, so it needs no closing.
 */
public final class Runner {
  private static final int IDLE_SECONDS = 2;

  private final Database database;
  private final long defaultReach;
  private final AtomicLong spilled = new AtomicLong();
  private final long budget;
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong lastId = new AtomicLong();
  private final Map<Long, Context> running = new ConcurrentHashMap<>();
  private final int helperCount = Runtime.getRuntime().availableProcessors() - 1;
  private @Nullable Executor helpers;

  /** Makes a runner whose budget is the setting {@code query_memory}. */
  public Runner(Database database) {
    this(database, database.settings().queryMemory());
  }

  private Runner(Database database, long budget) {
    this.database = database;
    this.budget = budget;
    defaultReach =
        database
            .settings()
            .defaultFillInterval()
            .map(database.precision()::ticks)
            .orElse(Fill.UNBOUNDED);
  }

  /** Returns a runner for a program's own typed queries, which no budget refuses. */
  public static Runner unlimited(Database database) {
    return new Runner(database, Long.MAX_VALUE / 4);
  }

  public Database database() {
    return database;
  }

  /** Returns how far a fill at an instant reaches if it does not say. */
  public long defaultReach() {
    return defaultReach;
  }

  /** Returns the bytes in the temporary files of all statements. */
  public long spilled() {
    return spilled.get();
  }

  /** Counts more bytes in temporary files, or fails the statement. */
  void spill(long bytes) {
    long most = database.settings().querySpill();
    if (spilled.addAndGet(bytes) > most) {
      unspill(bytes);
      throw Refusals.limit(
          "The temporary rows of all queries pass the limit of %d MiB (the setting query_spill). Narrow the query, add a LIMIT, or close other results"
              .formatted(most >> 20));
    }
  }

  void unspill(long bytes) {
    spilled.addAndGet(-bytes);
  }

  long budget() {
    return budget;
  }

  /** Returns the bytes that all statements and open results hold. */
  public long memoryInUse() {
    return used.get();
  }

  /** Takes bytes from the budget, if at least so many more are then left. */
  boolean take(long bytes, long spare) {
    for (long before = used.get(); before + bytes + spare <= budget; before = used.get()) {
      if (used.compareAndSet(before, before + bytes)) {
        return true;
      }
    }
    return false;
  }

  void give(long bytes) {
    used.addAndGet(-bytes);
  }

  long register(Context statement) {
    long id = lastId.incrementAndGet();
    running.put(id, statement);
    return id;
  }

  void forget(long id) {
    running.remove(id);
  }

  /** Returns the queries that run or whose results are open, the oldest first. */
  public List<Context> running() {
    return List.copyOf(new TreeMap<>(running).values());
  }

  /** Returns how many threads may work for a query beside its own. */
  public int helperCount() {
    return helperCount;
  }

  /** Hands a task to a helper thread. */
  public synchronized void help(Runnable task) {
    if (helpers == null) {
      ThreadPoolExecutor pool =
          new ThreadPoolExecutor(
              helperCount,
              helperCount,
              IDLE_SECONDS,
              TimeUnit.SECONDS,
              new LinkedBlockingQueue<>(),
              work -> {
                Thread thread = new Thread(work, "infill-query");
                thread.setDaemon(true);
                return thread;
              });
      pool.allowCoreThreadTimeOut(true);
      helpers = pool;
    }
    helpers.execute(task);
  }
}
