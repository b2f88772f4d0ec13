package io.infill.rpc.page;

import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.rpc.idl.DataSet;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** The result format of 0.13 clients: for each column, its values and a bitmap of who has one. */
public final class DataSets implements PageWriter {
  private ByteBuffer times = ByteBuffer.allocate(0);
  private final ByteBuffer[] values;
  private final ByteBuffer[] bitmaps;
  private int rows;

  /** Starts a page. */
  public DataSets(int columns) {
    values = new ByteBuffer[columns];
    bitmaps = new ByteBuffer[columns];
    Arrays.setAll(values, c -> ByteBuffer.allocate(0));
    Arrays.setAll(bitmaps, c -> ByteBuffer.allocate(0));
  }

  @Override
  public void add(Batch batch, int from, int to) {
    times = withRoom(times, (to - from) * Long.BYTES);
    CellBytes.writeTimes(times, batch, from, to);
    int bitmapSize = CellBytes.bitmapSize(rows + to - from);
    for (int c = 0; c < values.length; c++) {
      Cells cells = batch.column(c);
      values[c] = withRoom(values[c], CellBytes.bound(cells, from, to));
      CellBytes.writeValues(values[c], cells, from, to);
      bitmaps[c] = withRoom(bitmaps[c], bitmapSize - bitmaps[c].position()).position(bitmapSize);
      CellBytes.mark(bitmaps[c], rows, from, to, row -> !cells.isNull(row));
    }
    rows += to - from;
  }

  /** Returns whether the page has no row. */
  public boolean isEmpty() {
    return rows == 0;
  }

  /** Ends the page. */
  public DataSet finish() {
    return new DataSet(
        times.flip(),
        Arrays.stream(values).map(ByteBuffer::flip).toList(),
        Arrays.stream(bitmaps).map(ByteBuffer::flip).toList());
  }

  private static ByteBuffer withRoom(ByteBuffer buffer, int more) {
    if (more <= buffer.remaining()) {
      return buffer;
    }
    return ByteBuffer.allocate(2 * buffer.position() + more).put(buffer.flip());
  }
}
