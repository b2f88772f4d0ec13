package io.infill.fill.operator;

import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Chunks;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads the parts of a plan on helper threads as well as the caller's, and gives their rows in the
 * order of the parts. A part is read ahead only as far as a little memory goes; the caller reads
 * the rest of it. A query that ends within a millisecond never meets a helper.
 */
public final class Parallel {
  private static final long ALONE_NANOS = 1_000_000;
  private static final long MOST_AHEAD_BYTES = 2 << 20;
  private static final int AHEAD_PER_THREAD = 3;

  private final Context context;
  private final BitSet needed;
  private final List<Part> parts;
  private final int mostAhead;
  private final long startNanos = System.nanoTime();

  // Guarded by this.
  private int claimed;
  private int taken;
  private int helpers;
  private int working;
  private boolean stopped;

  private Parallel(Context context, List<Operator> plans, BitSet needed) {
    this.context = context;
    this.needed = needed;
    parts = plans.stream().map(Part::new).toList();
    mostAhead = AHEAD_PER_THREAD * (context.runner().helperCount() + 1);
  }

  public static Chunks open(Context context, Operator plan, BitSet needed) {
    List<Operator> parts = plan.split(List.of());
    return parts.size() == 1 ? plan.open(context, needed) : open(context, parts, needed);
  }

  public static Chunks open(Context context, List<Operator> parts, BitSet needed) {
    Parallel parallel = new Parallel(context, parts, needed);
    context.atClose(parallel::stop);
    return Chunks.chain(parallel::nextPart);
  }

  private @Nullable Chunks nextPart() {
    Part part;
    boolean own;
    synchronized (this) {
      if (taken == parts.size()) {
        return null;
      }
      part = parts.get(taken++);
      own = claimed < taken;
      claimed = Math.max(claimed, taken);
      int wanted = Math.min(context.runner().helperCount(), parts.size() - claimed);
      // What is read ahead may never be used, and EXPLAIN ANALYZE would count it.
      for (; helpers < wanted && isLong() && !context.countsCosts(); helpers++) {
        context.runner().help(this::help);
      }
    }
    if (own) {
      return part.plan.open(context, needed);
    }
    while (!isDone(part)) {
      Part other = claim();
      if (other != null) {
        readAhead(other);
      } else {
        awaitWhile(() -> !part.done);
      }
    }
    return part.rows();
  }

  private boolean isLong() {
    return System.nanoTime() - startNanos > ALONE_NANOS;
  }

  private void help() {
    while (true) {
      Part part;
      synchronized (this) {
        part = claim();
        if (part == null) {
          helpers--;
          return;
        }
      }
      readAhead(part);
    }
  }

  private synchronized @Nullable Part claim() {
    if (stopped || claimed == parts.size() || claimed - taken >= mostAhead) {
      return null;
    }
    working++;
    return parts.get(claimed++);
  }

  private void readAhead(Part part) {
    try {
      part.readAhead();
    } catch (RuntimeException | Error e) {
      part.rest =
          () -> {
            throw e;
          };
    } finally {
      synchronized (this) {
        part.done = true;
        working--;
        notifyAll();
      }
    }
  }

  private synchronized boolean isDone(Part part) {
    return part.done;
  }

  /** No helper may use the snapshot once the statement has let go of it. */
  private synchronized void stop() {
    stopped = true;
    awaitWhile(() -> working > 0);
  }

  private synchronized void awaitWhile(BooleanSupplier busy) {
    boolean interrupted = false;
    while (busy.getAsBoolean()) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private final class Part {
    final Operator plan;
    final Deque<Chunk> ahead = new ArrayDeque<>(0);
    final Memory memory = context.memory("reading ahead");
    Chunks rest = Chunks.EMPTY;
    boolean done;

    Part(Operator plan) {
      this.plan = plan;
    }

    void readAhead() {
      rest = plan.open(context, needed);
      for (long bytes = 0; bytes < MOST_AHEAD_BYTES && memory.tryHold(bytes); ) {
        Chunk chunk = rest.next();
        if (chunk == null) {
          rest = Chunks.EMPTY;
          break;
        }
        ahead.add(chunk.compact());
        bytes += chunk.bytes();
      }
    }

    Chunks rows() {
      Chunks first = ahead::poll;
      List<Chunks> both = List.of(first.then(memory::release), rest);
      rest = Chunks.EMPTY;
      return Chunks.each(both, each -> each);
    }
  }
}
