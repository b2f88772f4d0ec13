package io.infill.http.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.infill.fill.text.JsonWriter;
import io.infill.service.users.Account;
import java.util.Base64;

/** How a family of routes takes logins and words its errors. The defaults are Infill's own. */
public interface Protocol {
  /** Basic authentication, and {@code {"error":...}}. */
  Protocol INFILL = new Protocol() {};

  /** Returns who sent a request, or throws a {@link Refusal}. */
  default Account identify(Exchange exchange) {
    String credentials = credentials(exchange);
    int colon = credentials.indexOf(':');
    if (colon < 0) {
      throw new Refusal(401, howToLogIn());
    }
    return exchange.logIn(credentials.substring(0, colon), credentials.substring(colon + 1));
  }

  /** Returns "user:password", or nothing if the request has none or it is malformed. */
  default String credentials(Exchange exchange) {
    try {
      return new String(Base64.getDecoder().decode(exchange.authorization("Basic")), UTF_8);
    } catch (IllegalArgumentException notBase64) {
      return "";
    }
  }

  /** Returns what to tell a client that named no user. */
  default String howToLogIn() {
    return "Send a user and a password by Basic authentication";
  }

  /** Returns whether a 401 asks for Basic authentication, which makes a browser open a dialog. */
  default boolean challenges() {
    return true;
  }

  /** Returns whether a password that a browser remembers is of no use on these routes. */
  default boolean takesOnlyTokens() {
    return false;
  }

  /** Writes the body of a refusal, and returns its status. */
  default int refuse(Refusal refusal, JsonWriter out) {
    out.beginObject().key("error").value(refusal.getMessage()).endObject();
    return refusal.status();
  }
}
