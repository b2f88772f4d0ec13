package io.infill.http.serve;

import java.io.IOException;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.util.BufferUtil;

/**
 * Notices that the client of a running request has gone. Jetty does not read a connection between a
 * request's body and the end of its answer, so another thread can try to.
 */
final class Lookout {
  private final EndPoint connection;
  private boolean mayLook;
  private boolean hasTakenByte;

  Lookout(EndPoint connection) {
    this.connection = connection;
  }

  /** Tells that all of the request has been read. */
  synchronized void begin() {
    mayLook = true;
  }

  synchronized boolean isHungUp() {
    if (!mayLook) {
      return false;
    }
    try {
      int count = connection.fill(BufferUtil.allocate(1));
      hasTakenByte |= count > 0;
      mayLook = !hasTakenByte;
      return count < 0;
    } catch (IOException broken) {
      return true;
    }
  }

  /**
   * Stops looking, and returns whether a byte of the next request was taken. The connection must
   * then end with this answer; a client that sends ahead has to be ready for that.
   */
  synchronized boolean end() {
    mayLook = false;
    return hasTakenByte;
  }

  void drop() {
    connection.close();
  }
}
