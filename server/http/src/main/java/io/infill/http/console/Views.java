package io.infill.http.console;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.engine.Snapshot;
import io.infill.fill.FillQueryExecutor;
import io.infill.http.console.data.Clock;
import io.infill.http.console.data.Reader;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Route;
import io.infill.service.QueryLog;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** Gives each view of the data one snapshot, the server's timeout, and a line in the slow log. */
final class Views {
  /** Draws one view. */
  interface View {
    void serve(Asked asked, Reader reader, Exchange exchange) throws IOException;
  }

  private final Database database;
  private final FillQueryExecutor executor;
  private final QueryLog log;

  Views(Database database, QueryLog log) {
    this.database = database;
    this.log = log;
    executor = new FillQueryExecutor(database);
  }

  Route.Endpoint serving(View view) {
    long limit =
        database
            .settings()
            .queryTimeout()
            .map(TimeUnit.NANOSECONDS::convert)
            .orElse(Long.MAX_VALUE);
    return exchange -> {
      long start = System.nanoTime();
      Runnable check =
          () -> {
            exchange.check();
            if (limit != Long.MAX_VALUE && System.nanoTime() - start > limit) {
              throw new InfillException(
                  InfillException.Kind.TIMEOUT, "The view took longer than query_timeout");
            }
          };
      try (Snapshot snapshot = database.snapshot()) {
        Reader reader = new Reader(executor, snapshot, new Clock(database.precision()), check);
        view.serve(new Asked(exchange.parameters(), reader.clock()), reader, exchange);
      } finally {
        log.query(exchange.account().name(), exchange.path(), System.nanoTime() - start);
      }
    };
  }
}
