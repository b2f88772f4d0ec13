package io.infill.query.run;

import io.infill.engine.Database;
import io.infill.fill.FillQueryExecutor;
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
  private final FillQueryExecutor queries;
  private final long budget;
  private final AtomicLong used = new AtomicLong();
  private final AtomicLong lastId = new AtomicLong();
  private final Map<Long, Context> running = new ConcurrentHashMap<>();
  private final int helperCount = Runtime.getRuntime().availableProcessors() - 1;
  private @Nullable Executor helpers;

  public Runner(Database database) {
    this.database = database;
    queries = new FillQueryExecutor(database);
    budget = database.settings().queryMemory();
  }

  public Database database() {
    return database;
  }

  FillQueryExecutor queries() {
    return queries;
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
