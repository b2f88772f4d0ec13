package io.infill.http.axibase;

import com.fasterxml.jackson.core.JsonGenerator;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.Snapshot;
import io.infill.engine.TimePrecision;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Field;
import io.infill.http.serve.Json;
import io.infill.http.serve.Route;
import io.infill.rpc.shared.QueryLog;
import io.infill.sql.shared.TimeText;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** POST /api/v1/series/query: streams the samples of each series, all from one snapshot. */
public final class SeriesEndpoint implements Route.Endpoint {
  private final Database database;
  private final FillQueryExecutor executor;
  private final QueryLog log;

  /** Makes the endpoint. */
  public SeriesEndpoint(Database database, QueryLog log) {
    this.database = database;
    this.log = log;
    executor = new FillQueryExecutor(database);
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    String body = exchange.body();
    List<SeriesQuery> queries =
        new Field("", Json.parse(body))
            .items().stream().map(item -> new SeriesQuery(item, database)).toList();
    long start = System.nanoTime();
    try (Snapshot snapshot = database.snapshot()) {
      JsonGenerator out = Json.answer(exchange);
      out.writeStartArray();
      for (SeriesQuery query : queries) {
        answer(out, query, snapshot, exchange);
      }
      out.writeEndArray();
      Json.end(out);
    } finally {
      log.query(exchange.account().name(), body, System.nanoTime() - start);
    }
  }

  private void answer(JsonGenerator out, SeriesQuery query, Snapshot snapshot, Exchange exchange)
      throws IOException {
    Map<Series, SeriesKey> found = query.field.explain(() -> query.selection.find(snapshot));
    if (found.isEmpty()) {
      writeHeading(out, query, query.selection.placeholder());
      out.writeEndArray();
      out.writeStringField("warning", "No series matches");
      out.writeEndObject();
    }
    for (Map.Entry<Series, SeriesKey> series : found.entrySet()) {
      writeHeading(out, query, series.getValue());
      try {
        writeSamples(
            out, query, query.of(series.getKey()).cancelWhen(exchange::isCancelled), snapshot);
      } catch (InfillException e) {
        Field interpolate = query.field.get("interpolate");
        throw (interpolate.isGiven() ? interpolate : query.field).blame(e);
      }
      out.writeEndArray();
      out.writeEndObject();
    }
  }

  /** Writes all that comes before the samples, and opens their array. */
  private static void writeHeading(JsonGenerator out, SeriesQuery query, SeriesKey key)
      throws IOException {
    out.writeStartObject();
    if (query.requestId != null) {
      out.writeStringField("requestId", query.requestId);
    }
    out.writeStringField("entity", key.entity());
    out.writeStringField("metric", key.metric());
    out.writeObjectFieldStart("tags");
    for (Map.Entry<String, String> tag : key.tags().entrySet()) {
      out.writeStringField(tag.getKey(), tag.getValue());
    }
    out.writeEndObject();
    out.writeStringField("type", "HISTORY");
    out.writeObjectFieldStart("aggregate");
    out.writeStringField("type", "DETAIL");
    out.writeEndObject();
    out.writeArrayFieldStart("data");
  }

  private void writeSamples(JsonGenerator out, SeriesQuery query, Query all, Snapshot snapshot)
      throws IOException {
    Query wanted = all;
    if (query.limit > 0) {
      long skipped = query.keepsLatest ? Math.max(0, count(all, snapshot) - query.limit) : 0;
      wanted = all.offset(skipped).limit(query.limit);
    }
    try (Rows rows = executor.run(wanted, snapshot)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          writeSample(out, query, batch, row);
        }
      }
    }
  }

  private long count(Query query, Snapshot snapshot) {
    long count = 0;
    try (Rows rows = executor.run(query, snapshot)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
    }
    return count;
  }

  private void writeSample(JsonGenerator out, SeriesQuery query, Batch batch, int row)
      throws IOException {
    TimePrecision precision = database.precision();
    out.writeStartObject();
    if (query.inMilliseconds) {
      out.writeNumberField("t", precision.instant(batch.time(row)).toEpochMilli());
    } else {
      out.writeStringField("d", TimeText.format(batch.time(row), precision, ZoneOffset.UTC));
    }
    out.writeFieldName("v");
    Cells cells = batch.column(0);
    if (cells.type().isNumeric() && !cells.isNull(row) && Double.isNaN(cells.getDouble(row))) {
      out.writeNull();
    } else {
      Json.writeCell(out, cells, row);
    }
    out.writeEndObject();
  }
}
