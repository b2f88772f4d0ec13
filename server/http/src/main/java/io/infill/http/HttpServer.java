package io.infill.http;

import io.infill.engine.Database;
import io.infill.fill.request.Fronts;
import io.infill.http.port.HttpPort;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.service.Service;
import java.net.InetSocketAddress;

/**
 * The HTTP port of a server: a console, health, metrics, SQL, and the APIs of InfluxDB, IoTDB and
 * Axibase. It listens on the port of the setting {@code http_port}, which must be set. Safe for
 * many threads.
 */
public final class HttpServer implements AutoCloseable {
  private final HttpPort port;

  private HttpServer(Service service) {
    port = HttpPort.start(service);
  }

  /**
   * Starts with no Thrift port. Refuses any address but loopback while root has its default
   * password. The caller still owns the database, and closes it after the server.
   */
  public static HttpServer start(Database database, ServerSettings settings, Users users) {
    return new HttpServer(new Service(database, settings, users.file()));
  }

  /** Starts beside a Thrift port, and shares its database, settings, users and limits. */
  public static HttpServer start(RpcServer rpc) {
    return new HttpServer(Fronts.inner(rpc));
  }

  /** Returns the address and port that the server listens on. */
  public InetSocketAddress address() {
    return port.address();
  }

  /**
   * Stops listening, lets running requests finish for up to {@code shutdown_timeout} and cancels
   * the rest. Closing twice does nothing.
   */
  @Override
  public void close() {
    port.close();
  }
}
