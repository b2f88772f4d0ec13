package io.infill.fill.estimate;

import com.github.benmanes.caffeine.cache.Cache;
import io.infill.engine.DataType;
import io.infill.engine.cache.Caches;
import io.infill.fill.ops.Known;
import io.infill.fill.run.Context;
import io.infill.fill.run.Memory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The readings that one query holds in memory for all its estimates. They count against the
 * statement's budget, and where that is short they are read again. Nothing is dropped within a gap,
 * so nothing thrashes.
 */
public final class Tracks {
  /** Names their memory in a refusal. */
  public static final String USE = "its estimates";

  /** Twice what the eight weeks around a gap take in nine series of one reading a minute. */
  private static final long MOST_BYTES = 32 << 20;

  private static final int HEAP_SHARE = 16;

  /** What an estimator keeps between gaps: the last one's model, and the readings next to it. */
  private static final int ESTIMATOR_BYTES = 48 << 10;

  /** Where tracks receive readings. */
  final Known scratch = new Known(List.of(DataType.INT64), false, false);

  private final long most = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
  private final Context context;
  private final Memory memory;
  private final Map<Object, Track> tracks = new HashMap<>();
  private final List<Track> ofThisGap = new ArrayList<>();

  /**
   * The tracks that hold readings. It is made at the second gap, which a single fill never reaches.
   */
  private @Nullable Cache<Track, Track> loaded;

  private long estimators;
  private long bytes;
  private boolean isShort;

  public Tracks(Context context, Memory memory) {
    this.context = context;
    this.memory = memory;
  }

  /** Returns the track of the readings that a key stands for. */
  public Track track(Object key, Supplier<Readings> readings) {
    return tracks.computeIfAbsent(key, unused -> new Track(this, readings.get()));
  }

  /** Weighs the tracks that the last gap used, which lets others go. */
  void beforeGap() {
    context.check();
    if (ofThisGap.isEmpty()) {
      return;
    }
    Cache<Track, Track> cache = loaded == null ? newCache() : loaded;
    loaded = cache;
    cache.policy().eviction().orElseThrow().setMaximum(isShort ? Math.min(most, bytes / 2) : most);
    for (Track track : ofThisGap) {
      track.isOfThisGap = false;
      if (track.bytes > 0 && (cache.getIfPresent(track) == null || track.bytes != track.weighed)) {
        track.weighed = track.bytes;
        cache.put(track, track);
      }
    }
    ofThisGap.clear();
    isShort = false;
    memory.hold(estimators + bytes);
  }

  private Cache<Track, Track> newCache() {
    return Caches.of(context.database())
        .<Track, Track>create(
            "estimate_readings",
            most,
            (track, same) -> (int) track.weighed,
            options ->
                options.<Track, Track>evictionListener((track, same, cause) -> evict(track)));
  }

  private void evict(@Nullable Track track) {
    if (track != null) {
      bytes -= track.bytes;
      track.forget();
    }
  }

  long now() {
    return context.now();
  }

  void use(Track track) {
    ofThisGap.add(track);
  }

  void addEstimator() {
    estimators += ESTIMATOR_BYTES;
    memory.hold(estimators + bytes);
  }

  /** Counts what a track cannot work without. */
  void charge(long more) {
    bytes += more;
    if (!memory.tryHold(estimators + bytes)) {
      isShort = true;
      memory.hold(estimators + bytes);
    }
  }

  /** Returns whether the gap in work may load more. */
  boolean hasRoom() {
    return !isShort && bytes <= 2 * most;
  }
}
