package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.InfillException;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/** Waits for background work. */
final class Waiting {
  private Waiting() {}

  /** Fails if something does not come to hold within a minute. */
  static void until(String what, BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (!condition.getAsBoolean()) {
      assertThat(deadline - System.nanoTime()).as("time left until " + what).isPositive();
      Thread.sleep(5);
    }
  }

  /** Returns whether a call went through, and false if it was refused. */
  static boolean succeeds(Runnable call) {
    try {
      call.run();
      return true;
    } catch (InfillException e) {
      return false;
    }
  }
}
