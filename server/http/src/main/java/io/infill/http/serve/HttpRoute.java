package io.infill.http.serve;

import java.io.IOException;
import java.util.Set;

/**
 * What answers some methods at one path.
 *
 * @param path a whole path, or the start of some followed by a star
 * @param needsLogin whether the request must name a user before the endpoint sees it
 */
public record HttpRoute(
    Set<String> methods, String path, boolean needsLogin, Protocol protocol, Endpoint endpoint) {
  /** The work behind a path. What it throws becomes a status and a message. */
  public interface Endpoint {
    /** Answers a request. */
    void serve(Exchange exchange) throws IOException;
  }

  /** Returns a GET, which also answers HEAD, for users. */
  public static HttpRoute get(String path, Endpoint endpoint) {
    return new HttpRoute(Set.of("GET", "HEAD"), path, true, Protocol.INFILL, endpoint);
  }

  /** Returns a POST for users. */
  public static HttpRoute post(String path, Endpoint endpoint) {
    return new HttpRoute(Set.of("POST"), path, true, Protocol.INFILL, endpoint);
  }

  /** Returns this route for anyone. It must tell nothing of the data, or check a login itself. */
  public HttpRoute open() {
    return new HttpRoute(methods, path, false, protocol, endpoint);
  }

  /** Returns this route with the logins and errors of another protocol. */
  public HttpRoute speaking(Protocol other) {
    return new HttpRoute(methods, path, needsLogin, other, endpoint);
  }

  boolean matches(String asked) {
    return path.endsWith("*")
        ? asked.regionMatches(0, path, 0, path.length() - 1)
        : asked.equals(path);
  }
}
