package io.infill.engine.read;

import io.infill.engine.cache.ReadCache;
import io.infill.engine.cache.Shelf;
import io.infill.engine.cache.ShelfCache;
import io.infill.engine.collect.Heap;
import io.infill.engine.io.DiskFailures;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSet;
import io.infill.tsfile.format1.SeriesChunk;
import io.infill.tsfile.format1.SeriesMetadata;
import io.infill.tsfile.io.FormatException;
import io.infill.tsfile.tile.PageReader;
import io.infill.tsfile.tile.TileIndex;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.ValueType;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One reader's way through the cache to the files, which counts what it consults. */
final class BlockLoader implements BlockSource, TileIndex.Tiles {
  private static final int SCRATCH_BYTES = 5 << 10;
  private static final int SAMPLE_BITS = 8;
  private static final byte[] NO_BYTES = {};

  private final ReadCache cache;
  private final @Nullable ReadCounters counters;
  private final PageReader page = new PageReader();
  private int ticket;

  /** The file of the lookup under way. */
  private @Nullable TiledFile searched;

  // The last tile that a lookup read and the cache did not take. The next device is in it too.
  private byte[] scratch = NO_BYTES;
  private long scratchFile = -1;
  private int scratchTile;

  BlockLoader(ReadCache cache, @Nullable ReadCounters counters) {
    this.cache = cache;
    this.counters = counters;
    // Short-lived readers must not all sample, or all skip, their first hits.
    this.ticket = ThreadLocalRandom.current().nextInt();
  }

  boolean reads(ReadCache other) {
    return cache == other;
  }

  /** The index in hand may still serve, if the cache has no room for it. */
  RunIndex runIndex(FileSet files, int id, @Nullable RunIndex held) {
    int band = files.bandOf(id);
    RunIndex index = (RunIndex) get(cache.intervalIndexes(), files.bands(), band);
    if (index == null) {
      index = held != null && held.isOf(files, band) ? held : new RunIndex(files, band);
      cache.intervalIndexes().counter().recordMisses(1);
      cache.intervalIndexes().put(files.bands(), band, index, index.weight(), null);
      cache.balance();
    }
    return index;
  }

  /** Finds the neighbours of a time in one file; see {@link TileIndex#lookup}. */
  void lookup(DataFile file, int id, ValueType type, long time, boolean wantNext, Neighbours out) {
    out.hasPrevious = false;
    out.hasNext = false;
    try {
      if (file.isFormat1()) {
        ChunkedSeries series = series(file, id);
        if (series != null) {
          series.of(type).lookup(this, time, wantNext, out);
        }
      } else {
        TiledFile tiles = tiles(file, id);
        searched = tiles;
        tiles.index().lookup(this, page, id, type, time, wantNext, out);
      }
    } catch (FormatException e) {
      throw DiskFailures.of(e);
    } finally {
      searched = null;
    }
  }

  @Override
  public TiledFile tiles(DataFile file, int id) {
    countFile(file);
    TiledFile tiles = (TiledFile) get(cache.tileIndexes(), file.shelf(), 0);
    if (tiles == null) {
      tiles = read(cache.tileIndexes(), file, () -> TiledFile.read(file));
      cache.tileIndexes().put(file.shelf(), 0, tiles, tiles.weight(), tiles.tiles());
      cache.balance();
    }
    return tiles;
  }

  @Override
  public byte[] tile(int tile) {
    TiledFile file = Objects.requireNonNull(searched);
    byte[] bytes = cached(file, tile);
    return bytes != null ? bytes : loadForLookup(file, tile);
  }

  private byte[] loadForLookup(TiledFile file, int tile) {
    long number = file.file().entry().number();
    if (admits(file, tile)) {
      return load(file, tile, true);
    }
    if (number != scratchFile || tile != scratchTile) {
      byte[] room = scratch.length == 0 ? new byte[SCRATCH_BYTES] : scratch;
      scratchFile = -1;
      byte[] bytes =
          read(cache.tiles(), file.file(), () -> file.reader().readTile(file.index(), tile, room));
      if (bytes.length > 8 * SCRATCH_BYTES) {
        return bytes;
      }
      scratch = bytes;
      scratchFile = number;
      scratchTile = tile;
    }
    return scratch;
  }

  @Override
  public byte[] tile(TiledFile file, int tile, int id) {
    byte[] bytes = cached(file, tile);
    return bytes != null ? bytes : load(file, tile, admits(file, tile));
  }

  private boolean admits(TiledFile file, int tile) {
    return cache.tiles().admits(file.tiles(), tile, Heap.ofBytes(file.index().loadedBytes(tile)));
  }

  private byte @Nullable [] cached(TiledFile file, int tile) {
    if (counters != null) {
      counters.countChunk(
          file.file(), ReadCounters.ALL_SERIES, tile, file.index().storedBytes(tile));
    }
    return get(cache.tiles(), file.tiles(), tile);
  }

  private byte[] load(TiledFile file, int tile, boolean keep) {
    byte[] bytes =
        read(cache.tiles(), file.file(), () -> file.reader().readTile(file.index(), tile));
    if (keep) {
      cache.tiles().put(file.tiles(), tile, bytes, Heap.ofBytes(bytes.length), null);
    }
    return bytes;
  }

  @Override
  public @Nullable ChunkedSeries series(DataFile file, int id) {
    countFile(file);
    int place = id % file.shelf().places();
    ChunkedSeries series = (ChunkedSeries) get(cache.tileIndexes(), file.shelf(), place);
    if (series == null || series.metadata().id() != id) {
      series = read(cache.tileIndexes(), file, () -> ChunkedSeries.read(file, id)).orElse(null);
      if (series != null) {
        cache.tileIndexes().put(file.shelf(), place, series, series.weight(), series.chunks());
        cache.balance();
      }
    }
    return series;
  }

  @Override
  public SeriesChunk chunk(ChunkedSeries series, int index) {
    if (counters != null) {
      SeriesMetadata metadata = series.metadata();
      counters.countChunk(series.file(), metadata.id(), index, metadata.storedBytes(index));
    }
    SeriesChunk chunk = get(cache.tiles(), series.chunks(), index);
    if (chunk == null) {
      chunk = read(cache.tiles(), series.file(), () -> series.readChunk(index));
      cache.tiles().put(series.chunks(), index, chunk, chunk.weight(), null);
    }
    return chunk;
  }

  private void countFile(DataFile file) {
    if (counters != null) {
      counters.countFile(file);
    }
  }

  @Override
  public void countPage() {
    if (counters != null) {
      counters.countPage();
    }
  }

  /** Counts a sample of the hits, since threads would wait for each other to count them all. */
  private <T> @Nullable T get(ShelfCache from, Shelf<T> shelf, int place) {
    T value = from.get(shelf, place);
    ticket = ticket * 1_664_525 + 1_013_904_223;
    if (ticket >>> -SAMPLE_BITS == 0 && value != null) {
      from.counter().recordHits(1 << SAMPLE_BITS);
    }
    return value;
  }

  private <T> T read(ShelfCache missed, DataFile file, DiskFailures.DiskWork<T> work) {
    if (!file.tryRetain()) {
      throw new FileGone();
    }
    try {
      missed.counter().recordMisses(1);
      return DiskFailures.get("read", file.name(), work);
    } finally {
      file.release();
    }
  }
}
