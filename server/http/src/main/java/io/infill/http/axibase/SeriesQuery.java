package io.infill.http.axibase;

import com.fasterxml.jackson.databind.JsonNode;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.fill.Condition;
import io.infill.fill.Condition.Comparison;
import io.infill.fill.Fill;
import io.infill.fill.Interpolation;
import io.infill.fill.Query;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.JsonField;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object of a series request, checked, and translated to the queries of {@code fill}. */
final class SeriesQuery {
  final JsonField field;
  final SeriesSelection selection;
  final @Nullable String requestId;
  final boolean inMilliseconds;

  /** The most samples of each series; 0 for all. */
  final long limit;

  /** Whether the limit keeps the latest samples and not the earliest. */
  final boolean keepsLatest;

  private final Condition range;
  private final @Nullable Interpolation interpolation;

  SeriesQuery(JsonField query, Database database) {
    field =
        query.allowing(
            "startDate",
            "endDate",
            "timezone",
            "entity",
            "entities",
            "metric",
            "tags",
            "exactMatch",
            "interpolate",
            "limit",
            "direction",
            "timeFormat",
            "requestId",
            "type");
    query.get("type").choiceOrFirst(List.of("HISTORY"));
    selection = SeriesSelection.read(query);
    requestId = query.get("requestId").isGiven() ? query.get("requestId").text() : null;
    inMilliseconds =
        !query.get("timeFormat").choiceOrFirst(List.of("iso", "milliseconds")).equals("iso");
    limit = query.get("limit").isGiven() ? Math.max(0, query.get("limit").number()) : 0;
    keepsLatest = query.get("direction").choiceOrFirst(List.of("DESC", "ASC")).equals("DESC");
    ZoneId zone = zone(query, ZoneOffset.UTC);
    long start = time(query.get("startDate"), database, zone);
    long end = time(query.get("endDate"), database, zone);
    if (end <= start) {
      throw query.get("endDate").invalid("must be after startDate");
    }
    range =
        Condition.time(Comparison.GREATER_OR_EQUAL, start)
            .and(Condition.time(Comparison.LESS, end));
    JsonField interpolate = query.get("interpolate");
    interpolation = interpolate.isGiven() ? interpolation(interpolate, zone) : null;
  }

  /** Returns the query for all the samples of one series. */
  Query of(Series series) {
    Query stored = Query.select(series).where(range);
    return interpolation == null ? stored : stored.interpolate(interpolation);
  }

  private static ZoneId zone(JsonField owner, ZoneId otherwise) {
    JsonField zone = owner.get("timezone");
    return zone.isGiven() ? zone.parse(TimeText::zone) : otherwise;
  }

  private static long time(JsonField date, Database database, ZoneId zone) {
    if (date.text().equalsIgnoreCase("now")) {
      return database.now();
    } else if (TimeText.end(date.text(), 0) == 0) {
      throw date.expected("a date such as 2017-01-01T00:30:00Z, or now");
    }
    return date.parse(text -> TimeText.parse(text, database.precision(), zone));
  }

  private static Interpolation interpolation(JsonField given, ZoneId zone) {
    given.allowing("period", "function", "boundary", "fill");
    JsonField period = given.get("period").allowing("count", "unit", "align", "timezone");
    long count = period.get("count").number();
    if (count <= 0) {
      throw period.get("count").expected("positive");
    }
    Interpolation grid =
        Interpolation.every(count, period.get("unit").choice(List.of(Interpolation.Unit.values())))
            .align(period.get("align").choiceOrFirst(List.of(Interpolation.Align.values())))
            .zone(zone(period, zone))
            .function(
                given.get("function").choiceOrFirst(List.of(Interpolation.Function.values())));
    boolean isOuter =
        given.get("boundary").choiceOrFirst(List.of("INNER", "OUTER")).equals("OUTER");
    return withEdges(isOuter ? grid.outer() : grid, given.get("fill"));
  }

  private static Interpolation withEdges(Interpolation grid, JsonField fill) {
    JsonNode node = fill.node();
    String text = node.asText();
    if (!fill.isGiven() || text.equalsIgnoreCase("false")) {
      return grid;
    } else if (text.equalsIgnoreCase("true")) {
      return grid.extendEdges();
    } else if (text.equalsIgnoreCase("NaN")) {
      return grid.edges(Fill.constant(Double.NaN));
    } else if (ValueText.infer(text).isNumeric()) {
      return grid.edges(fill.explain(() -> Fill.number(text)));
    }
    throw fill.expected("true, false, a number or \"NaN\"");
  }
}
