package io.infill.rpc.serve;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.infill.engine.InfillException;
import io.infill.rpc.wire.Link;
import io.infill.service.Port;
import io.infill.service.Service;
import io.infill.service.users.Account;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listening socket, with a thread for each connection. One more thread watches all deadlines,
 * so a call sets no timer and a silent, slow or deaf client is dealt with in one way.
 */
public final class ThriftPort implements Port {
  private static final Logger LOG = LoggerFactory.getLogger(ThriftPort.class);

  /** Sockets beyond the limit on sessions, so that a client can be told why it is refused. */
  private static final int SPARE_SOCKETS = 64;

  private static final long TICK_MILLIS = 50;
  private static final int TICKS_PER_USER_CHECK = 20;

  private final Host host;
  private final @Nullable SSLContext tls;
  private final ServerSocket socket;
  private final Map<Connection, Thread> connections = new ConcurrentHashMap<>();
  private final Thread acceptor = new Thread(this::accept, "infill-rpc-accept");
  private final Thread watcher = new Thread(this::watch, "infill-rpc-watch");
  private volatile boolean closed;

  private ThriftPort(Host host) {
    this.host = host;
    tls = host.service().tls().orElse(null);
    socket = bind(new InetSocketAddress(host.settings().bind(), host.settings().port()));
  }

  /** Binds the port and starts to serve. */
  public static ThriftPort start(Service service) {
    if (service.settings().port() < 0) {
      throw new InfillException(
          InfillException.Kind.INVALID, "port is -1, which turns the Thrift port off");
    }
    ThriftPort port = new ThriftPort(new Host(service));
    service.setThrift(port);
    port.acceptor.start();
    port.watcher.start();
    return port;
  }

  private static ServerSocket bind(InetSocketAddress address) {
    try {
      return new ServerSocket(address.getPort(), 1024, address.getAddress());
    } catch (IOException e) {
      throw new InfillException(
          InfillException.Kind.IO,
          "Cannot listen on %s port %d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  @Override
  public InetSocketAddress address() {
    return new InetSocketAddress(host.settings().bind(), socket.getLocalPort());
  }

  @Override
  public int sessions() {
    return host.sessionCount();
  }

  @Override
  public int openCursors() {
    return host.cursorCount();
  }

  private void accept() {
    while (!socket.isClosed()) {
      try {
        serve(socket.accept());
      } catch (IOException | RuntimeException | Error e) {
        if (!socket.isClosed()) {
          // Out of descriptors or threads: give the others time to end.
          LOG.warn("Cannot accept a connection: {}", e.toString());
          LockSupport.parkNanos(MILLISECONDS.toNanos(500));
        }
      }
    }
  }

  private void serve(Socket accepted) {
    if (connections.size() >= host.settings().maxConnections() + SPARE_SOCKETS) {
      Link.drop(accepted);
      return;
    }
    Connection connection = new Connection(host, accepted, tls);
    Runnable work =
        () -> {
          try {
            connection.run();
          } finally {
            connections.remove(connection);
          }
        };
    Thread thread = new Thread(work, "infill-rpc-" + accepted.getPort());
    connections.put(connection, thread);
    try {
      thread.start();
    } catch (OutOfMemoryError e) {
      connections.remove(connection);
      Link.drop(accepted);
      throw e;
    }
  }

  private void watch() {
    for (long tick = 1; !closed; tick++) {
      LockSupport.parkNanos(MILLISECONDS.toNanos(TICK_MILLIS));
      try {
        connections.keySet().forEach(Connection::enforceDeadlines);
        if (tick % TICKS_PER_USER_CHECK == 0 && host.sessionCount() > 0) {
          dropChangedUsers();
        }
      } catch (RuntimeException | Error e) {
        // Every deadline depends on this thread.
        LOG.debug("A round of checks was cut short", e);
      }
    }
  }

  private void dropChangedUsers() {
    // A session that begins after the file is read may rest on a newer file.
    long readAt = host.millis();
    Map<String, Account> accounts = host.service().accounts();
    for (Connection connection : connections.keySet()) {
      ClientSession session = connection.session();
      if (session != null
          && session.startMillis < readAt
          && !session.account.equals(accounts.get(session.account.name()))) {
        connection.abort("its user was changed");
      }
    }
  }

  /** Drains and ends every connection, and returns when their threads have ended. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    try {
      socket.close();
    } catch (IOException e) {
      LOG.warn("Cannot close the listening socket", e);
    }
    awaitEnd(acceptor);
    long patience =
        host.settings().shutdownTimeout().map(MILLISECONDS::convert).orElse(Long.MAX_VALUE);
    long deadline = host.millisAfter(patience);
    connections.keySet().forEach(connection -> connection.drain(deadline));
    connections.values().forEach(ThriftPort::awaitEnd);
    closed = true;
    LockSupport.unpark(watcher);
    awaitEnd(watcher);
  }

  /** Waits through interrupts, as the caller closes the database next. */
  private static void awaitEnd(Thread thread) {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
