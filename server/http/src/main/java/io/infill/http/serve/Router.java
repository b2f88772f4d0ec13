package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.engine.InfillException;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.rpc.access.Account;
import io.infill.rpc.access.Logins;
import io.infill.rpc.shared.HeavyTurns;
import io.infill.rpc.shared.QueryLog;
import java.io.IOException;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Checks where a request comes from and who sends it, and hands it to its endpoint. */
public final class Router extends Handler.Abstract {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);
  private static final String BASIC = "Basic ";

  private final ServerSettings settings;
  private final Logins logins;
  private final HeavyTurns heavyTurns;
  private final Map<String, Route> routes;
  private final Set<Exchange> running = ConcurrentHashMap.newKeySet();

  /** Refuses settings that would leave the database open to anyone. */
  public Router(ServerSettings settings, Users users, Map<String, Route> routes) {
    this.settings = settings;
    this.routes = routes;
    logins = new Logins(users.file(), settings.bind());
    heavyTurns = new HeavyTurns(settings.maxHttpBody());
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    response.getHeaders().put("X-Content-Type-Options", "nosniff");
    response.getHeaders().put(HttpHeader.CACHE_CONTROL, "no-store");
    try (HeavyTurns.Claim claim = heavyTurns.claim()) {
      serve(new Exchange(request, response, claim, settings.maxHttpBody()), request, response);
      callback.succeeded();
    } catch (IOException e) {
      LOG.debug("The connection was lost", e);
      callback.failed(e);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      Refusal refusal = Refusal.of(e);
      if (response.isCommitted()) {
        // Breaking the connection is the only way left to say that the answer is not whole.
        LOG.info("An answer was cut short: {}", QueryLog.oneLine("" + refusal.getMessage()));
        callback.failed(new IOException(refusal));
      } else {
        JsonErrors.send(refusal, response, callback);
      }
    }
    return true;
  }

  private void serve(Exchange exchange, Request request, Response response) throws IOException {
    OtherSites.refuse(request, settings.bind().isLoopbackAddress());
    Route route = route(request, response);
    if (route.needsLogin()) {
      exchange.setAccount(logIn(request, response));
    }
    running.add(exchange);
    try {
      route.endpoint().serve(exchange);
      exchange.finish();
    } finally {
      running.remove(exchange);
    }
  }

  private Route route(Request request, Response response) {
    Route route = routes.get(Request.getPathInContext(request));
    if (route == null) {
      throw new Refusal(
          HttpStatus.NOT_FOUND_404, "No such path; there are " + new TreeSet<>(routes.keySet()));
    }
    String method = route.needsLogin() ? "POST" : "GET";
    if (!method.equals(request.getMethod().equals("HEAD") ? "GET" : request.getMethod())) {
      response.getHeaders().put(HttpHeader.ALLOW, method);
      throw new Refusal(HttpStatus.METHOD_NOT_ALLOWED_405, "This path takes " + method);
    }
    return route;
  }

  private Account logIn(Request request, Response response) {
    String credentials = credentials(request);
    int colon = credentials.indexOf(':');
    if (colon < 0) {
      throw challenge(response, "Send a user and a password by Basic authentication");
    }
    String user = credentials.substring(0, colon);
    try {
      return logins.logIn(user, credentials.substring(colon + 1));
    } catch (InfillException e) {
      String why = String.valueOf(e.getMessage());
      LOG.warn(
          "Refused '{}' from {}: {}", QueryLog.oneLine(user), Request.getRemoteAddr(request), why);
      throw switch (e.kind()) {
        case DENIED -> challenge(response, why);
        case LIMIT -> new Refusal(HttpStatus.TOO_MANY_REQUESTS_429, why);
        default -> e;
      };
    }
  }

  /** Returns "user:password", or nothing if the header is missing or malformed. */
  private static String credentials(Request request) {
    String header = request.getHeaders().get(HttpHeader.AUTHORIZATION);
    if (header == null || !header.regionMatches(true, 0, BASIC, 0, BASIC.length())) {
      return "";
    }
    try {
      return new String(
          Base64.getDecoder().decode(header.substring(BASIC.length()).strip()), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  private static Refusal challenge(Response response, String message) {
    response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Basic realm=\"Infill\", charset=UTF-8");
    return new Refusal(HttpStatus.UNAUTHORIZED_401, message);
  }

  /** Jetty calls this once the time for draining is over. */
  @Override
  protected void doStop() throws Exception {
    running.forEach(Exchange::cancel);
    super.doStop();
  }
}
