package io.infill.rpc.serve;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.rpc.ServerSettings;
import io.infill.rpc.Users;
import io.infill.service.Service;
import io.infill.service.request.QueryLog;
import java.security.SecureRandom;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the connections of one server share. */
public final class Host {
  final Calls calls = new Calls();
  final SecureRandom random = new SecureRandom();
  final Set<ClientSession> sessions = ConcurrentHashMap.newKeySet();

  private final Service service;
  private final ServerSettings settings;
  private final QueryLog queryLog;
  private final long origin = System.nanoTime();

  /** Refuses settings that would leave the database open to anyone. */
  public Host(Database database, ServerSettings settings, Users users) {
    this.settings = settings;
    service =
        new Service(
            database,
            new Service.Options(
                settings.bind(),
                users.file(),
                settings.tlsKeystore(),
                settings.tlsKeystorePassword(),
                settings.slowQuery(),
                settings.imitatesIotdb()));
    queryLog = service.newQueryLog();
  }

  /** Returns the database. */
  public Database database() {
    return service.database();
  }

  /** Returns what all ports share. */
  public Service service() {
    return service;
  }

  /** Returns the settings. */
  public ServerSettings settings() {
    return settings;
  }

  /** Returns where the times of queries go. */
  public QueryLog queryLog() {
    return queryLog;
  }

  /** Returns the number of sessions. */
  public int sessionCount() {
    return sessions.size();
  }

  /** Returns the number of unfinished results. */
  public int cursorCount() {
    return sessions.stream().mapToInt(session -> session.cursors.count()).sum();
  }

  /** Returns the milliseconds since the server started. */
  long millis() {
    return (System.nanoTime() - origin) / 1_000_000;
  }

  /** Returns the reading of {@link #millis} some time from now, which may be never. */
  long millisAfter(long wait) {
    long now = millis();
    return now + Math.min(wait, Long.MAX_VALUE - now);
  }

  synchronized void admit(ClientSession session) {
    if (sessions.size() >= settings.maxConnections()) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The server has its most sessions, %d (max_connections)".formatted(sessions.size()));
    }
    sessions.add(session);
  }
}
