package io.infill.engine.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Weigher;
import com.github.benmanes.caffeine.cache.stats.CacheStats;
import com.github.benmanes.caffeine.cache.stats.ConcurrentStatsCounter;
import com.github.benmanes.caffeine.cache.stats.StatsCounter;
import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Makes the caches of one database, and lists their figures by name. Caches of one name count
 * together. None is kept alive from here: its bytes go with its owner, and its counts stay.
 */
public final class Caches {
  /** A database or a snapshot. */
  public interface Owner {
    Caches caches();
  }

  /** Totals since the database was opened, and sizes now. */
  public record Figures(
      String name, long hits, long misses, long evictions, long bytes, long entries) {}

  private static final class Family {
    final StatsCounter counter = new ConcurrentStatsCounter();
    final Set<Cache<?, ?>> members = Collections.newSetFromMap(new WeakHashMap<>());
  }

  private final Map<String, Family> families = new TreeMap<>();
  private final Map<String, Supplier<Figures>> listed = new TreeMap<>();
  private final Map<Class<?>, Object> holders = new ConcurrentHashMap<>();

  public static Caches of(Database database) {
    return ((Owner) database).caches();
  }

  public static Caches of(Snapshot snapshot) {
    return ((Owner) snapshot).caches();
  }

  /** Returns the database's one holder of some caches, which is made at the first call. */
  public <T> T shared(Class<T> kind, Supplier<T> make) {
    Object known = holders.get(kind);
    return kind.cast(known != null ? known : holders.computeIfAbsent(kind, key -> make.get()));
  }

  /**
   * Makes a cache that starts no thread: its callers do the evicting.
   *
   * @param name in lower case with underscores, as it labels a metric
   * @param weigher gives about the bytes of heap that an entry holds
   */
  public <K, V> Cache<K, V> create(
      String name, long maxBytes, Weigher<? super K, ? super V> weigher) {
    return create(name, maxBytes, weigher, UnaryOperator.<Caffeine<K, V>>identity());
  }

  /** Makes a cache with further options, such as {@code it -> it.expireAfterWrite(lifetime)}. */
  public <K, V> Cache<K, V> create(
      String name,
      long maxBytes,
      Weigher<? super K, ? super V> weigher,
      UnaryOperator<Caffeine<K, V>> options) {
    Family family = family(name);
    Caffeine<K, V> builder =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .recordStats(() -> family.counter)
            .maximumWeight(maxBytes)
            .weigher(weigher);
    Cache<K, V> cache = options.apply(builder).build();
    synchronized (family) {
      family.members.add(cache);
    }
    return cache;
  }

  /** Lists a name at once, and returns its counter, for the hits that bypass Caffeine. */
  StatsCounter counter(String name) {
    return family(name).counter;
  }

  private synchronized Family family(String name) {
    Family family = families.get(name);
    if (family == null) {
      Family first = new Family();
      families.put(name, first);
      list(name, () -> figures(name, first));
      return first;
    }
    return family;
  }

  /** Lists a cache that keeps its own figures. */
  public synchronized void list(String name, Supplier<Figures> figures) {
    if (listed.putIfAbsent(name, figures) != null) {
      throw new IllegalArgumentException("There is a cache called " + name + " already");
    }
  }

  /** Returns the figures of each name that has been used, in the order of the names. */
  public List<Figures> figures() {
    List<Supplier<Figures>> sources;
    synchronized (this) {
      sources = List.copyOf(listed.values());
    }
    return sources.stream().map(Supplier::get).toList();
  }

  private static Figures figures(String name, Family family) {
    List<Cache<?, ?>> members;
    synchronized (family) {
      members = List.copyOf(family.members);
    }
    long bytes = 0;
    long entries = 0;
    for (Cache<?, ?> cache : members) {
      cache.cleanUp();
      bytes += cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
      entries += cache.estimatedSize();
    }
    CacheStats stats = family.counter.snapshot();
    return new Figures(
        name, stats.hitCount(), stats.missCount(), stats.evictionCount(), bytes, entries);
  }
}
