package io.infill.http.influx;

import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.service.write.Losses;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What writers expect of an InfluxDB. */
public final class InfluxRoutes {
  /** The release whose two ways of writing these routes follow. */
  private static final String VERSION = "1.8.10-infill";

  private InfluxRoutes() {}

  /** Returns the routes. IoTDB has a /ping too, which answers those that ask for JSON. */
  public static List<HttpRoute> all(HttpRoute.Endpoint otherPing, Losses losses) {
    HttpRoute.Endpoint query = versioned(new QueryEndpoint());
    return List.of(
        HttpRoute.get("/ping", versioned(exchange -> ping(exchange, otherPing))).open(),
        new HttpRoute(Set.of("GET", "POST"), "/query", true, InfluxProtocol.QUERY, query),
        write("/write", InfluxProtocol.V1, losses),
        write("/api/v2/write", InfluxProtocol.V2, losses));
  }

  private static HttpRoute write(String path, InfluxProtocol version, Losses losses) {
    return HttpRoute.post(path, versioned(new WriteEndpoint(version, losses))).speaking(version);
  }

  private static HttpRoute.Endpoint versioned(HttpRoute.Endpoint endpoint) {
    return exchange -> {
      exchange.setHeader("X-Influxdb-Version", VERSION);
      endpoint.serve(exchange);
    };
  }

  private static void ping(Exchange exchange, HttpRoute.Endpoint other) throws IOException {
    if ("true".equals(exchange.parameters().get("verbose"))) {
      exchange.json().beginObject().key("version").value(VERSION).endObject();
    } else if (exchange.header("Accept").contains(Exchange.JSON)
        && !exchange.header("User-Agent").toLowerCase(Locale.ROOT).contains("influx")) {
      other.serve(exchange);
    } else {
      exchange.setStatus(204);
    }
  }
}
