package io.infill.http.port;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.http.axibase.CommandEndpoint;
import io.infill.http.axibase.SeriesEndpoint;
import io.infill.http.console.ConsoleRoutes;
import io.infill.http.influx.InfluxRoutes;
import io.infill.http.iotdb.IotdbRoutes;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.HttpRouter;
import io.infill.http.serve.JsonErrors;
import io.infill.http.serve.Metrics;
import io.infill.http.sql.SqlEndpoint;
import io.infill.service.Port;
import io.infill.service.Service;
import io.infill.service.ServiceSettings;
import io.infill.service.request.QueryLog;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.AbstractConnectionFactory;
import org.eclipse.jetty.server.ConnectionFactory;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Jetty, set up from the settings, with every route. Safe for many threads. */
public final class HttpPort implements Port {
  private static final Logger LOG = LoggerFactory.getLogger(HttpPort.class);
  private static final int SPARE_THREADS = 16;
  private static final long CROWDED_IDLE_MILLIS = 2_000;
  private static final long IDLE_MILLIS = 60_000;

  private final ServiceSettings settings;
  private final ConsoleRoutes console;
  private final Server jetty;
  private final ServerConnector connector;

  private HttpPort(Service service, int port) {
    settings = service.settings();
    console = new ConsoleRoutes(service);
    HttpRouter router = new HttpRouter(service, routes(service, console));
    // As on the Thrift port, each connection can have a thread, so none waits for a stalled one.
    QueuedThreadPool threads = new QueuedThreadPool(settings.maxConnections() + SPARE_THREADS, 4);
    threads.setName("infill-http");
    jetty = new Server(threads);
    connector = connector(service.tls().map(HttpPort::tls).orElse(null), port);
    jetty.addConnector(connector);
    NetworkConnectionLimit limit = new NetworkConnectionLimit(settings.maxConnections(), connector);
    limit.setEndPointIdleTimeout(CROWDED_IDLE_MILLIS);
    jetty.addBean(limit);
    jetty.setHandler(new GracefulHandler(router));
    jetty.setErrorHandler(new JsonErrors());
    long longest = TimeUnit.DAYS.toMillis(365);
    long patience = settings.shutdownTimeout().map(MILLISECONDS::convert).orElse(longest);
    jetty.setStopTimeout(Math.min(patience, longest));
  }

  /** Starts to listen on the port of the setting {@code http_port}, which must be set. */
  public static HttpPort start(Service service) {
    int port =
        service
            .settings()
            .httpPort()
            .orElseThrow(() -> new InfillException(Kind.INVALID, "http_port is not set"));
    HttpPort server = new HttpPort(service, port);
    try {
      server.jetty.start();
      return server;
    } catch (Exception e) {
      server.close();
      String why = (e.getCause() == null ? e : e.getCause()).getMessage();
      throw new InfillException(Kind.IO, "Cannot listen on HTTP port " + port + ": " + why, e);
    }
  }

  private static List<HttpRoute> routes(Service service, ConsoleRoutes console) {
    QueryLog log = service.queryLog(Service.Origin.HTTP);
    Metrics metrics = new Metrics(service);
    List<HttpRoute> routes = new ArrayList<>();
    routes.add(HttpRoute.get("/health", metrics::health).open());
    routes.add(HttpRoute.get("/metrics", metrics::scrape).open());
    routes.add(HttpRoute.post("/api/v1/sql", new SqlEndpoint(log)));
    routes.add(HttpRoute.post("/api/v1/command", new CommandEndpoint(service.losses())));
    routes.add(HttpRoute.post("/api/v1/series/query", new SeriesEndpoint(service.database(), log)));
    routes.addAll(InfluxRoutes.all(IotdbRoutes::ping, service.losses()));
    routes.addAll(IotdbRoutes.all(service, log));
    routes.addAll(console.all(log));
    return routes;
  }

  private static SslContextFactory.Server tls(SSLContext context) {
    SslContextFactory.Server factory = new SslContextFactory.Server();
    factory.setSslContext(context);
    return factory;
  }

  private ServerConnector connector(SslContextFactory.@Nullable Server tls, int port) {
    HttpConfiguration http = new HttpConfiguration();
    http.setSendServerVersion(false);
    http.setInputBufferSize(32 << 10);
    // There is one certificate, and it is the client's part to check its name.
    http.addCustomizer(new SecureRequestCustomizer(false));
    ConnectionFactory[] protocols =
        AbstractConnectionFactory.getFactories(tls, new HttpConnectionFactory(http));
    ServerConnector made = new ServerConnector(jetty, 1, 1, protocols);
    made.setHost(settings.bind().getHostAddress());
    made.setPort(port);
    made.setAcceptQueueSize(settings.maxConnections());
    made.setIdleTimeout(IDLE_MILLIS);
    return made;
  }

  @Override
  public InetSocketAddress address() {
    return new InetSocketAddress(settings.bind(), connector.getLocalPort());
  }

  @Override
  public void close() {
    try {
      jetty.stop();
    } catch (Exception e) {
      LOG.warn("Some HTTP requests were cut short: {}", e.toString());
    }
    console.close();
  }
}
