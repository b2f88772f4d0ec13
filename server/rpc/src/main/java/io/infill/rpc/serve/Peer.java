package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.text.TimeText;
import io.infill.rpc.idl.OpenReply;
import io.infill.rpc.idl.OpenRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.wire.Codes;
import io.infill.service.IotdbCode;
import io.infill.service.Service.Manner;
import io.infill.service.request.Admission;
import io.infill.service.users.Account;
import io.infill.service.write.RecentNames;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Who is at the other end of a connection. It has at most one session, which no other can use. */
final class Peer {
  final Host host;
  final String address;
  final Admission.Claim claim;

  /** Lets go of the bytes of the call in hand, once its arguments are objects. */
  final Runnable forgetFrame;

  final RecentNames names = new RecentNames();

  // Until a client says what it is, it gets the codes that no client takes for success.
  private Generation generation = Generation.V1;
  private volatile @Nullable ClientSession session;

  /** Go's client does not look at a login's status, and learns of it from its next call. */
  private @Nullable Status refusedLogin;

  Peer(Host host, String address, Admission.Claim claim, Runnable forgetFrame) {
    this.forgetFrame = forgetFrame;
    this.host = host;
    this.address = address;
    this.claim = claim;
  }

  Generation generation() {
    return generation;
  }

  void calls(String method) {
    generation = generation.after(method);
  }

  @Nullable ClientSession session() {
    return session;
  }

  /** Returns the status of a call that names no session of this connection. */
  Status notLoggedIn() {
    return refusedLogin != null
        ? refusedLogin
        : Outcome.failure(
            generation,
            IotdbCode.NOT_LOGGED_IN,
            Kind.DENIED,
            "This connection has no such session");
  }

  OpenReply logIn(OpenRequest request) {
    logOut();
    OpenReply reply;
    try {
      reply = open(request);
    } catch (InfillException e) {
      reply = refusal(Outcome.of(generation, e));
    }
    refusedLogin = session == null ? reply.status : null;
    return reply;
  }

  private OpenReply open(OpenRequest request) {
    Map<String, String> configuration = Objects.requireNonNullElse(request.configuration, Map.of());
    generation = Generation.of(configuration);
    String user = Objects.requireNonNullElse(request.username, "");
    Account account;
    try {
      account =
          host.service().logIn(user, Objects.requireNonNullElse(request.password, ""), address);
    } catch (InfillException e) {
      return refusal(
          Outcome.failure(generation, IotdbCode.BAD_LOGIN, e.kind(), "" + e.getMessage()));
    }
    SqlSession sql =
        host.service()
            .session(
                account, generation == Generation.V2 ? Manner.WITH_IOTDB_COLUMNS : Manner.AS_SET);
    sql.setZone(TimeText.zone(request.zoneId));
    sql.setDialect(dialect(configuration.getOrDefault(Codes.DIALECT, "tree")));
    String database = configuration.getOrDefault(Codes.DATABASE, "");
    sql.setCurrentDatabase(database.isEmpty() ? null : database);
    ClientSession opened =
        new ClientSession(this, account, sql, configuration.containsKey(Codes.INFILL_CLIENT));
    host.admit(opened);
    session = opened;
    String precision = host.database().precision().symbol();
    // Newer JDBC drivers search the message for a password's expiry, and fail if there is none.
    return new OpenReply(Outcome.success().setMessage("Logged in"), Codes.PROTOCOL)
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
