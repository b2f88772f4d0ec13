package io.infill.http.iotdb;

import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.service.Service;
import io.infill.service.request.QueryLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;

/** IoTDB's REST API: both versions, tables, and what its Grafana plugin calls. */
public final class IotdbRoutes {
  private IotdbRoutes() {}

  /** Returns all routes but /ping, which InfluxDB has too. */
  public static List<HttpRoute> all(Service service, QueryLog log) {
    Queries queries = new Queries(log);
    RestInserts inserts = new RestInserts(service.ingest(Service.Manner.IOTDB), service.losses());
    List<HttpRoute> routes = new ArrayList<>();
    for (Keys keys : Keys.values()) {
      String rest = "/rest/" + keys.name().toLowerCase(Locale.ROOT);
      routes.add(post(rest + "/query", call -> queries.onPaths(call, keys)));
      routes.add(post(rest + "/nonQuery", queries::change));
      routes.add(post(rest + "/insertTablet", inserts.watched(call -> inserts.tablet(call, keys))));
      String grafana = "/grafana/" + keys.name().toLowerCase(Locale.ROOT);
      routes.add(HttpRoute.get(grafana + "/login", RestCall::succeed).speaking(new RestProtocol()));
      routes.add(post(grafana + "/query/expression", call -> queries.panel(call, keys)));
      routes.add(post(grafana + "/variable", queries::variable));
      routes.add(post(grafana + "/node", queries::children));
    }
    routes.add(post("/rest/v2/insertRecords", inserts.watched(inserts::records)));
    routes.add(post("/rest/v2/fastLastQuery", queries::last));
    routes.add(post("/rest/table/v1/query", queries::onTables));
    routes.add(post("/rest/table/v1/nonQuery", call -> queries.change(call.onTables())));
    routes.add(post("/rest/table/v1/insertTablet", inserts.watched(inserts::tableTablet)));
    return routes;
  }

  /** Answers /ping. */
  public static void ping(Exchange exchange) {
    RestCall.succeed(exchange);
  }

  private static HttpRoute post(String path, Consumer<RestCall> work) {
    return HttpRoute.post(path, RestCall.of(work)).speaking(new RestProtocol());
  }
}
