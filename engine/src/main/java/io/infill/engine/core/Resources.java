package io.infill.engine.core;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** Things to close, last opened first, each once and whatever the others throw. */
final class Resources implements Closeable {
  private final Deque<Closeable> open = new ArrayDeque<>();

  synchronized <T extends Closeable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  @Override
  public synchronized void close() throws IOException {
    Closeable newest = open.poll();
    if (newest != null) {
      try (Resources unused = this) {
        newest.close();
      }
    }
  }

  void closeAfter(Throwable failure) {
    try {
      close();
    } catch (IOException | RuntimeException | Error e) {
      failure.addSuppressed(e);
    }
  }
}
