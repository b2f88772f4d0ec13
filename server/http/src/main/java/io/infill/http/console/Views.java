package io.infill.http.console;

import io.infill.engine.Database;
import io.infill.http.console.data.Clock;
import io.infill.http.console.data.ViewReader;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.HttpRoute;
import io.infill.service.request.QueryLog;
import io.infill.sql.client.Task;
import java.io.IOException;

/** Gives each view of the data one snapshot, the limits of a query, and a line in the slow log. */
final class Views {
  /** Draws one view. */
  interface View {
    void serve(Asked asked, ViewReader reader, Exchange exchange) throws IOException;
  }

  private final Database database;

  private final QueryLog log;

  Views(Database database, QueryLog log) {
    this.database = database;
    this.log = log;
  }

  HttpRoute.Endpoint serving(View view) {
    return exchange -> {
      long start = System.nanoTime();
      try (Task task = exchange.task("The console's view " + exchange.path())) {
        ViewReader reader = new ViewReader(task, task.snapshot(), new Clock(database.precision()));
        view.serve(new Asked(exchange.parameters(), reader.clock()), reader, exchange);
      } finally {
        log.query(exchange.account().name(), exchange.path(), System.nanoTime() - start);
      }
    };
  }
}
