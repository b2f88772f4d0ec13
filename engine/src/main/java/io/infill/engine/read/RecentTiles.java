package io.infill.engine.read;

import io.infill.engine.collect.Heap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last two tiles of each file of a merge, for which the lanes of a bundle ask one after the
 * other. All are let go before they would take more than a few megabytes together.
 */
final class RecentTiles {
  private static final int MOST_BYTES = 8 << 20;

  private final List<OfFile> files = new ArrayList<>();
  private long bytes;

  final class OfFile {
    private final int[] numbers = new int[2];
    private final byte[] @Nullable [] tiles = new byte[2][];

    OfFile() {
      files.add(this);
    }

    byte @Nullable [] get(int tile) {
      return numbers[tile & 1] == tile ? tiles[tile & 1] : null;
    }

    void put(int tile, byte[] content) {
      drop(tile & 1);
      int size = Heap.ofBytes(content.length);
      if (bytes + size > MOST_BYTES) {
        files.forEach(OfFile::dropBoth);
      }
      if (size <= MOST_BYTES) {
        numbers[tile & 1] = tile;
        tiles[tile & 1] = content;
        bytes += size;
      }
    }

    void close() {
      dropBoth();
      files.remove(this);
    }

    private void dropBoth() {
      drop(0);
      drop(1);
    }

    private void drop(int place) {
      byte[] held = tiles[place];
      bytes -= held == null ? 0 : Heap.ofBytes(held.length);
      tiles[place] = null;
    }
  }
}
