package io.infill.rpc.client;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.rpc.idl.ExecuteReply;
import io.infill.rpc.idl.FetchReply;
import io.infill.rpc.page.TsBlocks;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A result that is fetched from a server, page by page. */
final class RemoteRows implements Rows {
  private final RemoteSession session;
  private final long queryId;
  private final boolean hasTime;
  private final List<Column> columns;
  private final Queue<Batch> page = new ArrayDeque<>();
  private boolean hasMore;
  private boolean closed;

  RemoteRows(RemoteSession session, ExecuteReply reply) {
    this.session = session;
    queryId = reply.queryId;
    hasTime = !reply.ignoreTime;
    columns =
        IntStream.range(0, reply.columns.size())
            .mapToObj(c -> new Column(reply.columns.get(c), DataType.valueOf(reply.types.get(c))))
            .toList();
    take(reply.blocks, reply.moreData);
  }

  private void take(List<ByteBuffer> blocks, boolean more) {
    blocks.forEach(block -> page.add(TsBlocks.read(block, columns, hasTime)));
    hasMore = more;
  }

  @Override
  public boolean hasTime() {
    return hasTime;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable Batch next() {
    if (closed) {
      throw new InfillException(InfillException.Kind.CLOSED, "The result is closed");
    }
    session.requireNotCancelled();
    if (page.isEmpty() && hasMore) {
      FetchReply reply = session.fetch(queryId);
      take(reply.blocks, reply.moreData);
    }
    return page.poll();
  }

  @Override
  public void cancel() {
    session.cancel();
  }

  @Override
  public void close() {
    if (hasMore && !closed) {
      session.closeQuery(queryId);
    }
    closed = true;
  }
}
