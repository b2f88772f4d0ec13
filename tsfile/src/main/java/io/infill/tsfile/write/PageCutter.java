package io.infill.tsfile.write;

import io.infill.tsfile.value.Bundle;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.PointStream;
import io.infill.tsfile.value.ValueType;
import java.io.IOException;
import java.util.Arrays;

/**
 * Cuts the series of a bundle into pages. A page holds what every lane has in one stretch of time,
 * so the pages of a bundle never overlap. For one thread.
 */
public final class PageCutter {
  /** Where pages go. */
  public interface Sink {
    /** Returns how many points of each of so many lanes make a page of a good size. */
    int pagePoints(int lanes);

    /** Takes a page: the points in hand of the lanes in a mask. */
    void writePage(int bundle, WriteLane[] lanes, int mask) throws IOException;
  }

  /** A page closes once the texts of a lane reach this, or their even share of the next. */
  private static final int LANE_TEXT_BYTES = 64 << 10;

  private static final int PAGE_TEXT_BYTES = 256 << 10;

  private final Sink sink;
  private final int maxPoints;
  private final WriteLane[] lanes = new WriteLane[Bundle.LANES];
  private int bundle;
  private int added;

  public PageCutter(Sink sink, int maxPoints) {
    this.sink = sink;
    this.maxPoints = maxPoints;
    Arrays.setAll(lanes, unused -> new WriteLane());
  }

  /**
   * Adds the points in [from, to) as a series. The arrays must stay as they are until {@link
   * #writeBundle}.
   *
   * @param step how far apart the series' points usually are, in all files, or 0. Scattered late
   *     points have no step of their own by which their gaps could be seen to be large.
   */
  public void add(int id, ValueType type, PointBuffer points, int from, int to, long step) {
    if (from < to) {
      lane(id).start(type, points, from, to, step);
    }
  }

  /** Adds a series that is read as it is written. */
  public void add(int id, ValueType type, PointStream stream) {
    lane(id).start(type, stream);
  }

  private WriteLane lane(int id) {
    if (added != 0 && (Bundle.of(id) != bundle || (added & Bundle.bit(id)) != 0)) {
      throw new IllegalArgumentException("series " + id + " is no free lane of bundle " + bundle);
    }
    bundle = Bundle.of(id);
    added |= Bundle.bit(id);
    return lanes[Bundle.lane(id)];
  }

  /** Writes the series added since the last call, which must be of one bundle. */
  public void writeBundle() throws IOException {
    while (added != 0) {
      long end = fill();
      int mask = 0;
      for (int left = added; left != 0; left &= left - 1) {
        mask |= lanes[Bundle.first(left)].cut(end) ? Integer.lowestOneBit(left) : 0;
      }
      if (mask != 0) {
        sink.writePage(bundle, lanes, mask);
      }
      for (int left = mask; left != 0; left &= left - 1) {
        lanes[Bundle.first(left)].pass();
      }
      added = end == Long.MAX_VALUE ? 0 : added;
    }
  }

  /** Gives each lane a page's worth of points, and returns the time at which the first is full. */
  private long fill() {
    int usual = Math.min(maxPoints, sink.pagePoints(Integer.bitCount(added)));
    // A last page may be a little larger, rather than be followed by a scrap.
    int most = Math.min(maxPoints, usual + usual / 4);
    int textBytes = Math.min(LANE_TEXT_BYTES, PAGE_TEXT_BYTES / Integer.bitCount(added));
    long end = Long.MAX_VALUE;
    for (int left = added; left != 0; left &= left - 1) {
      WriteLane lane = lanes[Bundle.first(left)];
      if (lane.fill(most, textBytes)) {
        end = Math.min(end, lane.fullAt(usual, most, textBytes));
      } else {
        added &= ~Integer.lowestOneBit(left);
      }
    }
    return end;
  }
}
