package io.infill.files.report;

/** Runs an action if the process is told to end, as by Ctrl-C, before this is closed. */
public final class ExitHook implements AutoCloseable {
  private final Thread thread;

  /** Registers the action. */
  public ExitHook(Runnable action) {
    thread = new Thread(action, "infill-exit");
    Runtime.getRuntime().addShutdownHook(thread);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException e) {
      // The process is ending, and the action has started.
    }
  }
}
