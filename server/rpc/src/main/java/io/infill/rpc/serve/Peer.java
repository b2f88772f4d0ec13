package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.rpc.access.Account;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.shared.HeavyTurns;
import io.infill.rpc.shared.QueryLog;
import io.infill.rpc.wire.Codes;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import io.infill.sql.shared.TimeText;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who is at the other end of a connection. It has at most one session, which no other can use. */
final class Peer {
  private static final Logger LOG = LoggerFactory.getLogger(Peer.class);

  final Host host;
  final String address;
  final HeavyTurns.Claim claim;

  // Until a client says what it is, it gets the codes that no client takes for success.
  private Generation generation = Generation.V1;
  private volatile @Nullable ClientSession session;

  Peer(Host host, String address, HeavyTurns.Claim claim) {
    this.host = host;
    this.address = address;
    this.claim = claim;
  }

  Generation generation() {
    return generation;
  }

  @Nullable ClientSession session() {
    return session;
  }

  OpenReply logIn(OpenRequest request) {
    logOut();
    Map<String, String> configuration = Objects.requireNonNullElse(request.configuration, Map.of());
    generation = Generation.of(configuration);
    String user = Objects.requireNonNullElse(request.username, "");
    Account account;
    try {
      account = host.logins.logIn(user, Objects.requireNonNullElse(request.password, ""));
    } catch (InfillException e) {
      LOG.warn("Refused '{}' from {}: {}", QueryLog.oneLine(user), address, e.getMessage());
      return refusal(Outcome.BAD_LOGIN.status(generation, e.kind(), "" + e.getMessage()));
    }
    SqlSession sql = host.executor.newSession().setRemote(true).setReadOnly(account.isReadOnly());
    sql.setZone(TimeText.zone(request.zoneId));
    sql.setDialect(dialect(configuration.getOrDefault(Codes.DIALECT, "tree")));
    String database = configuration.getOrDefault(Codes.DATABASE, "");
    sql.setCurrentDatabase(database.isEmpty() ? null : database);
    ClientSession opened = new ClientSession(this, account, sql);
    host.admit(opened);
    session = opened;
    String precision = host.database().precision().symbol();
    return new OpenReply(Outcome.success(), Codes.PROTOCOL)
        .setSessionId(opened.id)
        .setConfiguration(Map.of(Codes.PRECISION, precision, Codes.INFILL_CLIENT, "1"));
  }

  static OpenReply refusal(Status status) {
    return new OpenReply(status, Codes.PROTOCOL);
  }

  private static Dialect dialect(String name) {
    for (Dialect dialect : Dialect.values()) {
      if (dialect.name().equalsIgnoreCase(name)) {
        return dialect;
      }
    }
    throw new InfillException(Kind.INVALID, "sql_dialect must be tree or table");
  }

  void logOut() {
    ClientSession ended = session;
    session = null;
    if (ended != null) {
      try {
        ended.cursors.closeAll();
      } finally {
        host.sessions.remove(ended);
      }
    }
  }
}
