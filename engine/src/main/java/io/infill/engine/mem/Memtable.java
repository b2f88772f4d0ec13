package io.infill.engine.mem;

import io.infill.engine.collect.IdMap;
import org.jspecify.annotations.Nullable;

/**
 * The points of one log that are not yet in files. Immutable: a write makes a new memtable that
 * shares nearly everything with the old, so a reader needs no lock and never sees half a batch.
 * Only the newest version may be extended.
 *
 * @param generation the number of its log, and the version of the files that it becomes
 * @param bytes the heap that its points take
 */
public record Memtable(long generation, IdMap<MemorySeries> series, long bytes) {
  public static Memtable empty(long generation) {
    return new Memtable(generation, IdMap.empty(), 0);
  }

  /** Adds points, which must be at least one. */
  public Memtable with(int id, MemoryRun points) {
    MemorySeries before = series.get(id);
    MemorySeries after = before == null ? MemorySeries.of(points) : before.with(points);
    return replace(id, before, after, textBytes(points));
  }

  public Memtable without(int id, long from, long to) {
    MemorySeries before = series.get(id);
    return before == null ? this : replace(id, before, before.without(from, to), 0);
  }

  public Memtable without(int id) {
    return replace(id, series.get(id), null, 0);
  }

  private Memtable replace(
      int id, @Nullable MemorySeries before, @Nullable MemorySeries after, long extra) {
    long growth = (after == null ? 0 : after.bytes()) - (before == null ? 0 : before.bytes());
    return new Memtable(generation, series.with(id, after), bytes + growth + extra);
  }

  private static long textBytes(MemoryRun points) {
    byte[][] texts = points.texts();
    long bytes = 0;
    for (int i = 0; texts != null && i < points.count(); i++) {
      bytes += 16 + texts[i].length;
    }
    return bytes;
  }
}
