package io.infill.engine.read;

import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.store.DataFile;
import io.infill.tsfile.file.TimeIndex;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.tile.TileIndex;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One pass over a file in the order of its ids, past the cache so as not to flood it. */
final class FileWalk implements BlockSource {
  private final DataFile file;
  private final TimeIndex runs;
  private final FileMerge.@Nullable Losses losses;
  private final RecentTiles.OfFile recent;
  private int entry;
  private @Nullable TiledFile tiles;
  private boolean tilesLost;

  FileWalk(DataFile file, RecentTiles recent, FileMerge.@Nullable Losses losses) {
    this.recent = recent.new OfFile();
    this.file = file;
    this.runs = file.exactIndex();
    this.losses = losses;
  }

  /** Returns the least id from one on that the file may have, or -1. */
  int nextId(int from) {
    if (entry > 0 && runs.lastId(entry - 1) >= from) {
      entry = runs.ceiling(from);
    }
    while (entry < runs.entryCount() && runs.lastId(entry) < from) {
      entry++;
    }
    return entry == runs.entryCount() ? -1 : Math.max(from, runs.firstId(entry));
  }

  /** Returns whether the file has nothing from an id on, and then lets go of its tiles. */
  boolean endsBefore(int id) {
    boolean ended = nextId(id) < 0;
    if (ended) {
      recent.close();
    }
    return ended;
  }

  @Nullable SourceCursor cursor(int id, Buffers buffers) {
    return nextId(id) == id ? cursor(file, id, buffers) : null;
  }

  @Override
  public @Nullable TiledFile tiles(DataFile unused, int id) {
    if (tilesLost) {
      lose(id, Long.MIN_VALUE, Long.MAX_VALUE);
    } else if (tiles == null) {
      tiles = read(() -> TiledFile.read(file), id, Long.MIN_VALUE, Long.MAX_VALUE);
      tilesLost = tiles == null;
    }
    return tiles;
  }

  @Override
  public byte @Nullable [] tile(TiledFile from, int tile, int id) {
    TileIndex index = from.index();
    byte[] bytes = recent.get(tile);
    if (bytes == null) {
      bytes =
          read(
              () -> from.reader().readTile(index, tile),
              id,
              index.earliest(tile, id),
              index.latest(tile, id));
      if (bytes != null) {
        recent.put(tile, bytes);
      }
    }
    return bytes;
  }

  @Override
  public @Nullable ChunkedSeries series(DataFile unused, int id) {
    Optional<ChunkedSeries> series =
        read(() -> ChunkedSeries.read(file, id), id, Long.MIN_VALUE, Long.MAX_VALUE);
    return series == null ? null : series.orElse(null);
  }

  @Override
  public @Nullable SeriesChunk chunk(ChunkedSeries series, int chunk) {
    SeriesMetadata metadata = series.metadata();
    return read(
        () -> series.readChunk(chunk),
        metadata.id(),
        metadata.firstTime(chunk),
        metadata.lastTime(chunk));
  }

  private <T> @Nullable T read(DiskFailures.DiskWork<T> work, int id, long from, long to) {
    try {
      return DiskFailures.get("read", file.name(), work);
    } catch (InfillException e) {
      if (losses == null || e.kind() != Kind.CORRUPT) {
        throw e;
      }
      lose(id, from, to);
      return null;
    }
  }

  private void lose(int id, long from, long to) {
    int at = runs.find(id);
    long start = Math.max(from, runs.runStart(at, 0));
    long end = Math.min(to, runs.runEnd(at, runs.runCount(at) - 1));
    if (losses != null && start <= end) {
      losses.add(id, start, end);
    }
  }
}
