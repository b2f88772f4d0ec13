package io.infill.http.console;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.TimeText;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.http.serve.Json;
import io.infill.http.serve.JsonField;
import io.infill.http.serve.Refusal;
import io.infill.service.request.QueryLog;
import io.infill.sql.ScriptStatement;
import io.infill.sql.SqlSession;
import io.infill.sql.StatementSplitter;
import io.infill.sql.SyntaxError;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs the editor's statements in one session, and sends the first rows of each result. */
final class Scripts implements HttpRoute.Endpoint {
  private static final int MOST_STATEMENTS = 1_000;

  /** What one answer holds, so that the page stays quick. A download has no such limit. */
  private static final int MOST_ROWS = 10_000;

  private static final int MOST_CELLS = 500_000;
  private static final long MOST_TEXT_BYTES = 16 << 20;

  private final QueryLog log;

  Scripts(QueryLog log) {
    this.log = log;
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    JsonField request = new JsonField("", Json.parse(exchange.body())).allowing("sql", "zone");
    SqlSession session = exchange.session().setZone(request.get("zone").parse(TimeText::zone));
    StatementSplitter splitter = new StatementSplitter();
    List<ScriptStatement> statements = new ArrayList<>(splitter.feed(request.get("sql").text()));
    splitter.finish().ifPresent(statements::add);
    if (statements.size() > MOST_STATEMENTS) {
      throw new Refusal(
          400,
          "The editor runs at most "
              + MOST_STATEMENTS
              + " statements at once; use infill sql --file");
    }
    EventStream.answer(exchange, events -> new Run(exchange, session, events).all(statements));
  }

  private final class Run {
    private final Exchange exchange;
    private final SqlSession session;
    private final EventStream events;
    private long cells;
    private long textBytes;

    Run(Exchange exchange, SqlSession session, EventStream events) {
      this.exchange = exchange;
      this.session = session;
      this.events = events;
    }

    void all(List<ScriptStatement> statements) {
      for (ScriptStatement statement : statements) {
        long start = System.nanoTime();
        try {
          exchange.check();
          one(statement);
          events.send("done", out -> out.key("millis").value((System.nanoTime() - start) / 1e6));
        } catch (InfillException e) {
          events.send("failed", out -> blame(out, statement, e));
          return;
        } finally {
          log.query(exchange.account().name(), statement.text(), System.nanoTime() - start);
        }
      }
    }

    private void one(ScriptStatement statement) {
      events.send(
          "statement",
          out -> {
            out.key("sql").value(statement.text()).key("dialect").value(session.dialect().name());
            out.key("database").value(session.currentDatabase().orElse(null));
          });
      Optional<Rows> result = session.execute(statement);
      session
          .warnings()
          .forEach(warning -> events.send("warning", out -> out.key("text").value(warning)));
      if (result.isEmpty()) {
        return;
      }
      try (Rows rows = result.get()) {
        events.send("columns", out -> columns(out, rows));
        int sent = 0;
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          Batch these = batch;
          int count = take(batch, MOST_ROWS - sent);
          events.send("rows", out -> rows(out, these, count));
          sent += count;
          if (count < batch.size()) {
            break;
          }
        }
      }
    }

    /** Returns how many rows of a batch the answer still has room for. */
    private int take(Batch batch, int most) {
      int row = 0;
      for (;
          row < Math.min(most, batch.size()) && cells < MOST_CELLS && textBytes < MOST_TEXT_BYTES;
          row++) {
        for (Cells column : batch.columns()) {
          cells++;
          textBytes +=
              column.type().isBytes() && !column.isNull(row) ? column.bytes(row).length : 0;
        }
      }
      return row;
    }

    /** Values go as text, since a browser would round long integers. */
    private void rows(JsonWriter out, Batch batch, int count) {
      out.key("isCut").value(count < batch.size()).key("rows").beginArray();
      for (int row = 0; row < count; row++) {
        out.beginArray();
        if (batch.hasTime()) {
          out.value(time(batch.time(row)));
        }
        for (Cells column : batch.columns()) {
          if (column.isNull(row)) {
            out.value((String) null);
          } else if (column.isFilled(row)) {
            out.beginObject().key("filled").value(text(column, row)).endObject();
          } else {
            out.value(text(column, row));
          }
        }
        out.endArray();
      }
      out.endArray();
    }

    private String text(Cells column, int row) {
      DataType type = column.type();
      if (type.isBytes()) {
        return ValueText.format(type, column.bytes(row));
      }
      return type == DataType.TIMESTAMP
          ? time(column.bits(row))
          : ValueText.format(type, column.bits(row));
    }

    private String time(long ticks) {
      return TimeText.format(ticks, session.database().precision(), session.zone());
    }
  }

  private static void columns(JsonWriter out, Rows rows) {
    List<Column> columns = new ArrayList<>(rows.columns());
    if (rows.hasTime()) {
      columns.add(0, new Column("Time", DataType.TIMESTAMP));
    }
    Imports.columns(out, columns);
  }

  /** An error without a place of its own points at its whole statement. */
  private static void blame(JsonWriter out, ScriptStatement statement, InfillException failure) {
    Optional<SyntaxError> place = SyntaxError.of(failure);
    out.key("error").value(failure.getMessage()).key("isExact").value(place.isPresent());
    out.key("line").value(place.map(SyntaxError::line).orElse(statement.line()));
    out.key("column").value(place.map(SyntaxError::column).orElse(statement.column()));
  }
}
