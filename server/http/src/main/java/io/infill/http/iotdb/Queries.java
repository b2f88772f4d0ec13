package io.infill.http.iotdb;

import io.infill.engine.PathPattern;
import io.infill.engine.SeriesPath;
import io.infill.fill.Cells;
import io.infill.fill.Rows;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.JsonField;
import io.infill.service.request.QueryLog;
import io.infill.sql.client.TypedCalls;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The routes that run statements, Grafana's among them. */
record Queries(QueryLog log) {
  private static final long DEFAULT_ROW_LIMIT = 10_000;
  private static final long NO_LIMIT = Long.MAX_VALUE;
  private static final Pattern LISTING =
      Pattern.compile("\\s*(SHOW|COUNT|LIST|DESC|EXPLAIN)", Pattern.CASE_INSENSITIVE);

  void onPaths(RestCall call, Keys keys) {
    String sql = call.text("sql");
    long limit = rowLimit(call.body().get(keys.of("row_limit")));
    answer(
        call,
        sql,
        () -> RestResult.byColumn(call.query(sql), limit),
        result ->
            result.writeColumns(call.exchange().json(), keys, LISTING.matcher(sql).lookingAt()));
  }

  void onTables(RestCall call) {
    String sql = call.text("sql");
    long limit = rowLimit(call.body().get("row_limit"));
    answer(
        call,
        sql,
        () -> RestResult.byRow(call.onTables().query(sql), limit),
        result -> result.writeRows(call.exchange().json()));
  }

  void last(RestCall call) {
    String pattern = path(call.body().get("prefix_paths")) + ".**";
    answer(
        call,
        "last of " + pattern,
        () -> {
          Rows rows = new TypedCalls(call.session()).last(List.of(pattern), Long.MIN_VALUE);
          return RestResult.byColumn(rows, NO_LIMIT);
        },
        result -> result.writeColumns(call.exchange().json(), Keys.V2, false));
  }

  void change(RestCall call) {
    String sql = call.text("sql");
    long start = System.nanoTime();
    call.session().update(sql);
    log.statement(call.exchange().account().name(), sql, System.nanoTime() - start);
    RestCall.succeed(call.exchange(), call.session().warnings());
  }

  /** Runs the query of a Grafana panel, whose times are milliseconds in any database. */
  void panel(RestCall call, Keys keys) {
    long perMilli = call.session().database().precision().ticksPerSecond() / 1000;
    String sql = Failed.reading(() -> panelStatement(call.body(), keys, perMilli));
    answer(
        call,
        sql,
        () -> RestResult.forPanel(call.query(sql), perMilli),
        result -> result.writeColumns(call.exchange().json(), keys, false));
  }

  private static String panelStatement(JsonField body, Keys keys, long perMilli) {
    JsonField start = body.get(keys.of("start_time"));
    JsonField end = body.get(keys.of("end_time"));
    long from = ticks(start, perMilli);
    long to = ticks(end, perMilli);
    String condition = optional(body.get("condition"));
    // The plugin's editor writes the same two times into its windows.
    String control =
        optional(body.get("control"))
            .replace(
                "([" + start.number() + "," + end.number() + ")", "([" + from + "," + to + ")");
    return "select "
        + String.join(",", body.get("expression").texts())
        + " from "
        + String.join(",", body.get(keys.of("prefix_path")).texts())
        + (" where timestamp>=" + from + " and timestamp<=" + to)
        + (condition.isBlank() ? "" : " and " + condition)
        + (" " + control);
  }

  private static long ticks(JsonField millis, long perMilli) {
    if (millis.number() > Long.MAX_VALUE / perMilli
        || millis.number() < Long.MIN_VALUE / perMilli) {
      throw millis.invalid("lies beyond the times that this database can hold");
    }
    return millis.number() * perMilli;
  }

  private static String optional(JsonField field) {
    return !field.isGiven() || "".equals(field.node().textValue()) ? "" : field.text();
  }

  /** Gives the choices of a Grafana variable: the first column of a query. */
  void variable(RestCall call) {
    choices(call, call.text("sql"));
  }

  /** Gives the names below a node, for the plugin's editor. */
  void children(RestCall call) {
    if (call.body().node().isArray() && call.body().node().isEmpty()) {
      call.exchange().json().values(List.of("root"));
    } else {
      choices(call, "show child paths " + path(call.body()));
    }
  }

  private void choices(RestCall call, String sql) {
    answer(
        call,
        sql,
        () -> {
          Rows rows = call.query(sql);
          boolean ofChildren =
              !rows.columns().isEmpty() && rows.columns().get(0).name().equals("ChildPaths");
          return RestResult.ofItems(
              rows,
              NO_LIMIT,
              batch -> (out, row) -> out.value(choice(batch.column(0), row, ofChildren)));
        },
        result -> result.writeLane(call.exchange().json(), 0));
  }

  private static @Nullable String choice(Cells cells, int row, boolean lastLevel) {
    if (cells.isNull(row)) {
      return null;
    }
    String text =
        cells.type().isBytes()
            ? ValueText.format(cells.type(), cells.bytes(row))
            : ValueText.format(cells.type(), cells.bits(row));
    return lastLevel ? SeriesPath.quote(SeriesPath.parse(text).name()) : text;
  }

  private static String path(JsonField levels) {
    return PathPattern.parse(Failed.reading(() -> String.join(".", levels.texts()))).toString();
  }

  private static long rowLimit(JsonField field) {
    return Failed.reading(
        () -> {
          if (field.isGiven() && field.number() < 1) {
            throw field.expected("positive");
          }
          return field.isGiven() ? field.number() : DEFAULT_ROW_LIMIT;
        });
  }

  private void answer(
      RestCall call, String text, Supplier<RestResult> read, Consumer<RestResult> write) {
    long start = System.nanoTime();
    try (RestResult result = read.get()) {
      call.exchange().warn(call.session().warnings());
      write.accept(result);
    } finally {
      log.query(call.exchange().account().name(), text, System.nanoTime() - start);
    }
  }
}
