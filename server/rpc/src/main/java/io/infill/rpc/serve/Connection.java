package io.infill.rpc.serve;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.infill.engine.InfillException;
import io.infill.rpc.wire.Envelope;
import io.infill.rpc.wire.Frames;
import io.infill.rpc.wire.Link;
import io.infill.service.request.Admission;
import io.infill.service.request.QueryLog;
import java.io.IOException;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One socket: reads a frame, has it answered, sends the reply, and keeps to the time limits. */
final class Connection {
  private static final Logger LOG = LoggerFactory.getLogger(Connection.class);
  private static final int MAX_FRAME_BEFORE_LOGIN = 16 << 10;
  private static final long LOGIN_MILLIS = 10_000;
  private static final long TRANSFER_MILLIS = 120_000;
  private static final long HANG_UP_CHECK_MILLIS = 500;

  /** Enough of a frame to hold its method's name. */
  private static final int HEAD_BYTES = 256;

  private enum Phase {
    IDLE,
    TRANSFERRING,
    WORKING
  }

  private final Host host;
  private final Socket socket;
  private final @Nullable SSLContext tls;
  private final Admission.Claim claim;
  private final Peer peer;
  private final long idleMillis;
  private long loginDeadline;

  // Guarded by this, and read by the thread that watches deadlines.
  private @Nullable Link link;
  private Phase phase = Phase.IDLE;
  private long deadline;
  private boolean draining;
  private long drainDeadline = Long.MAX_VALUE;

  Connection(Host host, Socket socket, @Nullable SSLContext tls) {
    this.host = host;
    this.socket = socket;
    this.tls = tls;
    claim =
        host.service().admission().claim(() -> abort("it stalled while others waited for memory"));
    peer =
        new Peer(
            host,
            socket.getInetAddress().getHostAddress() + ":" + socket.getPort(),
            claim,
            this::forgetFrame);
    idleMillis = host.settings().idleTimeout().map(MILLISECONDS::convert).orElse(Long.MAX_VALUE);
    loginDeadline = host.millisAfter(LOGIN_MILLIS);
    deadline = loginDeadline;
  }

  @Nullable ClientSession session() {
    return peer.session();
  }

  void run() {
    try {
      Frames frames = open().frames();
      while (enter(Phase.IDLE, idleMillis)) {
        serve(frames, frames.readLength());
      }
    } catch (IOException e) {
      LOG.debug("The connection from {} ended: {}", peer.address, e.toString());
    } catch (TException | RuntimeException e) {
      LOG.info("Dropped {} for a malformed frame: {}", peer.address, QueryLog.oneLine("" + e));
    } catch (OutOfMemoryError e) {
      LOG.error("Dropped {}: out of memory", peer.address);
    } finally {
      claim.close();
      peer.logOut();
      Link.drop(socket);
    }
  }

  private synchronized Link open() throws IOException {
    link = new Link(tls == null ? socket : tls.getSocketFactory().createSocket(socket, null, true));
    return link;
  }

  private synchronized void forgetFrame() {
    if (link != null) {
      link.frames().release();
    }
  }

  private void serve(Frames frames, int length) throws IOException, TException {
    boolean isLoggedIn = peer.session() != null;
    if (length <= 0 || (!isLoggedIn && length > MAX_FRAME_BEFORE_LOGIN)) {
      throw new TException("a length of " + length);
    }
    enter(Phase.TRANSFERRING, TRANSFER_MILLIS);
    InfillException refusal = receive(frames, length);
    enter(Phase.WORKING, HANG_UP_CHECK_MILLIS);
    host.calls.answer(peer, Envelope.of(frames), refusal);
    frames.release();
    claim.close();
    if (isLoggedIn && peer.session() == null) {
      loginDeadline = host.millisAfter(LOGIN_MILLIS);
    }
    enter(Phase.TRANSFERRING, TRANSFER_MILLIS);
    frames.send();
  }

  /** Reads a frame. If it cannot be taken, keeps only its start and returns why. */
  private @Nullable InfillException receive(Frames frames, int length) throws IOException {
    try {
      frames.readBody(Math.min(length, HEAD_BYTES));
      int limit = host.settings().maxFrameSize();
      if (length > limit) {
        throw new InfillException(
            InfillException.Kind.LIMIT,
            "A request of %d bytes passes the limit of %d (max_frame_size)"
                .formatted(length, limit));
      }
      host.service().admission().requireFit(length);
      frames.readRest(length, claim);
      claim.work(length);
      return null;
    } catch (InfillException refusal) {
      // A client takes a dropped connection for a broken link, and would send the frame again.
      int unread = length - frames.getBytesRemainingInBuffer();
      frames.keep(HEAD_BYTES);
      claim.close();
      frames.discard(unread);
      return refusal;
    }
  }

  /** Starts a phase that may take some time, and returns whether the server wants more calls. */
  private synchronized boolean enter(Phase next, long millis) {
    phase = next;
    deadline = host.millisAfter(millis);
    if (next != Phase.WORKING && peer.session() == null) {
      // A refusal that was slow in coming must still get out.
      deadline = next == Phase.IDLE ? loginDeadline : host.millisAfter(LOGIN_MILLIS);
    }
    return !draining && (peer.session() != null || host.millis() < loginDeadline);
  }

  /** Called often, by another thread. */
  synchronized void enforceDeadlines() {
    long now = host.millis();
    ClientSession session = peer.session();
    if (session != null) {
      session.cursors.running.enforceTimeout(now);
    }
    if (now >= drainDeadline) {
      abort("the server is closing");
    } else if (now >= deadline && phase != Phase.WORKING) {
      abort("it was silent or slow for too long");
    } else if (now >= deadline) {
      deadline = now + HANG_UP_CHECK_MILLIS;
      if (link != null && link.isHungUp()) {
        abort("it hung up during a call");
      }
    }
  }

  /** Ends the connection after the call in hand, or at a deadline. */
  synchronized void drain(long until) {
    draining = true;
    drainDeadline = until;
    if (phase == Phase.IDLE) {
      Link.drop(socket);
    }
  }

  /** Closes the socket and cancels the running query. The connection's thread frees the rest. */
  void abort(String why) {
    if (!socket.isClosed()) {
      LOG.info("Dropped {}: {}", peer.address, why);
      Link.drop(socket);
    }
    ClientSession session = peer.session();
    if (session != null) {
      session.cursors.running.cancel();
    }
  }
}
