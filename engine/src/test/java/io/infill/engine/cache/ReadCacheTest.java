package io.infill.engine.cache;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadCacheTest {
  private static final int WEIGHT = 1000;

  private final ReadCache cache = new ReadCache(10 * WEIGHT + WEIGHT / 10 * 6);
  private final Shelf<String> shelf = new Shelf<>(1000);

  private void read(int place) {
    if (shelf.get(place) == null && cache.admits(shelf, place, WEIGHT)) {
      cache.put(shelf, place, "value", WEIGHT, null);
    }
  }

  @Test
  void aScanLeavesAFullCacheAloneAndASecondTouchGetsIn() {
    IntStream.range(0, 1000).forEach(this::read);
    assertThat(IntStream.range(0, 1000).filter(place -> shelf.get(place) != null))
        .hasSize(10)
        .allMatch(place -> place < 10);
    read(500);
    assertThat(shelf.get(500)).isNull();
    read(500);
    assertThat(shelf.get(500)).isNotNull();
    assertThat(cache.bytes()).isLessThan(11 * WEIGHT);
  }

  @Test
  void partsGoWithTheirOwnerAndADroppedShelfTakesNothing() {
    Shelf<String> owner = new Shelf<>(1);
    cache.put(owner, 0, "index", WEIGHT, shelf);
    read(1);
    owner.drop();
    read(2);
    assertThat(cache.bytes()).isZero();
    assertThat(shelf.get(1)).isNull();
  }
}
