package io.infill.http.influx;

import io.infill.engine.InfillException;
import io.infill.http.serve.Bytes;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Refusal;
import io.infill.http.serve.Route;
import io.infill.query.text.ValueText;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** POST /write and /api/v2/write. Status 204 means that every line is in the log. */
record WriteEndpoint(InfluxProtocol version) implements Route.Endpoint {
  @Override
  public void serve(Exchange exchange) throws IOException {
    exchange.account().requireWriter();
    // A client that is refused while it still sends may see a broken connection and not the reason.
    Bytes body = exchange.bytes();
    Map<String, String> given = exchange.parameters();
    SqlSession session = exchange.session().setCurrentDatabase(database(given));
    Tables tables = new Tables(session);
    try {
      tables.requireDatabase();
    } catch (InfillException e) {
      throw e.kind() == InfillException.Kind.NO_SUCH_STORAGE_GROUP
          ? new Refusal(
              404, "database not found: \"" + session.currentDatabase().orElseThrow() + '"')
          : e;
    }
    Upload upload =
        new Upload(body, session.database(), tables, nanos(given.getOrDefault("precision", "")));
    upload.run(exchange::check);
    if (upload.refusedLines() > 0) {
      throw new Refusal(
          version == InfluxProtocol.V2 && upload.storedAny() ? 422 : 400, upload.report());
    }
    exchange.setStatus(204);
  }

  /** A bucket is a database, or a database and its retention policy after a slash. */
  private String database(Map<String, String> given) {
    String key = version == InfluxProtocol.V2 ? "bucket" : "db";
    String name = given.getOrDefault(key, "");
    String policy = given.getOrDefault("rp", "");
    if (version == InfluxProtocol.V2) {
      name = name.replaceFirst("/(autogen)?$", "");
    } else if (!List.of("", "autogen", "default").contains(policy)) {
      throw new Refusal(500, "retention policy not found: " + ValueText.shown(policy));
    }
    if (name.isEmpty()) {
      throw new Refusal(400, "database is required: give the parameter " + key);
    }
    return name;
  }

  private static long nanos(String precision) {
    TimeUnit unit =
        switch (precision) {
          case "", "n", "ns" -> TimeUnit.NANOSECONDS;
          case "u", "us", "µ" -> TimeUnit.MICROSECONDS;
          case "ms" -> TimeUnit.MILLISECONDS;
          case "s" -> TimeUnit.SECONDS;
          case "m" -> TimeUnit.MINUTES;
          case "h" -> TimeUnit.HOURS;
          default ->
              throw new Refusal(
                  400,
                  "precision must be ns, us, ms, s, m or h, not " + ValueText.shown(precision));
        };
    return unit.toNanos(1);
  }
}
