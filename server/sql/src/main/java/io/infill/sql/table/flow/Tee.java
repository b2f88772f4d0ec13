package io.infill.sql.table.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Lets several readers take the same rows, each at its own pace. Rows that all have passed are let
 * go, and those that lie far ahead of the first reader wait in the temporary file.
 */
final class Tee {
  private final Work work;
  private final RowStream source;
  private final List<Reader> readers = new ArrayList<>();

  Tee(Work work, RowStream source, int count) {
    this.work = work;
    this.source = source;
    Chunk start = new Chunk(List.of(), null, 0);
    for (int i = 0; i < count; i++) {
      readers.add(new Reader(start));
    }
  }

  RowStream reader(int index) {
    return RowStream.chain(readers.get(index)::advance);
  }

  private @Nullable Chunk readAfter(Chunk last) {
    work.run().check();
    List<@Nullable Object[]> rows = new ArrayList<>();
    long end = last.end;
    while (end - last.end < SpillFile.BLOCK_BYTES) {
      @Nullable Object[] row = source.next();
      if (row == null) {
        break;
      }
      rows.add(row);
      end += SpillFile.weight(row);
    }
    if (rows.isEmpty()) {
      return null;
    }
    return last.end - readers.get(0).chunk.end > work.memory()
        ? new Chunk(List.of(), work.spill().write(rows), end)
        : new Chunk(rows, null, end);
  }

  private static final class Chunk {
    final List<@Nullable Object[]> rows;
    final SpillFile.@Nullable Block block;

    /** The weight of all rows up to its end. */
    final long end;

    @Nullable Chunk next;

    Chunk(List<@Nullable Object[]> rows, SpillFile.@Nullable Block block, long end) {
      this.rows = rows;
      this.block = block;
      this.end = end;
    }
  }

  private final class Reader {
    private Chunk chunk;

    Reader(Chunk start) {
      chunk = start;
    }

    @Nullable RowStream advance() {
      if (chunk.next == null) {
        chunk.next = readAfter(chunk);
      }
      if (chunk.next == null) {
        return null;
      }
      chunk = Objects.requireNonNull(chunk.next);
      return RowStream.of(chunk.block == null ? chunk.rows : work.spill().read(chunk.block));
    }
  }
}
