package io.infill.http.influx;

import io.infill.fill.text.JsonWriter;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Protocol;
import io.infill.http.serve.Refusal;
import java.util.Map;

/** The logins and errors of InfluxDB's two versions. */
enum InfluxProtocol implements Protocol {
  /** Version 1's /query, which no client calls again by itself. */
  QUERY,
  V1,
  V2;

  @Override
  public String credentials(Exchange exchange) {
    String token = exchange.authorization("Token") + exchange.authorization("Bearer");
    Map<String, String> given = exchange.parameters();
    if (given.containsKey("u") && exchange.header("Authorization").isEmpty()) {
      return given.get("u") + ":" + given.getOrDefault("p", "");
    }
    return token.isEmpty() ? Protocol.super.credentials(exchange) : token;
  }

  @Override
  public String howToLogIn() {
    return "Send a user and a password by Basic authentication, or user:password as the token";
  }

  @Override
  public int refuse(Refusal refusal, JsonWriter out) {
    // Collectors drop their data on these two, and send it again on 503.
    int status = refusal.status() == 408 || refusal.status() == 429 ? 503 : refusal.status();
    out.beginObject();
    if (this == V2) {
      out.key("code").value(code(status));
    }
    out.key(this == V2 ? "message" : "error")
        .value(worded(status, String.valueOf(refusal.getMessage())))
        .endObject();
    return status;
  }

  /** Adds the words by which clients know that it is of no use to send the same again. */
  private String worded(int status, String message) {
    return switch (status) {
      case 401 -> Phrases.BAD_LOGIN + ": " + message;
      case 403 -> this == QUERY ? message : Phrases.NO_RIGHT + ": " + message;
      case 400, 413, 415 -> this == QUERY ? message : Phrases.asFinal(message);
      default -> message;
    };
  }

  private static String code(int status) {
    return switch (status) {
      case 400 -> "invalid";
      case 401 -> "unauthorized";
      case 403 -> "forbidden";
      case 404 -> "not found";
      case 413 -> "request too large";
      case 415 -> "unsupported media type";
      case 422 -> "unprocessable entity";
      case 503 -> "unavailable";
      default -> "internal error";
    };
  }
}
