package io.infill.rpc.serve;

import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.page.DataSets;
import io.infill.rpc.page.DistinctTitles;
import io.infill.rpc.page.PageWriter;
import io.infill.rpc.page.Pager;
import io.infill.rpc.page.TsBlocks;
import io.infill.sql.client.OldTitles;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result on its way to a client, in the shape that the client's generation expects. */
final class ClientCursor {
  private static final int DEFAULT_PAGE_ROWS = 5000;

  /** Which bytes a page is; the name of the method decides. */
  enum Format {
    DATA_SET,
    BLOCKS
  }

  /**
   * What a client asked of a query besides its rows.
   *
   * @param text what the log shows
   * @param timeout milliseconds for each call, if positive
   * @param isJdbc whether a JDBC driver asks
   * @param isJavaSession whether the Java Session may be asking
   */
  record Terms(
      String text,
      Format format,
      long statementId,
      int pageRows,
      long timeout,
      boolean isJdbc,
      boolean isJavaSession) {}

  final Terms terms;
  final Rows rows;
  private final ClientSession session;
  private final Pager pager;
  private final List<String> titles = new ArrayList<>();
  private final List<String> types = new ArrayList<>();
  private final @Nullable DistinctTitles repeats;
  private long nanos;

  ClientCursor(ClientSession session, Terms terms, Rows rows) {
    this.session = session;
    this.terms = terms;
    this.rows = rows;
    pager = new Pager(rows);
    Generation client = session.peer.generation();
    boolean isOld = client == Generation.V0;
    for (Column column : rows.columns()) {
      titles.add(isOld ? OldTitles.of(column.name()) : column.name());
      types.add((isOld ? column.type().storage() : column.type()).name());
    }
    DistinctTitles distinct =
        titles.size() > 1 && client.findsColumnsByTitle(terms.isJavaSession())
            ? new DistinctTitles(titles)
            : null;
    repeats = distinct != null && distinct.hasRepeats() ? distinct : null;
  }

  /** Returns the reply that opens the result, given its first page. */
  ExecuteReply heading(long queryId, FetchReply page) {
    return new ExecuteReply(page.status)
        .setQueryId(queryId)
        .setColumns(titles)
        .setTypes(types)
        .setOperationType("QUERY")
        .setIgnoreTime(!rows.hasTime())
        .setIndexByName(repeats == null ? null : repeats.indexes())
        .setIndexByPosition(repeats == null ? null : repeats.indexesInOrder())
        .setDataSet(page.dataSet)
        .setBlocks(page.blocks)
        .setMoreData(page.moreData);
  }

  FetchReply page(Format format, int maxRows) {
    FetchReply reply = new FetchReply(Outcome.success(), false, true);
    if (format == Format.BLOCKS) {
      TsBlocks blocks = new TsBlocks(session.peer.generation() == Generation.INFILL);
      reply.setMoreData(write(blocks, maxRows));
      return reply.setBlocks(blocks.blocks()).setHasRows(!blocks.blocks().isEmpty());
    }
    DataSets set = new DataSets(repeats == null ? titles.size() : repeats.indexes().size());
    reply.setMoreData(write(set, maxRows));
    return reply.setHasRows(!set.isEmpty()).setDataSet(set.finish());
  }

  private boolean write(PageWriter writer, int maxRows) {
    return pager.next(
        repeats == null ? writer : repeats.before(writer),
        maxRows > 0 ? maxRows : DEFAULT_PAGE_ROWS);
  }

  /** Counts the time since a reading of {@link System#nanoTime} as work on this query. */
  void workedSince(long start) {
    nanos += System.nanoTime() - start;
  }

  void close() {
    rows.close();
    session.host.queryLog().query(session.account.name(), terms.text(), nanos);
  }
}
