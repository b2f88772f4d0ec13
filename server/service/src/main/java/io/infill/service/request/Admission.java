package io.infill.service.request;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.infill.engine.InfillException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;

/**
 * Keeps the requests of all ports from using up the heap, in two stages.
 *
 * <p>While a request arrives, its buffer is counted. One that finds no room waits, and senders that
 * have stalled are dropped to make room for it. The oldest never waits, so there is no circle.
 *
 * <p>Once it is whole, a large request waits for room to be worked on. No sender can hold that
 * room, as nothing is read or sent meanwhile.
 */
public final class Admission {
  /** A buffer of this size is not counted, so small requests never wait. */
  public static final int FREE_BYTES = 64 << 10;

  /** A request that unpacks to no more than this is worked on at once. */
  private static final long LIGHT_BYTES = 1 << 20;

  /** A request is held as bytes, as objects, as a batch and as a record of the log. */
  private static final int COPIES = 8;

  /** A sender has stalled if it has not sent {@link #FREE_BYTES} in this time. */
  private static final long STALL_NANOS = SECONDS.toNanos(1);

  private static final long MAX_WAIT_NANOS = SECONDS.toNanos(60);
  private static final long POLL_MILLIS = 100;

  private static final Pattern QUERY =
      Pattern.compile(
          "(?is)(\\s++|--[^\\n]*+|/\\*.*?\\*/|\\(){0,20}+(SELECT|WITH|EXPLAIN|SHOW)\\b");

  private final long bufferRoom;
  private final int workKib;
  private final Semaphore work;

  // Guarded by this.
  private final Set<Claim> holders = new LinkedHashSet<>();
  private long buffered;

  private static final class Busy extends Exception {
    private static final long serialVersionUID = 1;

    private Busy() {
      super("busy", null, false, false);
    }
  }

  /** Gives a quarter of a heap to buffers, and half of it to work. */
  public Admission(long heap) {
    bufferRoom = heap / 4;
    workKib = (int) Math.min(heap / 2 / 1024, Integer.MAX_VALUE);
    work = new Semaphore(workKib, true);
  }

  /** Refuses a request that this heap could not hold even alone. */
  public void requireFit(long bytes) {
    if (bytes > bufferRoom) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "A request of %d bytes passes the limit of %d (a quarter of the server's heap)"
              .formatted(bytes, bufferRoom));
    }
  }

  /** Returns a claim that holds nothing yet, given how another thread drops its connection. */
  public Claim claim(Runnable drop) {
    return new Claim(drop);
  }

  /** Returns whether a failure is a passing lack of memory, which is no fault of the request. */
  public static boolean isOverload(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Busy || cause instanceof OutOfMemoryError) {
        return true;
      }
    }
    return false;
  }

  private static InfillException busy() {
    return new InfillException(
        InfillException.Kind.LIMIT,
        "The server is busy with other large requests; try again",
        new Busy());
  }

  /** What one request holds; for one thread. It can be used again once it is closed. */
  public final class Claim implements AutoCloseable {
    private final Runnable drop;
    private long bytes;
    private long sinceProgress;
    private int heldKib;
    private boolean isListed;
    private volatile long progressAt;
    private volatile boolean isReading;

    private Claim(Runnable drop) {
      this.drop = drop;
    }

    /** Waits until the request's buffer may grow to a size. */
    public void buffer(long size) {
      if (size <= Math.max(FREE_BYTES, bytes)) {
        return;
      }
      isReading = false;
      long start = System.nanoTime();
      try {
        for (List<Claim> stalled = new ArrayList<>(); !grow(size, stalled); stalled.clear()) {
          stalled.forEach(claim -> claim.drop.run());
          if (System.nanoTime() - start > MAX_WAIT_NANOS) {
            throw busy();
          }
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw busy();
      }
      progressAt = System.nanoTime();
      isReading = true;
    }

    /** Takes the room, or else names the stalled holders, or else waits a little. */
    private boolean grow(long size, List<Claim> stalled) throws InterruptedException {
      synchronized (Admission.this) {
        holders.add(this);
        isListed = true;
        if (buffered - bytes + size <= bufferRoom || holders.iterator().next() == this) {
          buffered += size - bytes;
          bytes = size;
          return true;
        }
        for (Claim other : holders) {
          if (other.isReading && System.nanoTime() - other.progressAt > STALL_NANOS) {
            other.isReading = false;
            stalled.add(other);
          }
        }
        if (stalled.isEmpty()) {
          MILLISECONDS.timedWait(Admission.this, POLL_MILLIS);
        }
        return false;
      }
    }

    /** Notes that some bytes have arrived. */
    public void received(int count) {
      sinceProgress += count;
      if (sinceProgress >= FREE_BYTES) {
        sinceProgress = 0;
        progressAt = System.nanoTime();
      }
    }

    /**
     * Waits until a request that has arrived, and unpacks to a size, may be worked on. If it proves
     * larger, it gives its room back and queues again, so that it never waits while holding any.
     */
    public void work(long size) {
      isReading = false;
      long needed = Math.min(size * COPIES / 1024, workKib);
      if (size <= LIGHT_BYTES || needed <= heldKib) {
        return;
      }
      int wanted = (int) Math.min(Math.max(needed, 2L * heldKib), workKib);
      endWork();
      try {
        if (!work.tryAcquire(wanted, MAX_WAIT_NANOS, NANOSECONDS)) {
          throw busy();
        }
        heldKib = wanted;
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw busy();
      }
    }

    /**
     * Gives everything back if the request is a query, after it has let go of its bytes. A query
     * may run for long, and is counted in the budget of queries; it must not keep writes waiting.
     */
    public void leaveTo(String statement, Runnable letGo) {
      if (bytes + heldKib > 0 && QUERY.matcher(statement).lookingAt()) {
        letGo.run();
        close();
      }
    }

    private void endWork() {
      if (heldKib > 0) {
        work.release(heldKib);
        heldKib = 0;
      }
    }

    @Override
    public void close() {
      endWork();
      isReading = false;
      if (!isListed) {
        return;
      }
      isListed = false;
      synchronized (Admission.this) {
        buffered -= bytes;
        bytes = 0;
        holders.remove(this);
        Admission.this.notifyAll();
      }
    }
  }
}
