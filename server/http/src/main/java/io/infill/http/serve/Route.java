package io.infill.http.serve;

import java.io.IOException;

/** What answers one path: a GET that anyone may send, or a POST that needs a login. */
public record Route(boolean needsLogin, Endpoint endpoint) {
  /** The work behind a path. What it throws becomes a status and a JSON message. */
  public interface Endpoint {
    /** Answers a request. */
    void serve(Exchange exchange) throws IOException;
  }

  /** Returns a GET that tells nothing of the data. */
  public static Route open(Endpoint endpoint) {
    return new Route(false, endpoint);
  }

  /** Returns a POST for users. */
  public static Route forUsers(Endpoint endpoint) {
    return new Route(true, endpoint);
  }
}
