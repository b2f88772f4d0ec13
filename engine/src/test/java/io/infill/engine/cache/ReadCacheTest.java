package io.infill.engine.cache;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Database;
import io.infill.engine.Stored;
import io.infill.engine.cache.Caches.Figures;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReadCacheTest {
  /** With what an entry itself takes, a hundredth of the cache. */
  private static final int WEIGHT = 872;

  private static final int CAPACITY = 100_000;

  private final Caches caches = new Caches();
  private final ReadCache cache = new ReadCache(caches, CAPACITY);
  private final ShelfCache tiles = cache.tiles();
  private final Shelf<String> shelf = new Shelf<>(10_000);

  /** Returns whether it was a hit. */
  private boolean read(Shelf<String> from, int place) {
    boolean hit = tiles.get(from, place) != null;
    if (!hit && tiles.admits(from, place, WEIGHT)) {
      tiles.put(from, place, "value", WEIGHT, null);
    }
    return hit;
  }

  private long hits(int from, int to) {
    return IntStream.range(from, to).filter(place -> read(shelf, place)).count();
  }

  private static Map<String, Figures> byName(Caches listed) {
    return listed.figures().stream().collect(Collectors.toMap(Figures::name, each -> each));
  }

  @Test
  void aScanLeavesAFullCacheAlone() {
    assertThat(hits(0, 10_000)).isZero();
    assertThat(hits(0, 100)).isEqualTo(100);
    assertThat(cache.bytes()).isEqualTo(CAPACITY);
  }

  @Test
  void whatIsReadOftenTakesThePlaceOfWhatWas() {
    IntStream.range(0, 20).forEach(round -> hits(0, 100));
    IntStream.range(0, 10).forEach(round -> hits(500, 580));
    assertThat(hits(500, 580)).isGreaterThan(72);
    assertThat(byName(caches).get("tiles").evictions()).isGreaterThan(72);
  }

  @Test
  void partsGoWithTheirOwnerAndADroppedShelfTakesNothing() {
    Shelf<String> owner = new Shelf<>(1);
    cache.tileIndexes().put(owner, 0, "index", WEIGHT, shelf);
    read(shelf, 1);
    owner.drop();
    read(shelf, 2);
    assertThat(cache.bytes()).isZero();
    assertThat(hits(1, 3)).isZero();
  }

  @Test
  void indexesTakeRoomFromTilesAndGiveItBack() {
    hits(0, 100);
    Shelf<String> indexes = new Shelf<>(400);
    for (int place = 0; place < 200; place++) {
      cache.tileIndexes().put(indexes, place, "index", WEIGHT, null);
      cache.balance();
      assertThat(cache.bytes()).isLessThanOrEqualTo(CAPACITY);
    }
    assertThat(tiles.bytes()).isBetween(CAPACITY / 10L, CAPACITY / 7L);
    indexes.drop();
    cache.balance();
    hits(1000, 1200);
    assertThat(tiles.bytes()).isEqualTo(CAPACITY);
  }

  @Test
  void threadsThatReadAndDropLeaveNothingBehind() {
    var shelves = new AtomicReferenceArray<Shelf<String>>(4);
    IntStream.range(0, 4).forEach(at -> shelves.set(at, new Shelf<>(50)));
    List<CompletableFuture<Void>> threads =
        IntStream.range(0, 4)
            .mapToObj(
                seed ->
                    CompletableFuture.runAsync(
                        () -> churn(shelves, new Random(seed)), task -> new Thread(task).start()))
            .toList();
    threads.forEach(CompletableFuture::join);
    assertThat(byName(caches).get("tiles").bytes()).isEqualTo(cache.bytes());
    IntStream.range(0, 4).forEach(at -> shelves.get(at).drop());
    assertThat(byName(caches).get("tiles").entries()).isZero();
    assertThat(cache.bytes()).isZero();
  }

  private void churn(AtomicReferenceArray<Shelf<String>> shelves, Random random) {
    for (int step = 0; step < 50_000; step++) {
      if (random.nextInt(500) == 0) {
        shelves.getAndSet(random.nextInt(4), new Shelf<>(50)).drop();
      }
      read(shelves.get(random.nextInt(4)), random.nextInt(50));
    }
  }

  @Test
  void aDatabaseListsEachAndEmptiesThemWithTheirFiles(@TempDir Path folder) {
    try (Database database = Database.open(folder)) {
      database.write("root.g.d.s", 1, 1);
      database.flush();
      IntStream.range(0, 20_000).forEach(unused -> Stored.points(database, "root.g.d.s"));
      Map<String, Figures> figures = byName(Caches.of(database));
      assertThat(figures.get("open_files").entries()).isOne();
      for (String name : List.of("interval_indexes", "tile_indexes", "tiles")) {
        assertThat(figures.get(name).misses()).as(name).isOne();
        assertThat(figures.get(name).entries()).as(name).isOne();
        assertThat(figures.get(name).hits()).as(name).isBetween(5000L, 40_000L);
      }
      assertThat(figures.values().stream().mapToLong(Figures::bytes).sum())
          .isEqualTo(database.stats().cacheBytes());
      database.write("root.g.d.s", 2, 2);
      database.compact();
      assertThat(database.stats().cacheBytes()).isZero();
    }
  }
}
