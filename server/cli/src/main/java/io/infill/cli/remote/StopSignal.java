package io.infill.cli.remote;

import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.jline.utils.Signals;

/** Turns SIGTERM and SIGINT into an ordinary end, with a status that tells how closing went. */
public final class StopSignal implements AutoCloseable {
  private final CountDownLatch received = new CountDownLatch(1);
  private final Runnable[] restorers =
      Stream.of("TERM", "INT").map(this::listenTo).toArray(Runnable[]::new);

  private Runnable listenTo(String signal) {
    Object before = Signals.register(signal, received::countDown);
    return () -> Signals.unregister(signal, before);
  }

  /** Waits for either signal. */
  public void await() throws InterruptedException {
    received.await();
  }

  @Override
  public void close() {
    for (Runnable restorer : restorers) {
      restorer.run();
    }
  }
}
