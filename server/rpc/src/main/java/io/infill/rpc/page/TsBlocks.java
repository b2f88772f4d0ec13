package io.infill.rpc.page;

import io.infill.engine.DataType;
import io.infill.fill.Batch;
import io.infill.fill.Cells;
import io.infill.fill.Column;
import io.infill.rpc.wire.Codes;
import io.infill.rpc.wire.PlainValues;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The result format of clients from 1.0 on, which they call TsBlock. For Infill's own client each
 * column's nulls are followed by a second optional bitmap, of the cells that a fill made.
 */
public final class TsBlocks implements PageWriter {
  private static final byte TIME_ENCODING = 2;

  private final boolean withFilled;
  private final List<ByteBuffer> blocks = new ArrayList<>();

  /** Starts a page. */
  public TsBlocks(boolean withFilled) {
    this.withFilled = withFilled;
  }

  /** Returns the blocks so far. */
  public List<ByteBuffer> blocks() {
    return blocks;
  }

  @Override
  public void add(Batch batch, int from, int to) {
    List<Cells> columns = batch.columns();
    int rows = to - from;
    int size = 2 * Integer.BYTES + 2 + rows * Long.BYTES;
    for (Cells cells : columns) {
      size += 4 + 2 * CellBytes.bitmapSize(rows) + CellBytes.bound(cells, from, to);
    }
    ByteBuffer out = ByteBuffer.allocate(size).putInt(columns.size());
    columns.forEach(cells -> out.put(Codes.of(cells.type().storage())));
    out.putInt(rows).put(TIME_ENCODING);
    columns.forEach(cells -> out.put(encoding(cells.type())));
    CellBytes.writeTimes(out.put((byte) 0), batch, from, to);
    for (Cells cells : columns) {
      writeOptionalBitmap(out, from, to, cells::isNull);
      if (withFilled) {
        writeOptionalBitmap(out, from, to, cells::isFilled);
      }
      if (cells.type() == DataType.BOOLEAN) {
        writeBitmap(out, from, to, row -> !cells.isNull(row) && cells.bits(row) != 0);
      } else {
        CellBytes.writeValues(out, cells, from, to);
      }
    }
    blocks.add(out.flip());
  }

  private static byte encoding(DataType type) {
    return (byte) (type.isBytes() ? 3 : Codes.width(type) / Integer.BYTES);
  }

  private static void writeOptionalBitmap(ByteBuffer out, int from, int to, IntPredicate test) {
    int flag = out.position();
    if (writeBitmap(out.put((byte) 1), from, to, test)) {
      return;
    }
    out.position(flag).put((byte) 0);
  }

  private static boolean writeBitmap(ByteBuffer out, int from, int to, IntPredicate test) {
    boolean any = CellBytes.mark(out, (long) out.position() * Byte.SIZE, from, to, test);
    out.position(out.position() + CellBytes.bitmapSize(to - from));
    return any;
  }

  /** Reads a block that was written with the filled marks. */
  public static Batch read(ByteBuffer block, List<Column> columns, boolean hasTime) {
    ByteBuffer in = block.slice();
    PlainValues.take(in, Integer.BYTES + (long) columns.size());
    int rows = in.getInt();
    PlainValues.take(in, columns.size() + 2L);
    ByteBuffer timeBytes = PlainValues.take(in, (long) rows * Long.BYTES);
    long[] times = new long[rows];
    timeBytes.asLongBuffer().get(times);
    List<Cells> cells = new ArrayList<>();
    for (Column column : columns) {
      cells.add(readCells(in, column.type(), rows));
    }
    return new Batch(rows, hasTime ? times : null, cells);
  }

  private static Cells readCells(ByteBuffer in, DataType type, int rows) {
    ByteBuffer nulls = readBitmap(in, rows, in.get() != 0);
    ByteBuffer filled = readBitmap(in, rows, in.get() != 0);
    ByteBuffer truths = readBitmap(in, rows, type == DataType.BOOLEAN);
    Cells cells = new Cells(type, rows);
    for (int row = 0; row < rows; row++) {
      if (nulls != null && CellBytes.isMarked(nulls, row)) {
        continue;
      }
      boolean isFilled = filled != null && CellBytes.isMarked(filled, row);
      if (type.isBytes()) {
        cells.setBytes(row, PlainValues.readBytes(in), isFilled);
      } else if (truths != null) {
        cells.setBits(row, CellBytes.isMarked(truths, row) ? 1 : 0, isFilled);
      } else {
        cells.setBits(row, PlainValues.readBits(in, type), isFilled);
      }
    }
    return cells;
  }

  private static @Nullable ByteBuffer readBitmap(ByteBuffer in, int rows, boolean isThere) {
    return isThere ? PlainValues.take(in, CellBytes.bitmapSize(rows)) : null;
  }
}
