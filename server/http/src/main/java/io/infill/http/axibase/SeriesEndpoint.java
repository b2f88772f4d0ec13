package io.infill.http.axibase;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.TimePrecision;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Query;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.JsonField;
import io.infill.service.request.QueryLog;
import io.infill.sql.client.Task;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;

/** POST /api/v1/series/query: streams the samples of each series, all from one snapshot. */
public final class SeriesEndpoint implements HttpRoute.Endpoint {
  private final Database database;

  private final QueryLog log;

  /** Makes the endpoint. */
  public SeriesEndpoint(Database database, QueryLog log) {
    this.database = database;
    this.log = log;
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    String body = exchange.body();
    List<SeriesQuery> queries =
        new JsonField("", exchange.parse(body))
            .items().stream().map(item -> new SeriesQuery(item, database)).toList();
    long start = System.nanoTime();
    try (Task task = exchange.task(body)) {
      JsonWriter out = exchange.json();
      out.beginArray();
      for (SeriesQuery query : queries) {
        answer(out, query, task);
      }
      out.endArray();
    } finally {
      log.query(exchange.account().name(), body, System.nanoTime() - start);
    }
  }

  private void answer(JsonWriter out, SeriesQuery query, Task task) {
    Map<Series, SeriesKey> found = query.field.explain(() -> query.selection.find(task));
    if (found.isEmpty()) {
      writeHeading(out, query, query.selection.placeholder());
      out.endArray();
      out.key("warning").value("No series matches");
      out.endObject();
    }
    for (Map.Entry<Series, SeriesKey> series : found.entrySet()) {
      writeHeading(out, query, series.getValue());

      try {
        writeSamples(out, query, query.of(series.getKey()), task);
      } catch (InfillException e) {
        JsonField interpolate = query.field.get("interpolate");
        throw (interpolate.isGiven() ? interpolate : query.field).blame(e);
      }
      out.endArray();
      out.endObject();
    }
  }

  /** Writes all that comes before the samples, and opens their array. */
  private static void writeHeading(JsonWriter out, SeriesQuery query, SeriesKey key) {
    out.beginObject();
    if (query.requestId != null) {
      out.key("requestId").value(query.requestId);
    }
    out.key("entity").value(key.entity());
    out.key("metric").value(key.metric());
    out.key("tags").beginObject();
    for (Map.Entry<String, String> tag : key.tags().entrySet()) {
      out.key(tag.getKey()).value(tag.getValue());
    }
    out.endObject();
    out.key("type").value("HISTORY");
    out.key("aggregate").beginObject();
    out.key("type").value("DETAIL");
    out.endObject();
    out.key("data").beginArray();
  }

  private void writeSamples(JsonWriter out, SeriesQuery query, Query all, Task task) {
    Query wanted = all;
    if (query.limit > 0) {
      long skipped = query.keepsLatest ? Math.max(0, count(all, task) - query.limit) : 0;
      wanted = all.offset(skipped).limit(query.limit);
    }
    try (Rows rows = task.run(wanted)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int row = 0; row < batch.size(); row++) {
          writeSample(out, query, batch, row);
        }
      }
    }
  }

  private long count(Query query, Task task) {
    long count = 0;
    try (Rows rows = task.run(query)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        count += batch.size();
      }
    }
    return count;
  }

  private void writeSample(JsonWriter out, SeriesQuery query, Batch batch, int row) {
    TimePrecision precision = database.precision();
    out.beginObject();
    if (query.inMilliseconds) {
      out.key("t").value(precision.instant(batch.time(row)).toEpochMilli());
    } else {
      out.key("d").value(TimeText.format(batch.time(row), precision, ZoneOffset.UTC));
    }
    out.key("v");
    Cells cells = batch.column(0);
    if (cells.type().isNumeric() && !cells.isNull(row) && Double.isNaN(cells.getDouble(row))) {
      out.value(null);
    } else {
      out.cell(cells, row);
    }
    out.endObject();
  }
}
