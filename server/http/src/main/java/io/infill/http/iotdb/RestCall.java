package io.infill.http.iotdb;

import io.infill.engine.InfillException;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.JsonField;
import io.infill.service.IotdbCode;
import io.infill.service.Service.Manner;
import io.infill.service.request.Admission;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import io.infill.sql.session.WrongCall;
import java.util.List;
import java.util.function.Consumer;

/** One request to IoTDB's REST API: its JSON, and a session in its zone. */
record RestCall(Exchange exchange, JsonField body, SqlSession session) {
  /** Returns an endpoint that does some work, and turns its failure into a status. */
  static HttpRoute.Endpoint of(Consumer<RestCall> work) {
    return exchange -> {
      RestCall call = open(exchange, exchange.body());
      try {
        work.accept(call);
      } catch (Failed e) {
        RestProtocol.status(exchange.json(), e.code, String.valueOf(e.getMessage()));
      } catch (InfillException e) {
        if (exchange.isUnderWay() || Admission.isOverload(e)) {
          throw e;
        }
        if (e.getCause() instanceof WrongCall) {
          RestProtocol.status(exchange.json(), IotdbCode.FAILED.code(), "EXECUTE_STATEMENT_ERROR");
        } else {
          RestProtocol.status(
              exchange.json(), IotdbCode.of(e).code(), String.valueOf(e.getMessage()));
        }
      }
    };
  }

  private static RestCall open(Exchange exchange, String text) {
    SqlSession session = exchange.session(Manner.IOTDB);
    String zone = exchange.header("Time-Zone");
    if (!zone.isBlank()) {
      session.setZone(TimeText.zone(zone));
    }
    return new RestCall(exchange, new JsonField("", exchange.parse(text)), session);
  }

  static void succeed(Exchange exchange) {
    succeed(exchange, List.of());
  }

  static void succeed(Exchange exchange, List<String> warnings) {
    JsonWriter out = exchange.json().beginObject();
    out.key("code").value(200).key("message").value("SUCCESS_STATUS");
    if (!warnings.isEmpty()) {
      out.key("warnings").values(warnings);
    }
    out.endObject();
  }

  String text(String key) {
    return Failed.reading(() -> body.get(key).text());
  }

  /** Turns to the tables of the database that the request names, if it names one. */
  RestCall onTables() {
    session.setDialect(Dialect.TABLE);
    if (body.get("database").isGiven() && !"".equals(body.get("database").node().textValue())) {
      new Tables(session.setCurrentDatabase(text("database"))).requireDatabase();
    }
    return this;
  }

  /** Runs a query; any other statement is refused, and not run. */
  Rows query(String statement) {
    exchange.willRun(statement);
    return session.query(statement);
  }
}
