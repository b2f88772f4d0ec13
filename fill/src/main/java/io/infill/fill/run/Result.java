package io.infill.fill.run;

import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.ReadCost;
import io.infill.fill.Rows;
import io.infill.fill.error.Refusals;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** The rows that a caller gets. They release their statement when they end, fail or are closed. */
final class Result implements Rows {
  private final Context context;
  private final boolean hasTime;
  private final List<Column> columns;
  private final ReentrantLock busy = new ReentrantLock();
  private @Nullable Rows source;
  private @Nullable RuntimeException failure;
  private boolean closed;

  Result(Context context, Rows source) {
    this.context = context;
    this.source = source;
    hasTime = source.hasTime();
    columns = source.columns();
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = null;
    busy.lock();
    try {
      if (closed) {
        throw Refusals.closed();
      } else if (failure != null) {
        throw failure;
      } else if (source != null) {
        context.check();
        batch = source.next();
      }
      return batch;
    } catch (RuntimeException e) {
      failure = e;
      throw e;
    } catch (Error e) {
      failure = Refusals.limit("The query ended with " + e);
      throw e;
    } finally {
      try {
        if (batch == null) {
          release();
        }
      } finally {
        busy.unlock();
      }
    }
  }

  /** Fails the rows of a statement that has been stopped, unless a thread is reading them. */
  void failIfIdle() {
    if (busy.tryLock()) {
      try {
        if (source != null) {
          context.check();
        }
      } catch (InfillException e) {
        failure = e;
        release();
      } finally {
        busy.unlock();
      }
    }
  }

  @Override
  public void cancel() {
    context.cancel();
  }

  @Override
  public ReadCost cost() {
    return context.cost();
  }

  @Override
  public void close() {
    busy.lock();
    try {
      closed = true;
      release();
    } finally {
      busy.unlock();
    }
  }

  private void release() {
    source = null;
    context.close();
  }
}
