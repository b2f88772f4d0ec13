package io.infill.http.console;

import io.infill.engine.cache.Caches;
import io.infill.http.serve.Route;
import io.infill.http.sql.SqlEndpoint;
import io.infill.rpc.ServerSettings;
import io.infill.service.QueryLog;
import io.infill.service.Service;
import java.util.List;
import java.util.stream.Stream;

/** The console: its page, and the routes that only that page uses and that may change with it. */
public final class ConsoleRoutes implements AutoCloseable {
  private static final String API = "/console/api/";

  private final Service service;
  private final Tokens tokens;
  private final Uploads uploads = new Uploads(System::nanoTime);
  private final int maxBody;

  /** Starts with nobody signed in. */
  public ConsoleRoutes(Service service, ServerSettings settings) {
    this.service = service;
    tokens = new Tokens(service::accounts, System::nanoTime, Caches.of(service.database()));
    maxBody = settings.maxHttpBody();
  }

  /** Returns the routes. */
  public List<Route> all(QueryLog log) {
    Views views = new Views(service.database(), log);
    Imports imports = new Imports(uploads, maxBody);
    return Stream.of(
            Route.get("/", Assets::page).open(),
            Route.get(Assets.PREFIX + "*", Assets::file).open(),
            Route.get(API + "session", tokens::describe).open(),
            Route.post(API + "sign-in", tokens::signIn).open(),
            Route.post(API + "sign-out", tokens::signOut),
            Route.get(API + "search", views.serving(Search::find)),
            Route.get(API + "examples", views.serving(Search::examples)),
            Route.get(API + "map", views.serving(GapView::map)),
            Route.get(API + "gap", views.serving(GapView::locate)),
            Route.get(API + "chart", views.serving(SeriesView::chart)),
            Route.get(API + "next-gap", views.serving(SeriesView::nextGap)),
            Route.get(API + "backtest", views.serving(SeriesView::backtest)),
            Route.post(API + "script", new Scripts(log)),
            // A download runs its statement again, which must not repeat a write.
            Route.post(API + "csv", new SqlEndpoint(log)).speaking(tokens.readOnly()),
            Route.post(API + "upload", imports::begin),
            Route.post(API + "upload/piece", imports::append),
            Route.post(API + "upload/read", imports::read),
            Route.post(API + "upload/discard", imports::discard),
            Route.get(API + "upload/rejects", imports::rejects))
        .map(route -> route.protocol().takesOnlyTokens() ? route : route.speaking(tokens))
        .toList();
  }

  /** Deletes the files that were sent and not imported. */
  @Override
  public void close() {
    uploads.close();
  }
}
