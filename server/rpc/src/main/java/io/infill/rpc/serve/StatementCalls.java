package io.infill.rpc.serve;

import io.infill.engine.InfillException.Kind;
import io.infill.fill.Rows;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.ExecuteRequest;
import io.infill.rpc.idl.OperationRequest;
import io.infill.rpc.idl.Status;
import io.infill.rpc.idl.TextsRequest;
import io.infill.rpc.serve.ClientCursor.Format;
import io.infill.service.IotdbCode;
import io.infill.sql.Dialect;
import io.infill.sql.SqlSession;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The calls that carry SQL. */
final class StatementCalls {
  private StatementCalls() {}

  /** Runs any statement. Of the stock clients only JDBC calls this. */
  static ExecuteReply execute(ClientSession session, ExecuteRequest request, Format format) {
    return run(
        session, request.setJdbc(true), format, () -> session.sql.execute(request.statement));
  }

  static ExecuteReply query(ClientSession session, ExecuteRequest request, Format format) {
    return run(session, request, format, () -> Optional.of(session.sql.query(request.statement)));
  }

  static ExecuteReply update(ClientSession session, ExecuteRequest request, Format format) {
    return run(session, request, format, () -> change(session.sql, request.statement));
  }

  private static Optional<Rows> change(SqlSession sql, String statement) {
    sql.update(statement);
    return Optional.empty();
  }

  static ExecuteReply run(
      ClientSession session, ExecuteRequest request, Format format, Supplier<Optional<Rows>> work) {
    SqlSession sql = session.sql;
    session.peer.claim.leaveTo(request.statement, session.peer.forgetFrame);
    Dialect before = sql.dialect();
    ClientCursor.Terms terms =
        new ClientCursor.Terms(
            request.statement,
            format,
            request.statementId,
            request.fetchSize,
            request.timeout,
            request.jdbc,
            // Only the Java Session sends this field.
            request.isSetRedirect() && !request.jdbc);
    ExecuteReply reply = session.cursors.start(session, terms, work);
    reply.setStatus(Outcome.success(sql.warnings()));
    boolean isTable = sql.dialect() == Dialect.TABLE;
    if (reply.isSetColumns()) {
      // The old driver fails on getCatalogName without these.
      reply.setCatalogs(request.jdbc ? Collections.nCopies(reply.columns.size(), "") : null);
      return reply.setTableModel(isTable && reply.ignoreTime);
    }
    // The client keeps these, to restore them when it reconnects.
    if (sql.dialect() != before) {
      reply.setTableModel(isTable);
    }
    return reply.setDatabase(sql.currentDatabase().orElse(null)).setZone(sql.zone().getId());
  }

  /** Runs every statement, also after one has failed, and tells how each fared. */
  static Status batch(ClientSession session, TextsRequest request) {
    Generation client = session.peer.generation();
    List<Status> each = new ArrayList<>();
    int failures = 0;
    for (String statement : request.texts) {
      try {
        each.add(
            update(session, new ExecuteRequest(session.id, statement, 0), Format.BLOCKS).status);
      } catch (RuntimeException e) {
        each.add(Outcome.of(client, e));
        failures++;
      }
    }
    if (failures == 0) {
      return Outcome.success().setSubStatus(each);
    }
    String summary = failures + " of " + each.size() + " statements failed";
    return Outcome.failure(client, IotdbCode.SEVERAL, Kind.INVALID, summary).setSubStatus(each);
  }

  /** Closes one result, or all of a statement. An unknown id is no error: JDBC sends some. */
  static void close(ClientSession session, OperationRequest request) {
    if (request.isSetPrepared()) {
      session.prepared.remove(request.prepared);
    }
    if (request.isSetQueryId()) {
      session.cursors.close(request.queryId);
    } else if (request.isSetStatementId()) {
      session.cursors.closeStatement(request.statementId);
    }
  }
}
