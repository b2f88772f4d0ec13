package io.infill.rpc.page;

import io.infill.engine.InfillException;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.fill.Rows;
import io.infill.rpc.wire.Codes;
import org.jspecify.annotations.Nullable;

/** Cuts a result into pages, by rows and by bytes. */
public final class Pager {
  private static final int PAGE_BYTES = 4 << 20;

  /** Session clients break on a reply of over 64 MiB. */
  private static final int MAX_ROW_BYTES = 56 << 20;

  /** What a block's heading takes for each column, should a row be all of a block. */
  private static final int HEADING_BYTES = 4;

  private final Rows rows;
  private final boolean hasBytes;
  private final long fixedBytes;
  private @Nullable Batch batch;
  private int position;

  /** Pages a result, which the caller still closes. */
  public Pager(Rows rows) {
    this.rows = rows;
    boolean anyBytes = false;
    long width = Long.BYTES;
    for (Column column : rows.columns()) {
      anyBytes |= column.type().isBytes();
      width += Codes.width(column.type()) + HEADING_BYTES;
    }
    hasBytes = anyBytes;
    fixedBytes = width;
  }

  /** Writes the next page, which is empty only at the end, and returns whether more rows follow. */
  public boolean next(PageWriter writer, int maxRows) {
    int rowsLeft = maxRows;
    long bytesLeft = PAGE_BYTES;
    for (Batch current = current(); current != null; current = current()) {
      int end = position;
      for (; end < current.size() && rowsLeft > 0; end++, rowsLeft--) {
        bytesLeft -= hasBytes ? size(current, end) : fixedBytes;
        if (bytesLeft < 0 && rowsLeft < maxRows) {
          break;
        }
      }
      if (end > position) {
        writer.add(current, position, end);
      }
      position = end;
      if (end < current.size()) {
        return true;
      }
    }
    return false;
  }

  private @Nullable Batch current() {
    if (batch == null || position == batch.size()) {
      batch = rows.next();
      position = 0;
    }
    return batch;
  }

  private long size(Batch current, int row) {
    long size = fixedBytes;
    for (Cells cells : current.columns()) {
      if (cells.type().isBytes() && !cells.isNull(row)) {
        size += cells.bytes(row).length;
      }
    }
    if (size > MAX_ROW_BYTES) {
      throw new InfillException(
          InfillException.Kind.LIMIT,
          "A row of %d bytes passes the limit of %d; select fewer columns"
              .formatted(size, MAX_ROW_BYTES));
    }
    return size;
  }
}
