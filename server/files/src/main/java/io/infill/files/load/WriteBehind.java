package io.infill.files.load;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Runs one write at a time on another thread, while the caller reads the rows of the next. */
final class WriteBehind implements AutoCloseable {
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "infill-import"));
  private CompletableFuture<Void> running = CompletableFuture.completedFuture(null);

  /** Waits for the previous write, and fails if that did. */
  void start(Runnable write) {
    await();
    running = CompletableFuture.runAsync(write, thread);
  }

  private void await() {
    CompletableFuture<Void> awaited = running;
    running = CompletableFuture.completedFuture(null);
    try {
      awaited.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /** Waits for the last write, and fails if that did. */
  @Override
  public void close() {
    thread.shutdown();
    await();
  }
}
