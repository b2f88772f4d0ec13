package io.infill.engine.cache;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.Database;
import io.infill.engine.Snapshot;
import io.infill.engine.cache.Caches.Figures;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CachesTest {
  private final Caches caches = new Caches();

  private Cache<Integer, String> texts(String name) {
    return caches.create(name, 100, (key, text) -> text.length());
  }

  @Test
  void cachesOfOneNameCountTogether() {
    Cache<Integer, String> one = texts("b");
    Cache<Integer, String> other = texts("b");
    assertThat(texts("a").getIfPresent(1)).isNull();
    assertThat(one.get(1, key -> "four")).isEqualTo(one.getIfPresent(1));
    assertThat(other.get(1, key -> "three")).isEqualTo("three");
    other.put(2, "x".repeat(101));
    assertThat(caches.figures())
        .containsExactly(new Figures("a", 0, 1, 0, 0, 0), new Figures("b", 1, 2, 1, 9, 2));
    assertThat(one.estimatedSize() + other.estimatedSize()).isEqualTo(2);
  }

  @Test
  void aCacheGoesWithItsOwnerAndLeavesItsCounts() {
    WeakReference<Object> gone = usedOnce();
    for (int tries = 0; tries < 20 && gone.get() != null; tries++) {
      System.gc();
    }
    assertThat(caches.figures()).containsExactly(new Figures("a", 0, 1, 0, 0, 0));
  }

  private WeakReference<Object> usedOnce() {
    Cache<Integer, String> cache = texts("a");
    assertThat(cache.get(1, key -> "four")).isEqualTo("four");
    return new WeakReference<>(cache);
  }

  @Test
  void whatHasExpiredIsNotListed() {
    AtomicLong nanos = new AtomicLong();
    Cache<Integer, String> cache =
        caches.create(
            "a",
            100,
            (key, text) -> text.length(),
            it -> it.expireAfterWrite(Duration.ofMinutes(1)).ticker(nanos::get));
    cache.put(1, "four");
    nanos.set(Duration.ofMinutes(2).toNanos());
    assertThat(caches.figures()).containsExactly(new Figures("a", 0, 0, 1, 0, 0));
    assertThat(cache.getIfPresent(1)).isNull();
  }

  @Test
  void eachDatabaseHasItsOwn(@TempDir Path folder) {
    try (Database one = Database.open(folder.resolve("one"));
        Database other = Database.open(folder.resolve("other"));
        Snapshot snapshot = one.snapshot()) {
      assertThat(Caches.of(one)).isSameAs(Caches.of(snapshot)).isNotSameAs(Caches.of(other));
    }
  }
}
