package io.infill.engine.read;

import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.ValueType;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The decoded pages that the cursors of one merge share, and the direction that they run in. */
final class Buffers {
  /** A larger page or tile is let go as soon as it has served. */
  static final int KEPT_BYTES = 256 << 10;

  private final ValueType type;
  private final boolean descending;
  private final Deque<PointBuffer> spare = new ArrayDeque<>(2);

  // The last page decoded: a scan that seeks again close by finds it ready.
  private @Nullable PointBuffer recent;
  private @Nullable Object recentOwner;
  private int recentPage;

  Buffers(ValueType type, boolean descending) {
    this.type = type;
    this.descending = descending;
  }

  /** Returns buffers for another series, which take over the room of these. */
  Buffers handOver(ValueType nextType, boolean nextDescending) {
    Buffers next = new Buffers(nextType, nextDescending);
    // Texts would stay in memory.
    while (type != ValueType.TEXT && !spare.isEmpty()) {
      next.spare.push(spare.pop());
    }
    return next;
  }

  ValueType type() {
    return type;
  }

  boolean descending() {
    return descending;
  }

  /** Turns a time into a key, and a key back into a time. */
  long key(long time) {
    return descending ? ~time : time;
  }

  @Nullable PointBuffer takeIfDecoded(Object owner, int page) {
    return owner.equals(recentOwner) && page == recentPage && spare.remove(recent) ? recent : null;
  }

  /** Returns a buffer for the caller to fill with a page and then {@link #orient}. */
  PointBuffer take(Object owner, int page) {
    PointBuffer points = spare.isEmpty() ? new PointBuffer() : spare.pop();
    recent = points;
    recentOwner = owner;
    recentPage = page;
    return points;
  }

  void giveBack(PointBuffer points) {
    long textBytes = 0;
    for (int i = 0; type == ValueType.TEXT && i < points.count; i++) {
      textBytes += points.texts[i].length;
    }
    if (textBytes <= KEPT_BYTES) {
      spare.push(points);
    } else if (points.equals(recent)) {
      recent = null;
      recentOwner = null;
    }
  }

  PointBuffer orient(PointBuffer points) {
    for (int low = 0, high = points.count - 1; descending && low < high; low++, high--) {
      swap(points.times, low, high);
      if (type == ValueType.TEXT) {
        byte[] text = points.texts[low];
        points.texts[low] = points.texts[high];
        points.texts[high] = text;
      } else {
        swap(points.values, low, high);
      }
    }
    return points;
  }

  private static void swap(long[] array, int a, int b) {
    long held = array[a];
    array[a] = array[b];
    array[b] = held;
  }
}
