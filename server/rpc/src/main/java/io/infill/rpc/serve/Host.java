package io.infill.rpc.serve;

import io.infill.engine.Database;
import io.infill.engine.InfillException;
import io.infill.service.Service;
import io.infill.service.ServiceSettings;
import io.infill.service.request.QueryLog;
import java.security.SecureRandom;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the connections of one server share. */
final class Host {
  final ThriftCalls calls = new ThriftCalls();
  final SecureRandom random = new SecureRandom();
  final Set<ClientSession> sessions = ConcurrentHashMap.newKeySet();

  private final Service service;
  private final long origin = System.nanoTime();

  Host(Service service) {
    this.service = service;
  }

  Database database() {
    return service.database();
  }

  Service service() {
    return service;
  }

  ServiceSettings settings() {
    return service.settings();
  }

  QueryLog queryLog() {
    return service.queryLog(Service.Origin.THRIFT);
  }

  int sessionCount() {
    return sessions.size();
  }

  /** Returns the number of unfinished results. */
  int cursorCount() {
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
    if (sessions.size() >= settings().maxConnections()) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "The server has its most sessions, %d (max_connections)".formatted(sessions.size()));
    }
    sessions.add(session);
  }
}
