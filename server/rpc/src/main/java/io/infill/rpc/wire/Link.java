package io.infill.rpc.wire;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.SocketTimeoutException;

/** A connected socket, plain or TLS, that carries frames. */
public final class Link {
  private final Socket socket;
  private final InputStream in;
  private final Frames frames;

  /** Takes the streams of a socket, which the caller still closes. */
  public Link(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setKeepAlive(true);
    in = new BufferedInputStream(socket.getInputStream());
    frames = new Frames(in, socket.getOutputStream());
  }

  /** Returns the frames of this link. */
  public Frames frames() {
    return frames;
  }

  /**
   * Looks, for a millisecond, whether the other end has hung up. No other thread may be reading.
   */
  public boolean isHungUp() {
    try {
      socket.setSoTimeout(1);
      try {
        in.mark(1);
        boolean ended = in.read() < 0;
        in.reset();
        return ended;
      } finally {
        socket.setSoTimeout(0);
      }
    } catch (SocketTimeoutException silent) {
      return false;
    } catch (IOException broken) {
      return true;
    }
  }

  /** Closes a socket whose last bytes no longer matter. */
  public static void drop(Socket socket) {
    try {
      socket.close();
    } catch (IOException ignored) {
      // The descriptor is released all the same.
    }
  }
}
