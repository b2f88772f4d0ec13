package io.infill.fill.run;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.fill.error.Refusals;
import io.infill.fill.vector.Chunk;
import io.infill.fill.vector.Vector;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows that a statement cannot keep in memory. The file is made when first needed. */
final class SpillFile implements AutoCloseable {

  /** A channel copies through a native buffer as large as the request, and the thread keeps it. */
  private static final int MOST_AT_ONCE = 256 << 10;

  /** In place of a text's length: the text of the cell before. */
  private static final int REPEATED = -1;

  private static final List<DataType> TYPES = List.of(DataType.values());

  /** Where a chunk lies. */
  record Block(long position, int length) {}

  private @Nullable FileChannel channel;
  private volatile long size;
  private final Runner runner;

  SpillFile(Runner runner) {
    this.runner = runner;
  }

  long size() {
    return size;
  }

  synchronized Block write(Chunk rows) {
    long most = 2L * Integer.BYTES + 2L * rows.width() * Chunk.CELL_BYTES + rows.bytes();
    if (most > Integer.MAX_VALUE) {
      throw Refusals.limit("A temporary row passes the limit of 2 GiB");
    }
    ByteBuffer out = ByteBuffer.allocate((int) most).putInt(rows.size()).putInt(rows.width());
    for (Vector column : rows.columns()) {
      put(out, column, rows.size());
    }
    Block block = new Block(size, out.position());
    runner.spill(block.length);
    size = block.position + block.length;
    try {
      if (channel == null) {
        channel =
            FileChannel.open(
                Files.createTempFile("infill-", ".rows"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      for (int at = 0; at < block.length; ) {
        at +=
            channel.write(
                out.slice(at, Math.min(MOST_AT_ONCE, block.length - at)), block.position + at);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return block;
  }

  synchronized Chunk read(Block block) {
    ByteBuffer in = ByteBuffer.allocate(block.length);
    try {
      for (int at = 0; at < block.length; ) {
        ByteBuffer part = in.slice(at, Math.min(MOST_AT_ONCE, block.length - at));
        if (Objects.requireNonNull(channel).read(part, block.position + at) < 0) {
          throw new EOFException();
        }
        at += part.position();
      }
    } catch (IOException e) {
      throw failure(e);
    }
    int rows = in.getInt();
    Vector[] columns = new Vector[in.getInt()];
    Arrays.setAll(columns, unused -> get(in, rows));
    return new Chunk(rows, columns);
  }

  private static void put(ByteBuffer out, Vector column, int rows) {
    out.put((byte) TYPES.indexOf(column.type())).put((byte) (column.isConstant() ? 1 : 0));
    byte[] last = null;
    for (int row = 0; row < (column.isConstant() ? 1 : rows); row++) {
      out.put(column.mark(row));
      if (column.isNull(row)) {
        continue;
      }
      if (!column.isText()) {
        out.putLong(column.bits(row));
      } else if (column.text(row) == last) {
        out.putInt(REPEATED);
      } else {
        last = column.text(row);
        out.putInt(last.length).put(last);
      }
    }
  }

  private static Vector get(ByteBuffer in, int rows) {
    DataType type = TYPES.get(in.get());
    Vector column = in.get() == 1 ? Vector.constant(type) : Vector.allocate(type, rows);
    byte[] last = {};
    for (int row = 0; row < (column.isConstant() ? 1 : rows); row++) {
      byte mark = in.get();
      if (mark != Vector.NULL && !column.isText()) {
        column.set(row, in.getLong(), mark);
      } else if (mark != Vector.NULL) {
        int length = in.getInt();
        if (length != REPEATED) {
          last = new byte[length];
          in.get(last);
        }
        column.setText(row, last, mark);
      }
    }
    return column;
  }

  private static InfillException failure(IOException cause) {
    return new InfillException(
        InfillException.Kind.IO,
        "The query's temporary file in java.io.tmpdir failed: " + cause,
        cause);
  }

  @Override
  public synchronized void close() {
    if (size > 0) {
      runner.unspill(size);
      size = 0;
    }
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
