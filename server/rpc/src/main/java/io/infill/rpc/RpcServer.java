package io.infill.rpc;

import io.infill.engine.Database;
import io.infill.fill.request.Front;
import io.infill.fill.request.Fronts;
import io.infill.rpc.serve.ThriftPort;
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
public final class RpcServer extends Front<Service> implements AutoCloseable {
  private final Service service = Fronts.inner(this);
  private final ServerSettings settings;
  private final Users users;
  private final ThriftPort port;

  private RpcServer(Database database, ServerSettings settings, Users users) {
    super(new Service(database, settings, users.file()));
    this.settings = settings;
    this.users = users;
    port = ThriftPort.start(service);
  }

  /**
   * Starts to listen. Refuses any address but loopback while root has its default password. The
   * caller still owns the database, and closes it after the server.
   */
  public static RpcServer start(Database database, ServerSettings settings, Users users) {
    return new RpcServer(database, settings, users);
  }

  /** Returns the address and port that the server listens on. */
  public InetSocketAddress address() {
    return port.address();
  }

  /** Returns the database that is served. */
  public Database database() {
    return service.database();
  }

  /** Returns the settings that the server was started with. */
  public ServerSettings settings() {
    return settings;
  }

  /** Returns who may log in. */
  public Users users() {
    return users;
  }

  /** Returns the number of connections that have logged in. */
  public int sessions() {
    return port.sessions();
  }

  /** Returns the number of results that clients have neither read to the end nor closed. */
  public int openCursors() {
    return port.openCursors();
  }

  /** Adds an observer of the nanoseconds that each query takes. It must be quick and not throw. */
  public void onQuery(LongConsumer observer) {
    service.queryLog(Service.Origin.THRIFT).observe(observer);
  }

  /**
   * Stops listening, lets running calls finish for up to {@code shutdown_timeout}, cancels the rest
   * and ends every session. Closing twice does nothing.
   */
  @Override
  public void close() {
    port.close();
  }
}
