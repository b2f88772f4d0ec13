package io.infill.http.axibase;

import com.fasterxml.jackson.core.JsonGenerator;
import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Json;
import io.infill.http.serve.Refusal;
import io.infill.http.serve.Route;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import io.infill.sql.shared.TypedCalls;
import io.infill.sql.shared.TypedCalls.TextRecord;
import io.infill.sql.shared.ValueText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** POST /api/v1/command: carries out lines in order. A bad one is reported, and the rest go on. */
public final class CommandEndpoint implements Route.Endpoint {
  private static final int LINES_IN_A_BATCH = 2048;
  private static final int MAX_REPORTED = 100;

  private final SqlExecutor executor;

  /** Makes the endpoint. */
  public CommandEndpoint(SqlExecutor executor) {
    this.executor = executor;
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    exchange.account().requireWriter();
    Run run = new Run(executor.newSession().setRemote(true));
    Iterator<String> lines = exchange.body().lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      if (exchange.isCancelled()) {
        throw new InfillException(InfillException.Kind.CANCELLED, "Stopped at line " + number);
      }
      run.take(number, lines.next());
    }
    run.flush();
    run.report(Json.answer(exchange));
  }

  private record Pending(int line, TextRecord record) {}

  /** The progress of one request. */
  private static final class Run {
    private final Database database;
    private final TypedCalls calls;
    private final List<Pending> pending = new ArrayList<>();
    private final TreeMap<Integer, String> errors = new TreeMap<>();
    private int total;
    private int failed;

    Run(SqlSession session) {
      database = session.database();
      calls = new TypedCalls(session);
    }

    void take(int number, String text) {
      if (text.isBlank()) {
        return;
      }
      total++;
      try {
        CommandLine line = new CommandLine(text);
        switch (line.command) {
          case "series" -> pending.add(new Pending(number, SeriesCommand.read(line, database)));
          case "metric" -> MetricFunctions.declare(line, database);
          default ->
              throw CommandLine.invalid(
                  ValueText.shown(line.command) + " is not supported; use series or metric");
        }
      } catch (InfillException e) {
        fail(number, e);
      }
      if (pending.size() == LINES_IN_A_BATCH) {
        flush();
      }
    }

    void flush() {
      if (!pending.isEmpty()) {
        write(pending);
        MetricFunctions.passOn(pending.stream().map(Pending::record).toList(), database);
        pending.clear();
      }
    }

    /** Writes lines as one batch. If that is refused, halving finds the lines to blame. */
    private void write(List<Pending> lines) {
      try {
        calls.insert(lines.stream().map(Pending::record).toList(), false);
      } catch (InfillException e) {
        if (lines.size() == 1 || !Refusal.of(e).isBadRequest()) {
          fail(lines.get(0).line(), e);
        } else {
          write(lines.subList(0, lines.size() / 2));
          write(lines.subList(lines.size() / 2, lines.size()));
        }
      }
    }

    private void fail(int line, InfillException failure) {
      if (!Refusal.of(failure).isBadRequest()) {
        throw failure;
      }
      failed++;
      errors.put(line, String.valueOf(failure.getMessage()));
      if (errors.size() > MAX_REPORTED) {
        errors.pollLastEntry();
      }
    }

    void report(JsonGenerator out) throws IOException {
      out.writeStartObject();
      out.writeNumberField("fail", failed);
      out.writeNumberField("success", total - failed);
      out.writeNumberField("total", total);
      if (failed > 0) {
        out.writeArrayFieldStart("errors");
        for (Map.Entry<Integer, String> error : errors.entrySet()) {
          out.writeStartObject();
          out.writeNumberField("line", error.getKey());
          out.writeStringField("error", error.getValue());
          out.writeEndObject();
        }
        out.writeEndArray();
      }
      out.writeEndObject();
      Json.end(out);
    }
  }
}
