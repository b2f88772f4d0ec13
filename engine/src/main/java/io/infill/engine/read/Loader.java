package io.infill.engine.read;

import io.infill.engine.DataType;
import io.infill.engine.io.Failures;
import io.infill.engine.read.ReadCache.CacheKey;
import io.infill.engine.read.ReadCache.Slot;
import io.infill.engine.store.DataFile;
import io.infill.engine.store.FileSet;
import io.infill.tsfile.Chunk;
import io.infill.tsfile.SeriesMetadata;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** One reader's way through the cache to the files, which counts what it consults. */
final class Loader implements FileCursor.Chunks {
  private static final int SCRATCH_BYTES = 5 << 10;

  private final ReadCache cache;
  private final @Nullable ReadCounters counters;
  private byte @Nullable [] scratch;
  private int ticket;

  Loader(ReadCache cache, @Nullable ReadCounters counters) {
    this.cache = cache;
    this.counters = counters;
    // Short-lived readers must not all sample, or all skip, their first hits.
    this.ticket = ThreadLocalRandom.current().nextInt();
  }

  boolean reads(ReadCache other) {
    return cache == other;
  }

  /** The index in hand may still serve, for an old snapshot or a cache with no room for it. */
  RunIndex runIndex(FileSet files, int series, @Nullable RunIndex held) {
    RunIndex cached = hit(cache.runIndex(series));
    if (cached != null && cached.epoch() == files.epoch()) {
      return cached;
    }
    if (held != null && held.isOf(files, series)) {
      return held;
    }
    RunIndex built = new RunIndex(files, series);
    if (cached == null || cached.epoch() < files.epoch()) {
      cache.putRunIndex(series, built);
    }
    return built;
  }

  /**
   * Returns the series in the file of a run; null if a coarse time index only seemed to have it.
   */
  @Nullable FileSeries series(RunIndex runs, int run, int series, DataType type) {
    if (counters != null) {
      counters.countFile(runs.file(run));
    }
    FileSeries found = hit(runs.seriesSlot(run));
    return found != null ? found : loadSeries(runs, run, series, type);
  }

  private @Nullable FileSeries loadSeries(RunIndex runs, int run, int series, DataType type) {
    DataFile file = runs.file(run);
    CacheKey key = new CacheKey(file.entry().number(), series, CacheKey.WHOLE);
    Slot<FileSeries> slot = cache.find(key);
    FileSeries found = hit(slot);
    if (slot == null || found == null) {
      Optional<SeriesMetadata> metadata =
          read(file, () -> Optional.ofNullable(file.reader().series(series, scratch())));
      if (metadata.isEmpty()) {
        return null;
      }
      if (metadata.get().type() != StoredTypes.of(type)) {
        throw Failures.of(Failures.corrupt(file.name(), "a series has not the schema's type"));
      }
      found = new FileSeries(file, metadata.get());
      slot = cache.put(key, found, found.weight());
    }
    runs.setSeriesSlot(run, slot);
    return found;
  }

  /** Returns a cached chunk that holds all of a run. A reader that counts takes the long way. */
  @Nullable Chunk shortcut(RunIndex runs, int run) {
    return counters == null ? hit(runs.chunkSlot(run)) : null;
  }

  /** Reused, or the garbage would spread what is cached over several times as many memory pages. */
  private byte[] scratch() {
    if (scratch == null) {
      scratch = new byte[SCRATCH_BYTES];
    }
    return scratch;
  }

  @Override
  public Chunk chunk(FileSeries series, int index) {
    if (counters != null) {
      counters.countChunk(series, index);
    }
    Chunk found = hit(series.slot(index));
    return found != null ? found : loadChunk(series, index);
  }

  private Chunk loadChunk(FileSeries series, int index) {
    DataFile file = series.file();
    CacheKey key = new CacheKey(file.entry().number(), series.id(), index);
    Slot<Chunk> slot = cache.find(key);
    Chunk found = hit(slot);
    if (slot == null || found == null) {
      found = read(file, () -> file.reader().chunk(series.metadata(), index));
      slot = cache.put(key, found, found.weight());
    }
    series.setSlot(index, slot);
    return found;
  }

  @Override
  public void countPage() {
    if (counters != null) {
      counters.countPage();
    }
  }

  private <T> @Nullable T hit(@Nullable Slot<T> slot) {
    if (slot == null) {
      return null;
    }
    T value = slot.value;
    // A scrambled count, so that a regular pattern of reads does not always sample the same level.
    ticket = ticket * 1_664_525 + 1_013_904_223;
    if (((ticket >>> 20) & (cache.sample() - 1)) == 0 && value != null) {
      cache.touch(slot);
    }
    return value;
  }

  private <T> T read(DataFile file, Failures.DiskWork<T> work) {
    if (!file.tryRetain()) {
      throw new FileGone();
    }
    try {
      return Failures.get("read", file.entry().name(), work);
    } finally {
      file.release();
    }
  }
}
