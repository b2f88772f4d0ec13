package io.infill.benchmark.infill;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.cache.Caches;
import io.infill.engine.cache.Shelf;
import io.infill.engine.cache.ShelfCache;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Finds a random cached tile: through its file's shelf, or by asking Caffeine for its key. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 2, jvmArgs = "-Xmx512m")
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class TileCacheSuite {
  private static final int FILES = 64;
  private static final int TILES = 256;
  private static final long ROOM_FOR_ALL = 256 << 20;

  private record Key(int file, int tile) {
    /** A record's own hash would be the same for many tiles. */
    @Override
    public int hashCode() {
      return file * TILES + tile;
    }
  }

  private final Caches caches = new Caches();
  private final ShelfCache shelved = new ShelfCache(caches, "shelved", ROOM_FOR_ALL);
  private final List<Shelf<byte[]>> shelves =
      Stream.generate(() -> new Shelf<byte[]>(TILES)).limit(FILES).toList();
  private final Cache<Key, byte[]> keyed =
      caches.create("keyed", ROOM_FOR_ALL, (key, tile) -> tile.length);

  public TileCacheSuite() {
    for (int file = 0; file < FILES; file++) {
      for (int tile = 0; tile < TILES; tile++) {
        byte[] bytes = new byte[4096];
        shelved.put(shelves.get(file), tile, bytes, bytes.length, null);
        keyed.put(new Key(file, tile), bytes);
      }
    }
  }

  @Benchmark
  public byte @Nullable [] byShelf() {
    int any = ThreadLocalRandom.current().nextInt(FILES * TILES);
    return shelved.get(shelves.get(any / TILES), any % TILES);
  }

  @Benchmark
  public byte @Nullable [] byKey() {
    int any = ThreadLocalRandom.current().nextInt(FILES * TILES);
    return keyed.getIfPresent(new Key(any / TILES, any % TILES));
  }
}
