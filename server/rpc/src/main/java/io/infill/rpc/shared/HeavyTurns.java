package io.infill.rpc.shared;

import io.infill.engine.InfillException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Makes large requests take turns, so that many at once cannot use up the heap. A request takes at
 * most one turn, so none can wait for another in a circle.
 */
public final class HeavyTurns {
  /** A request that needs no more memory than this takes no turn. */
  private static final long LIGHT_BYTES = 1 << 20;

  /** A request is held as bytes, as objects, as a batch and as a record of the log. */
  private static final int COPIES = 8;

  private static final int MAX_WAIT_SECONDS = 60;

  private final Semaphore turns;

  /** Allows as many turns as the heap has room for, and at least two. */
  public HeavyTurns(int maxRequestBytes) {
    long room = Runtime.getRuntime().maxMemory() / COPIES / maxRequestBytes;
    turns = new Semaphore((int) Math.max(2, Math.min(room, 64)), true);
  }

  /** Returns one thread's claim, which holds nothing yet. */
  public Claim claim() {
    return new Claim();
  }

  /** What one request holds. It can be used again once it is closed. */
  public final class Claim implements AutoCloseable {
    private boolean held;

    private Claim() {}

    /** Waits for a turn if a request of this size needs one. */
    public void needs(long bytes) {
      if (held || bytes <= LIGHT_BYTES) {
        return;
      }
      try {
        held = turns.tryAcquire(MAX_WAIT_SECONDS, TimeUnit.SECONDS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
      if (!held) {
        throw new InfillException(
            InfillException.Kind.LIMIT, "The server is busy with other large requests; try again");
      }
    }

    @Override
    public void close() {
      if (held) {
        held = false;
        turns.release();
      }
    }
  }
}
