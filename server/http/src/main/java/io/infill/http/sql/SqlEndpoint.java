package io.infill.http.sql;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.JsonField;
import io.infill.service.request.QueryLog;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** POST /api/v1/sql: runs one statement in a session of its own, and streams its rows. */
public final class SqlEndpoint implements HttpRoute.Endpoint {
  private final QueryLog log;

  /** Makes the endpoint. */
  public SqlEndpoint(QueryLog log) {
    this.log = log;
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    JsonField request = request(exchange);
    String statement = request.get("sql").text();
    SqlSession session = session(exchange, request);
    JsonField format = request.get("format");
    boolean isCsv =
        format.isGiven()
            ? format.choice(List.of("json", "csv")).equals("csv")
            : exchange.header("Accept").contains("text/csv");
    boolean isIso = request.get("time_format").choiceOrFirst(List.of("iso", "epoch")).equals("iso");
    String user = exchange.account().name();
    exchange.willRun(statement);
    long start = System.nanoTime();
    JsonField params = request.get("params");
    Optional<Rows> result =
        params.isGiven()
            ? session
                .prepare(statement)
                .execute(params.items().stream().map(SqlEndpoint::value).toArray())
            : session.execute(statement);
    if (result.isEmpty()) {
      log.statement(user, statement, System.nanoTime() - start);
      JsonWriter out = exchange.json().beginObject().key("ok").value(true);
      RowsWriter.addWarnings(out, session);
      out.endObject();
      return;
    }
    try (Rows rows = result.get()) {
      RowsWriter writer = new RowsWriter(rows, session, isIso);
      if (isCsv) {
        writer.writeCsv(exchange);
      } else {
        writer.writeJson(exchange);
      }
    } finally {
      log.query(user, statement, System.nanoTime() - start);
    }
  }

  private static @Nullable Object value(JsonField parameter) {
    JsonNode node = parameter.node();
    if (node.isContainerNode()) {
      throw parameter.expected("a string, a number, true, false or null");
    }
    return node.isNumber()
        ? node.numberValue()
        : node.isBoolean() ? (Object) node.booleanValue() : node.textValue();
  }

  /** Joins the parameters of the address with the body, which is a statement or a JSON object. */
  private static JsonField request(Exchange exchange) throws IOException {
    ObjectNode fields = JsonNodeFactory.instance.objectNode();
    exchange.parameters().forEach(fields::put);
    String body = exchange.body();
    if (body.stripLeading().startsWith("{") && exchange.parse(body) instanceof ObjectNode given) {
      fields.setAll(given);
    } else {
      fields.put("sql", body);
    }
    return new JsonField("", fields)
        .allowing(
            "sql", "params", "format", "time_format", "zone", "dialect", "database", "timeout");
  }

  private static SqlSession session(Exchange exchange, JsonField request) {
    if (request.get("timeout").isGiven()) {
      exchange.setTimeout(request.get("timeout").text());
    }
    SqlSession session = exchange.session();
    session.setDialect(request.get("dialect").choiceOrFirst(List.of(Dialect.values())));
    if (request.get("zone").isGiven()) {
      session.setZone(request.get("zone").parse(TimeText::zone));
    }
    if (request.get("database").isGiven()) {
      session.setCurrentDatabase(request.get("database").text());
    }
    return session;
  }
}
