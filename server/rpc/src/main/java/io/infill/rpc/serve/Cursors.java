package io.infill.rpc.serve;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.fill.Rows;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.idl.FetchRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * The results of one session. One that has been read to its end is closed at once, without waiting
 * for the client. How it ended is remembered, because a fetch must never take a result that was cut
 * short for one that is complete.
 */
final class Cursors {
  private static final int MAX_REMEMBERED = 10_000;

  private enum Ending {
    COMPLETE,
    CANCELLED
  }

  final Running running = new Running();
  private final Host host;
  private final Map<Long, ClientCursor> open = new ConcurrentHashMap<>();
  private final Map<Long, Ending> ended = new LinkedHashMap<>();
  private long lastId;

  Cursors(Host host, long firstId) {
    this.host = host;
    lastId = firstId;
  }

  int count() {
    return open.size();
  }

  /** Runs a statement. If it is a query, the reply has its heading and its first page. */
  ExecuteReply start(
      ClientSession session, ClientCursor.Terms terms, Supplier<Optional<Rows>> work) {
    long start = System.nanoTime();
    running.begin(deadline(terms), session.sql::cancel);
    Optional<Rows> rows = Optional.empty();
    try {
      rows = work.get();
    } catch (InfillException e) {
      throw explained(e, terms);
    } finally {
      if (rows.isEmpty()) {
        running.end();
        host.queryLog().statement(session.account.name(), terms.text(), System.nanoTime() - start);
      }
    }
    if (rows.isEmpty()) {
      return new ExecuteReply(Outcome.success());
    }
    ClientCursor cursor = new ClientCursor(session, terms, rows.get());
    long id = ++lastId;
    running.continueWith(cursor.rows::cancel);
    FetchReply page = page(id, cursor, terms.format(), terms.pageRows(), start);
    if (page.moreData) {
      keep(id, cursor);
    }
    return cursor.heading(id, page);
  }

  private void keep(long id, ClientCursor cursor) {
    int limit = host.settings().maxCursors();
    // In JDBC, running a statement again closes its earlier results, but the drivers do not say so.
    if (open.size() >= limit && cursor.terms.isJdbc()) {
      closeStatement(cursor.terms.statementId());
    }
    if (open.size() >= limit) {
      cursor.close();
      throw new InfillException(
          Kind.LIMIT,
          "This session has %d unfinished results (max_cursors); close some".formatted(limit));
    }
    open.put(id, cursor);
  }

  FetchReply fetch(FetchRequest request, ClientCursor.Format format) {
    ClientCursor cursor = open.get(request.queryId);
    if (cursor != null) {
      running.begin(deadline(cursor.terms), cursor.rows::cancel);
      return page(request.queryId, cursor, format, request.fetchSize, System.nanoTime());
    }
    Ending ending = ended.get(request.queryId);
    if (ending == Ending.COMPLETE) {
      return new FetchReply(Outcome.success(), false, true).setBlocks(List.of()).setMoreData(false);
    }
    throw ending == Ending.CANCELLED
        ? new InfillException(Kind.CANCELLED, "The query was cancelled")
        : new InfillException(
            Kind.CLOSED, "This session has no such result; it was closed or lost");
  }

  private FetchReply page(
      long id, ClientCursor cursor, ClientCursor.Format format, int maxRows, long start) {
    boolean staysOpen = false;
    try {
      FetchReply page = cursor.page(format, maxRows);
      staysOpen = page.moreData;
      if (!staysOpen) {
        remember(id, Ending.COMPLETE);
      }
      return page;
    } catch (InfillException e) {
      throw explained(e, cursor.terms);
    } finally {
      running.end();
      cursor.workedSince(start);
      if (!staysOpen) {
        open.remove(id);
        cursor.close();
      }
    }
  }

  private long deadline(ClientCursor.Terms terms) {
    return terms.timeout() > 0 ? host.millisAfter(terms.timeout()) : Long.MAX_VALUE;
  }

  private InfillException explained(InfillException failure, ClientCursor.Terms terms) {
    if (failure.kind() != Kind.CANCELLED || !running.hasTimedOut()) {
      return failure;
    }
    return new InfillException(
        Kind.TIMEOUT, "The query passed the client's timeout of " + terms.timeout() + " ms");
  }

  private void remember(long id, Ending ending) {
    ended.put(id, ending);
    if (ended.size() > MAX_REMEMBERED) {
      ended.remove(ended.keySet().iterator().next());
    }
  }

  void cancel(long id) {
    if (open.containsKey(id)) {
      close(id);
      remember(id, Ending.CANCELLED);
    }
  }

  void close(long id) {
    ended.remove(id);
    ClientCursor cursor = open.remove(id);
    if (cursor != null) {
      cursor.close();
    }
  }

  void closeStatement(long statementId) {
    closeIf(cursor -> cursor.terms.statementId() == statementId);
  }

  void closeAll() {
    closeIf(cursor -> true);
  }

  private void closeIf(Predicate<ClientCursor> test) {
    open.forEach(
        (id, cursor) -> {
          if (test.test(cursor)) {
            close(id);
          }
        });
  }
}
