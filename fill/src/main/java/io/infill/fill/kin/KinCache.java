package io.infill.fill.kin;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.infill.engine.Database;
import io.infill.engine.cache.Caches;
import io.infill.engine.read.StateVersion;
import io.infill.fill.run.Context;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A database's lists of candidates, their sketches, and each series' choice among them. An entry
 * serves only snapshots that would compute the same. Safe for many threads.
 */
final class KinCache {
  /** It takes at most query_memory divided by this. */
  static final int BUDGET_SHARE = 2;

  private static final int ENTRY_BYTES = 768;

  private record Entry(StateVersion version, Object value, int bytes, Context maker) {}

  private final Cache<Object, Entry> entries;

  private KinCache(Database database) {
    entries =
        Caches.of(database)
            .<Object, Entry>create(
                "estimate_peers",
                database.settings().queryMemory() / BUDGET_SHARE,
                (key, entry) -> entry.bytes,
                Caffeine::softValues);
  }

  static KinCache of(Database database) {
    return Caches.of(database).shared(KinCache.class, () -> new KinCache(database));
  }

  <T> @Nullable T find(Object key, StateVersion version, Class<T> type) {
    Entry known = entries.getIfPresent(key);
    return known != null && known.version.equals(version) ? type.cast(known.value) : null;
  }

  /** Returns a value, which is made by one thread at a time. Making it must not use this cache. */
  <T> T get(
      Context context,
      Object key,
      StateVersion version,
      Class<T> type,
      Supplier<T> make,
      ToLongFunction<T> bytes) {
    Entry known = entries.getIfPresent(key);
    if (known != null && known.version.equals(version)) {
      return type.cast(known.value);
    }
    // Two statements on different snapshots must not take turns at replacing one entry.
    boolean isTaken = known != null && !known.maker.isClosed();
    Object place = isTaken ? List.of(key, version) : key;
    Entry made =
        entries
            .asMap()
            .compute(
                place,
                (same, old) -> {
                  if (old != null && old.version.equals(version)) {
                    return old;
                  }
                  T value = make.get();
                  if (isTaken) {
                    context.atClose(() -> entries.invalidate(place));
                  }
                  long size = Math.min(Integer.MAX_VALUE, ENTRY_BYTES + bytes.applyAsLong(value));
                  return new Entry(version, value, (int) size, context);
                });
    return type.cast(made.value);
  }
}
