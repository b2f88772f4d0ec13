package io.infill.tsfile.write;

import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.PointBuffer;
import io.infill.tsfile.value.PointStream;
import io.infill.tsfile.value.ValueType;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One series of the bundle that is being written: the points in hand, and where more come from. */
public final class WriteLane {
  private static final long[] NO_NUMBERS = {};
  private static final byte[][] NO_TEXTS = {};

  ValueType type = ValueType.TEXT;
  long[] times = NO_NUMBERS;
  long[] values = NO_NUMBERS;
  byte[][] texts = NO_TEXTS;

  /** The points of the page that is being written are those in [from, to). */
  int from;

  int to;

  /** How far apart the series' points usually are, in all files; 0 if that is not known. */
  long step;

  private int limit;
  private @Nullable PointStream more;
  private final PointBuffer buffer = new PointBuffer();

  WriteLane() {}

  void start(ValueType valueType, PointBuffer points, int first, int end, long usualStep) {
    type = valueType;
    view(points);
    from = first;
    limit = end;
    step = usualStep;
    more = null;
  }

  void start(ValueType valueType, PointStream stream) {
    start(valueType, buffer, 0, 0, 0);
    more = stream;
  }

  private void view(PointBuffer points) {
    times = points.times;
    values = points.values;
    texts = points.texts;
  }

  /** Returns how many points are in hand. */
  public int count() {
    return to - from;
  }

  /** Returns the length of the page's texts. */
  public long textBytes() {
    long bytes = 0;
    for (int i = from; type == ValueType.TEXT && i < to; i++) {
      bytes += texts[i].length;
    }
    return bytes;
  }

  /** Returns the time of the first point in the page. */
  public long firstTime() {
    return times[from];
  }

  /** Returns the time of the last. */
  public long lastTime() {
    return times[to - 1];
  }

  boolean hasSameTimes(WriteLane other) {
    return times == other.times && from == other.from && to == other.to;
  }

  /** Brings more than so many points in hand, or so many bytes of text, or all that are left. */
  boolean fill(int most, int fullBytes) {
    long textBytes = 0;
    for (int counted = 0; more != null && limit - from <= most; take(more)) {
      for (; type == ValueType.TEXT && counted < limit - from; counted++) {
        textBytes += texts[from + counted].length;
      }
      if (textBytes >= fullBytes) {
        break;
      }
    }
    return from < limit;
  }

  private void take(PointStream stream) {
    if (!stream.nextPoints()) {
      more = null;
      return;
    }
    int kept = limit - from;
    int count = stream.end() - stream.start();
    if (from > 0) {
      copy(buffer, from, 0, kept);
      Arrays.fill(texts, Math.min(kept, texts.length), Math.min(limit, texts.length), null);
    }
    buffer.reserve(type, 2 * Integer.highestOneBit(kept + count));
    copy(stream.points(), stream.start(), kept, count);
    view(buffer);
    from = 0;
    limit = kept + count;
  }

  private void copy(PointBuffer source, int start, int at, int count) {
    System.arraycopy(source.times, start, buffer.times, at, count);
    if (type == ValueType.TEXT) {
      System.arraycopy(source.texts, start, buffer.texts, at, count);
    } else {
      System.arraycopy(source.values, start, buffer.values, at, count);
    }
  }

  /**
   * Returns the time at which this lane's page is full: after {@code usual} points, or all, or so
   * many bytes of text. A text that fills a page alone gets its own, so that a merge of many files
   * holds it only at its own time.
   */
  long fullAt(int usual, int most, int fullBytes) {
    int end = more == null && limit - from <= most ? limit : Math.min(limit, from + usual);
    long textBytes = 0;
    for (int i = from; type == ValueType.TEXT && i < end; i++) {
      textBytes += texts[i].length;
      if (texts[i].length >= fullBytes) {
        return times[Math.max(from, i - 1)];
      }
      end = textBytes >= fullBytes ? i + 1 : end;
    }
    return end == limit && more == null ? Long.MAX_VALUE : times[end - 1];
  }

  /** Makes the points through a time those of the page, and returns whether there are any. */
  boolean cut(long time) {
    to = time == Long.MAX_VALUE ? limit : SortedLongs.floor(times, from, limit, time) + 1;
    return from < to;
  }

  /** Leaves the page behind, and lets go of the texts that were read for it. */
  void pass() {
    if (type == ValueType.TEXT && texts == buffer.texts) {
      Arrays.fill(texts, from, to, null);
    }
    from = to;
  }
}
