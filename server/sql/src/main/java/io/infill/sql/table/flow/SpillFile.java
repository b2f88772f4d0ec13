package io.infill.sql.table.flow;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows that a statement cannot keep in memory. The file is made when first needed. */
final class SpillFile implements AutoCloseable {
  /** About how many bytes of memory the rows of one block take. */
  static final int BLOCK_BYTES = 32 << 10;

  private static final long MAX_BYTES = 8L << 30;
  private static final byte NULL = 0;
  private static final byte FALSE = 1;
  private static final byte TRUE = 2;
  private static final byte LONG = 3;
  private static final byte DOUBLE = 4;
  private static final byte BYTES = 5;
  private static final byte FILLED = 6;

  /** Where some rows of one width lie. */
  record Block(long position, int length, int width) {}

  private @Nullable FileChannel channel;
  private long size;

  /** Returns about how many bytes of memory a row takes; more than it takes in the file. */
  static long weight(@Nullable Object[] row) {
    long bytes = 24 + 24L * row.length;
    for (Object cell : row) {
      bytes += Filled.plain(cell) instanceof byte[] text ? text.length : 0;
    }
    return bytes;
  }

  Block write(List<@Nullable Object[]> rows) {
    long most = rows.stream().mapToLong(SpillFile::weight).sum();
    if (size + most > MAX_BYTES || most > Integer.MAX_VALUE) {
      throw new InfillException(
          Kind.LIMIT,
          "The query passes the limit of %d GiB of temporary rows; narrow it, or add a LIMIT"
              .formatted(MAX_BYTES >> 30));
    }
    ByteBuffer out = ByteBuffer.allocate((int) most);
    for (@Nullable Object[] row : rows) {
      for (Object cell : row) {
        put(out, cell);
      }
    }
    Block block = new Block(size, out.flip().limit(), rows.get(0).length);
    try {
      if (channel == null) {
        channel =
            FileChannel.open(
                Files.createTempFile("infill-", ".rows"), READ, WRITE, DELETE_ON_CLOSE);
      }
      while (out.hasRemaining()) {
        size += channel.write(out, size);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return block;
  }

  List<@Nullable Object[]> read(Block block) {
    ByteBuffer in = ByteBuffer.allocate(block.length());
    try {
      while (in.hasRemaining()) {
        if (Objects.requireNonNull(channel).read(in, block.position() + in.position()) < 0) {
          throw new EOFException();
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (in.flip(); in.hasRemaining(); ) {
      @Nullable Object[] row = new Object[block.width()];
      for (int i = 0; i < row.length; i++) {
        row[i] = get(in);
      }
      rows.add(row);
    }
    return rows;
  }

  private static void put(ByteBuffer out, @Nullable Object cell) {
    if (cell instanceof Long whole) {
      out.put(LONG).putLong(whole);
    } else if (cell instanceof Double real) {
      out.put(DOUBLE).putDouble(real);
    } else if (cell instanceof byte[] bytes) {
      out.put(BYTES).putInt(bytes.length).put(bytes);
    } else if (cell instanceof Filled filled) {
      put(out.put(FILLED), filled.value());
    } else {
      out.put(cell == null ? NULL : (Boolean) cell ? TRUE : FALSE);
    }
  }

  private static @Nullable Object get(ByteBuffer in) {
    byte kind = in.get();
    return switch (kind) {
      case NULL -> null;
      case LONG -> Long.valueOf(in.getLong());
      case DOUBLE -> Double.valueOf(in.getDouble());
      case FILLED -> new Filled(Objects.requireNonNull(get(in)));
      case BYTES -> {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        yield bytes;
      }
      default -> Boolean.valueOf(kind == TRUE);
    };
  }

  private static InfillException failure(IOException cause) {
    return new InfillException(
        Kind.IO, "The query's temporary file in java.io.tmpdir failed: " + cause, cause);
  }

  @Override
  public void close() {
    try {
      if (channel != null) {
        channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
