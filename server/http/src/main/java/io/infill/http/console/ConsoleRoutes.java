package io.infill.http.console;

import io.infill.engine.cache.Caches;
import io.infill.http.serve.HttpRoute;
import io.infill.http.sql.SqlEndpoint;
import io.infill.service.Service;
import io.infill.service.request.QueryLog;
import java.util.List;
import java.util.stream.Stream;

/** The console: its page, and the routes that only that page uses and that may change with it. */
public final class ConsoleRoutes implements AutoCloseable {
  private static final String API = "/console/api/";

  private final Service service;
  private final ConsoleTokens tokens;
  private final Uploads uploads = new Uploads(System::nanoTime);
  private final int maxBody;

  /** Starts with nobody signed in. */
  public ConsoleRoutes(Service service) {
    this.service = service;
    tokens = new ConsoleTokens(service::accounts, System::nanoTime, Caches.of(service.database()));
    maxBody = service.settings().maxHttpBody();
  }

  /** Returns the routes. */
  public List<HttpRoute> all(QueryLog log) {
    Views views = new Views(service.database(), log);
    Imports imports = new Imports(uploads, maxBody);
    return Stream.of(
            HttpRoute.get("/", Assets::page).open(),
            HttpRoute.get(Assets.PREFIX + "*", Assets::file).open(),
            HttpRoute.get(API + "session", tokens::describe).open(),
            HttpRoute.post(API + "sign-in", tokens::signIn).open(),
            HttpRoute.post(API + "sign-out", tokens::signOut),
            HttpRoute.get(API + "search", views.serving(Search::find)),
            HttpRoute.get(API + "examples", views.serving(Search::examples)),
            HttpRoute.get(API + "map", views.serving(GapView::map)),
            HttpRoute.get(API + "gap", views.serving(GapView::locate)),
            HttpRoute.get(API + "chart", views.serving(ChartView::chart)),
            HttpRoute.get(API + "next-gap", views.serving(ChartView::nextGap)),
            HttpRoute.get(API + "backtest", views.serving(ChartView::backtest)),
            HttpRoute.post(API + "script", new Scripts(log)),
            // A download runs its statement again, which must not repeat a write.
            HttpRoute.post(API + "csv", new SqlEndpoint(log)).speaking(tokens.readOnly()),
            HttpRoute.post(API + "upload", imports::begin),
            HttpRoute.post(API + "upload/piece", imports::append),
            HttpRoute.post(API + "upload/read", imports::read),
            HttpRoute.post(API + "upload/discard", imports::discard),
            HttpRoute.get(API + "upload/rejects", imports::rejects))
        .map(route -> route.protocol().takesOnlyTokens() ? route : route.speaking(tokens))
        .toList();
  }

  /** Deletes the files that were sent and not imported. */
  @Override
  public void close() {
    uploads.close();
  }
}
