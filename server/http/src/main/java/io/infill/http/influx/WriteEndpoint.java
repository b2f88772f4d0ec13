package io.infill.http.influx;

import io.infill.engine.InfillException;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.Bytes;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.Refusal;
import io.infill.service.write.Losses;
import io.infill.service.write.OverwriteCounter;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** POST /write and /api/v2/write. Status 204 means that every line is in the log. */
record WriteEndpoint(InfluxProtocol version, Losses losses) implements HttpRoute.Endpoint {
  @Override
  public void serve(Exchange exchange) throws IOException {
    Upload upload;
    try {
      upload = upload(exchange);
    } catch (Refusal | InfillException e) {
      losses.refusedWhole(exchange.account().name(), e);
      throw e;
    }
    Complaints complaints = upload.complaints;
    losses.add(Losses.Kind.OVERWRITTEN_POINTS, upload.collisions.overwritten());
    exchange.warn(OverwriteCounter.warnings(upload.collisions.overwritten()));
    if (!complaints.isEmpty()) {
      String report = complaints.report(upload.lines());
      losses.add(Losses.Kind.REFUSED_LINES, complaints.droppedLines());
      losses.add(Losses.Kind.REFUSED_POINTS, complaints.skippedFields());
      losses.log(
          exchange.account().name(),
          "%d of %d lines, and %d fields of others: %s"
              .formatted(
                  complaints.droppedLines(), upload.lines(), complaints.skippedFields(), report));
      boolean storedAny = complaints.droppedLines() < upload.lines();
      throw new Refusal(version == InfluxProtocol.V2 && storedAny ? 422 : 400, report);
    }
    exchange.setStatus(204);
  }

  private Upload upload(Exchange exchange) throws IOException {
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
              404, Phrases.NO_DATABASE + ": \"" + session.currentDatabase().orElseThrow() + '"')
          : e;
    }
    Upload upload =
        new Upload(body, session.database(), tables, nanos(given.getOrDefault("precision", "")));
    upload.run(exchange::check);
    return upload;
  }

  /** Returns whether a retention policy is the one that every database has. */
  static boolean isOwnPolicy(String name) {
    return List.of("", "autogen", "default").contains(name);
  }

  /** A bucket is a database, or a database and its retention policy after a slash. */
  private String database(Map<String, String> given) {
    String key = version == InfluxProtocol.V2 ? "bucket" : "db";
    String name = given.getOrDefault(key, "");
    String policy = given.getOrDefault("rp", "");
    if (version == InfluxProtocol.V2) {
      name = name.replaceFirst("/(autogen)?$", "");
    } else if (!isOwnPolicy(policy)) {
      throw new Refusal(
          500, Phrases.asFinal("retention policy not found: " + ValueText.shown(policy)));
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
