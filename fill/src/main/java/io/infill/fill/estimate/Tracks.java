package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.fill.ops.Known;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The readings that one query holds in memory for all its estimates, under one budget. */
public final class Tracks {
  /** Twice what the eight weeks around a gap take in nine series of one reading a minute. */
  private static final long MOST_BYTES = 32 << 20;

  private static final int HEAP_SHARE = 16;

  /** Where tracks receive readings. */
  final Known scratch = new Known(List.of(DataType.INT64), false, false);

  private final long budget = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE);
  private final Runnable check;
  private final Map<Object, Track> tracks = new HashMap<>();
  private final List<Track> inUse = new ArrayList<>();
  private long bytes;

  /** The check runs before each gap, and throws to end the query. */
  public Tracks(Runnable check) {
    this.check = check;
  }

  /** Returns the track of the readings that a key stands for. */
  public Track track(Object key, Supplier<Readings> readings) {
    return tracks.computeIfAbsent(key, unused -> new Track(this, readings.get()));
  }

  /** Starts afresh if the budget is spent. Within a gap nothing is dropped, so nothing thrashes. */
  void beforeGap() {
    check.run();
    if (bytes > budget) {
      inUse.forEach(Track::forget);
      inUse.clear();
      bytes = 0;
    }
  }

  void use(Track track) {
    inUse.add(track);
  }

  void charge(long more) {
    bytes += more;
  }

  /** Returns whether the gap in work may load more. */
  boolean hasRoom() {
    return bytes <= 2 * budget;
  }
}
