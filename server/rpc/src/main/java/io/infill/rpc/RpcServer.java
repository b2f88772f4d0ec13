package io.infill.rpc;

import io.infill.engine.Database;
import io.infill.rpc.serve.Host;
import io.infill.rpc.serve.Listener;
import io.infill.service.Service;
import java.net.InetSocketAddress;
import java.util.function.LongConsumer;

/**
 * Serves an open database to IoTDB clients. Safe for many threads.
 *
 * <pre>{@code
 * try (Database db = Database.open(folder);
 *     RpcServer server = RpcServer.start(db, ServerSettings.defaults(), Users.in(folder))) {
 *   ...
 * }
 * }</pre>
 */
public final class RpcServer implements AutoCloseable {
  private final Host host;
  private final Users users;
  private final Listener listener;

  private RpcServer(Host host, Users users) {
    this.host = host;
    this.users = users;
    listener = Listener.start(host);
    host.service().setThriftAddress(listener.address());
  }

  /**
   * Starts to listen. Refuses any address but loopback while root has its default password. The
   * caller still owns the database, and closes it after the server.
   */
  public static RpcServer start(Database database, ServerSettings settings, Users users) {
    return new RpcServer(new Host(database, settings, users), users);
  }

  /** Returns the address and port that the server listens on. */
  public InetSocketAddress address() {
    return listener.address();
  }

  /** Returns the database that is served. */
  public Database database() {
    return host.database();
  }

  /** Returns what Infill's other port shares with this one. It is no part of the API. */
  public Service service() {
    return host.service();
  }

  /** Returns the settings that the server was started with. */
  public ServerSettings settings() {
    return host.settings();
  }

  /** Returns who may log in. */
  public Users users() {
    return users;
  }

  /** Returns the number of connections that have logged in. */
  public int sessions() {
    return host.sessionCount();
  }

  /** Returns the number of results that clients have neither read to the end nor closed. */
  public int openCursors() {
    return host.cursorCount();
  }

  /** Adds an observer of the nanoseconds that each query takes. It must be quick and not throw. */
  public void onQuery(LongConsumer observer) {
    host.queryLog().observe(observer);
  }

  /**
   * Stops listening, lets running calls finish for up to {@code shutdown_timeout}, cancels the rest
   * and ends every session. Closing twice does nothing.
   */
  @Override
  public void close() {
    listener.close();
  }
}
