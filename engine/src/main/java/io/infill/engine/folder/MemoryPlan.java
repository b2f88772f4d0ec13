package io.infill.engine.folder;

import io.infill.engine.Settings;

/**
 * How the one memory setting is shared out, in bytes.
 *
 * @param memtable for each of the two memtables
 */
public record MemoryPlan(long memtable, long indexes, long cache) {
  /** A larger memtable would only make recovery slower and flushes burstier. */
  private static final long MAX_MEMTABLE = 64 << 20;

  public static MemoryPlan of(Settings settings) {
    long memtable = Math.min(settings.memory() / 4, MAX_MEMTABLE);
    long indexes = settings.memory() / 8;
    return new MemoryPlan(memtable, indexes, settings.memory() - 2 * memtable - indexes);
  }
}
