package io.infill.http.axibase;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.text.ValueText;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.service.write.Losses;
import io.infill.service.write.OverwriteCounter;
import io.infill.service.write.TextPoints;
import io.infill.service.write.WriteFailures;
import io.infill.sql.SqlSession;
import io.infill.sql.client.TypedCalls;
import io.infill.sql.client.TypedCalls.TextRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** POST /api/v1/command: carries out lines in order. A bad one is reported, and the rest go on. */
public final class CommandEndpoint implements HttpRoute.Endpoint {
  private static final int LINES_IN_A_BATCH = 2048;
  private static final int MAX_REPORTED = 100;

  private final Losses losses;

  /** Makes the endpoint. */
  public CommandEndpoint(Losses losses) {
    this.losses = losses;
  }

  @Override
  public void serve(Exchange exchange) throws IOException {
    exchange.account().requireWriter();
    Run run = new Run(exchange.session());
    Iterator<String> lines = exchange.body().lines().iterator();
    for (int number = 1; lines.hasNext(); number++) {
      exchange.check();
      run.take(number, lines.next());
    }
    run.flush();
    long overwritten = run.overwrites.count();
    losses.add(Losses.Kind.OVERWRITTEN_POINTS, overwritten);
    losses.add(Losses.Kind.REFUSED_LINES, run.failed);
    if (run.failed > 0) {
      String first = run.errors.firstEntry().getValue();
      losses.log(
          exchange.account().name(),
          "%d of %d commands, the first as: %s".formatted(run.failed, run.total, first));
    }
    run.report(exchange.json(), OverwriteCounter.warnings(overwritten));
  }

  private record Pending(int line, TextRecord record) {}

  /** The progress of one request. */
  private static final class Run {
    private final Database database;
    private final TypedCalls calls;
    private final List<Pending> pending = new ArrayList<>();
    private final TreeMap<Integer, String> errors = new TreeMap<>();
    private final OverwriteCounter overwrites = new OverwriteCounter();
    private int total;
    private int failed;

    private final SqlSession session;

    Run(SqlSession session) {
      this.session = session;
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
          case "metric" -> MetricFunctions.declare(line, session);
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
        WriteFailures.sift(
            pending,
            lines -> {
              calls.insert(lines.stream().map(Pending::record).toList(), false);
              lines.forEach(line -> overwrites.add(new TextPoints(line.record)));
            },
            (line, failure) -> fail(line.line(), failure));
        MetricFunctions.passOn(pending.stream().map(Pending::record).toList(), database);
        pending.clear();
      }
    }

    private void fail(int line, InfillException failure) {
      if (!WriteFailures.isOfData(failure)) {
        throw failure;
      }
      failed++;
      errors.put(line, String.valueOf(failure.getMessage()));
      if (errors.size() > MAX_REPORTED) {
        errors.pollLastEntry();
      }
    }

    void report(JsonWriter out, List<String> warnings) {
      out.beginObject();
      out.key("fail").value(failed);
      out.key("success").value(total - failed);
      out.key("total").value(total);
      if (failed > 0) {
        out.key("errors").beginArray();
        for (Map.Entry<Integer, String> error : errors.entrySet()) {
          out.beginObject();
          out.key("line").value(error.getKey());
          out.key("error").value(error.getValue());
          out.endObject();
        }
        out.endArray();
      }
      if (!warnings.isEmpty()) {
        out.key("warnings").values(warnings);
      }
      out.endObject();
    }
  }
}
