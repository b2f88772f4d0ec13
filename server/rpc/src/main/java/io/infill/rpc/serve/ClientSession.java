package io.infill.rpc.serve;

import io.infill.service.Service.Manner;
import io.infill.service.users.Account;
import io.infill.service.write.Ingest;
import io.infill.sql.SqlSession;
import io.infill.sql.client.Tables;
import io.infill.sql.client.TypedCalls;

/** A login, and what it has open. */
final class ClientSession {
  final Peer peer;
  final Host host;
  final long id;
  final Account account;

  /** Whether the client is Infill's own. */
  final boolean isOurs;

  final SqlSession sql;
  final TypedCalls typed;
  final Tables tables;
  final Ingest ingest;
  final Prepared prepared = new Prepared();
  final Cursors cursors;
  final long startMillis;
  final long loginTime;
  private long lastStatementId;

  ClientSession(Peer peer, Account account, SqlSession sql, boolean isOurs) {
    this.isOurs = isOurs;
    this.peer = peer;
    this.account = account;
    this.sql = sql;
    host = peer.host;
    id = host.random.nextLong() >>> 2;
    typed = new TypedCalls(sql);
    tables = new Tables(sql);
    ingest = host.service().ingest(Manner.AS_SET);
    // A client that has reconnected may still hold ids of its earlier session.
    cursors = new Cursors(host, id);
    startMillis = host.millis();
    loginTime = host.database().settings().clock().millis();
  }

  long newStatementId() {
    return ++lastStatementId;
  }
}
