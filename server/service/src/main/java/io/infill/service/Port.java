package io.infill.service;

import java.net.InetSocketAddress;

/** A listener that translates one protocol to a {@link Service}, and needs no other. */
public interface Port extends AutoCloseable {
  /** Returns where it listens. */
  InetSocketAddress address();

  /** Returns the number of connections that have logged in, if its protocol keeps them so. */
  default int sessions() {
    return 0;
  }

  /** Returns the number of results that clients have neither read to the end nor closed. */
  default int openCursors() {
    return 0;
  }

  /**
   * Stops listening, lets running calls finish for up to {@code shutdown_timeout}, and cancels the
   * rest. Closing twice does nothing.
   */
  @Override
  void close();
}
