package io.infill.http.serve;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.infill.service.Service;
import io.infill.service.ServiceSettings;
import io.infill.service.request.QueryLog;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks where a request comes from and who sends it, and hands it to its endpoint. */
public final class HttpRouter extends Handler.Abstract {
  private static final Logger LOG = LoggerFactory.getLogger(HttpRouter.class);
  private static final long WATCH_MILLIS = 200;

  private final Service service;
  private final ServiceSettings settings;
  private final List<HttpRoute> routes;
  private final Set<Exchange> running = ConcurrentHashMap.newKeySet();
  private final Thread watcher = new Thread(this::watch, "infill-http-watch");
  private volatile boolean stopping;

  /** Makes a router in which the first route that matches a request answers it. */
  public HttpRouter(Service service, List<HttpRoute> routes) {
    this.service = service;
    settings = service.settings();
    this.routes = List.copyOf(routes);
    watcher.setDaemon(true);
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    response.getHeaders().put("X-Content-Type-Options", "nosniff");
    response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-store");
    Protocol protocol = Protocol.INFILL;
    try {
      try (Exchange exchange = new Exchange(request, response, service, settings.maxHttpBody())) {
        HttpRoute route = route(exchange, request.getMethod());
        OtherSites.refuse(request, settings.bind().isLoopbackAddress(), route.protocol());
        protocol = route.protocol();
        serve(exchange, route);
      }
      callback.succeeded();
    } catch (IOException | UncheckedIOException e) {
      LOG.debug("The connection was lost", e);
      callback.failed(new Request.Handler.AbortException(e));
    } catch (RuntimeException | Error e) {
      Refusal refusal = Refusal.of(e);
      if (response.isCommitted()) {
        // Breaking the connection is the only way left to say that the answer is not whole.
        LOG.info("An answer was cut short: {}", QueryLog.oneLine("" + refusal.getMessage()));
        callback.failed(new IOException(refusal));
      } else {
        JsonErrors.send(protocol, refusal, response, callback);
      }
    }
    return true;
  }

  private void serve(Exchange exchange, HttpRoute route) throws IOException {
    if (route.needsLogin()) {
      exchange.setAccount(route.protocol().identify(exchange));
      String timeout = exchange.parameters().get("timeout");
      if (timeout != null) {
        exchange.setTimeout(timeout);
      }
    }
    running.add(exchange);
    try {
      route.endpoint().serve(exchange);
      exchange.finish();
    } finally {
      running.remove(exchange);
    }
  }

  private HttpRoute route(Exchange exchange, String method) {
    String path = exchange.path();
    String allowed = "";
    for (HttpRoute route : routes) {
      if (route.matches(path) && route.methods().contains(method)) {
        return route;
      } else if (route.matches(path)) {
        allowed +=
            (allowed.isEmpty() ? "" : ", ")
                + route.methods().stream().sorted().collect(Collectors.joining(", "));
      }
    }
    if (allowed.isEmpty()) {
      throw new Refusal(
          HttpStatus.NOT_FOUND_404,
          "No such path; there are "
              + routes.stream()
                  .map(HttpRoute::path)
                  .filter(each -> !each.startsWith("/console/"))
                  .distinct()
                  .sorted()
                  .toList());
    }
    exchange.setHeader("Allow", allowed);
    throw new Refusal(HttpStatus.METHOD_NOT_ALLOWED_405, "This path takes " + allowed);
  }

  private void watch() {
    while (!stopping || !running.isEmpty()) {
      try {
        running.forEach(stopping ? Exchange::cancel : Exchange::watch);
      } catch (RuntimeException | Error e) {
        LOG.debug("A round of checks was cut short", e);
      }
      LockSupport.parkNanos(MILLISECONDS.toNanos(WATCH_MILLIS));
    }
  }

  @Override
  protected void doStart() throws Exception {
    watcher.start();
    super.doStart();
  }

  /** Jetty calls this once the time for draining is over. */
  @Override
  protected void doStop() throws Exception {
    stopping = true;
    LockSupport.unpark(watcher);
    super.doStop();
  }
}
