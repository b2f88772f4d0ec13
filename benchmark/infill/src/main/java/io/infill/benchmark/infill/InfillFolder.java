package io.infill.benchmark.infill;

import io.infill.benchmark.store.Folders;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.http.HttpServer;
import io.infill.rpc.RpcServer;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.sql.SqlExecutor;
import io.infill.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A database that can be served, closed and opened again. Once closed it keeps no memory. */
final class InfillFolder {
  private final Path folder;
  private @Nullable Database database;
  private @Nullable SqlSession session;
  private @Nullable RpcServer server;
  private @Nullable HttpServer http;

  InfillFolder(Path folder, Settings settings) {
    this.folder = folder;
    database = Database.open(folder, settings);
  }

  void reopen(Settings settings) {
    database = Database.open(folder, settings);
  }

  Database database() {
    if (database == null) {
      throw new IllegalStateException(folder + " is closed");
    }
    return database;
  }

  SqlSession session() {
    if (session == null) {
      session = new SqlExecutor(database()).newSession();
    }
    return session;
  }

  /** Counts the whole folder, with the schema, the manifest and the log. */
  long bytes() throws IOException {
    return Folders.bytes(folder, name -> true);
  }

  int serve() {
    ServerSettings loopback =
        ServerSettings.defaults()
            .with("bind", "127.0.0.1")
            .with("port", "0")
            .with("http_port", "0");
    server = RpcServer.start(database(), loopback, Users.in(folder));
    return server.address().getPort();
  }

  int serveHttp() {
    serve();
    http = HttpServer.start(Objects.requireNonNull(server));
    return http.address().getPort();
  }

  void close() {
    if (http != null) {
      http.close();
    }
    http = null;
    if (server != null) {
      server.close();
    }
    if (database != null) {
      database.close();
    }
    server = null;
    session = null;
    database = null;
  }
}
