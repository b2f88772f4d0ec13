package io.infill.engine.mem;

import io.infill.engine.store.Tombstones;
import io.infill.tsfile.io.SortedLongs;
import io.infill.tsfile.value.Neighbours;
import io.infill.tsfile.value.PointBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Points of one series in strictly ascending time. Immutable as far as its {@code count} reaches:
 * an append may use the spare room of the same arrays, where holders of these points never look.
 */
public final class SortedPoints implements MemoryPoints {
  private final long[] times;
  private final long @Nullable [] values;
  private final byte @Nullable [][] texts;
  private final int count;

  /** Wraps arrays without copying. Exactly one of {@code values} and {@code texts} is given. */
  public SortedPoints(
      long[] times, long @Nullable [] values, byte @Nullable [][] texts, int count) {
    this.times = times;
    this.values = values;
    this.texts = texts;
    this.count = count;
  }

  public long[] times() {
    return times;
  }

  public long @Nullable [] values() {
    return values;
  }

  public byte @Nullable [][] texts() {
    return texts;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public long time(int place) {
    return times[place];
  }

  /** Makes a buffer show these arrays, without copying them, and returns it. */
  public PointBuffer viewIn(PointBuffer view) {
    view.times = times;
    view.values = values == null ? view.values : values;
    view.texts = texts == null ? view.texts : texts;
    view.count = count;
    return view;
  }

  @Override
  public void copy(int from, int to, PointBuffer into) {
    into.count = to - from;
    System.arraycopy(times, from, into.times, 0, into.count);
    if (values != null) {
      System.arraycopy(values, from, into.values, 0, into.count);
    } else {
      System.arraycopy(Objects.requireNonNull(texts), from, into.texts, 0, into.count);
    }
  }

  public long lastTime() {
    return times[count - 1];
  }

  @Override
  public int floor(long time) {
    return SortedLongs.floor(times, 0, count, time);
  }

  @Override
  public void lookup(long time, boolean wantNext, Neighbours out) {
    int at = count > 0 && time >= lastTime() ? count - 1 : floor(time);
    out.hasPrevious = at >= 0;
    if (at >= 0) {
      out.previousTime = times[at];
      out.previousValue = values == null ? 0 : values[at];
      out.previousText = texts == null ? null : texts[at];
    }
    out.hasNext = wantNext && at + 1 < count && (at < 0 || times[at] != time);
    if (out.hasNext) {
      out.nextTime = times[at + 1];
      out.nextValue = values == null ? 0 : values[at + 1];
      out.nextText = texts == null ? null : texts[at + 1];
    }
  }

  /** Returns the heap that the arrays take, without the texts that they point to. */
  long bytes() {
    return 64 + 16L * times.length;
  }

  /** Returns no points, with room for the same kind of values. */
  SortedPoints blank(int capacity) {
    return new SortedPoints(
        new long[capacity],
        values == null ? null : new long[capacity],
        texts == null ? null : new byte[capacity][],
        0);
  }

  /** Returns these points followed by points of another, all of which must be later. */
  SortedPoints append(SortedPoints source, int from, int to) {
    int total = count + to - from;
    SortedPoints longer;
    if (total <= times.length) {
      longer = new SortedPoints(times, values, texts, total);
    } else {
      int capacity = Math.max(total, 2 * times.length);
      longer =
          new SortedPoints(
              Arrays.copyOf(times, capacity),
              values == null ? null : Arrays.copyOf(values, capacity),
              texts == null ? null : Arrays.copyOf(texts, capacity),
              total);
    }
    longer.copy(count, source, from, to - from);
    return longer;
  }

  /** Returns the points of both; where they share a time, that of the newer. */
  public SortedPoints overlaidWith(SortedPoints newer) {
    SortedPoints merged = blank(count + newer.count);
    int size = 0;
    int mine = 0;
    for (int theirs = 0; theirs < newer.count; theirs++) {
      long time = newer.times[theirs];
      int start = mine;
      while (mine < count && times[mine] < time) {
        mine++;
      }
      if (mine > start) {
        merged.copy(size, this, start, mine - start);
        size += mine - start;
      }
      if (mine < count && times[mine] == time) {
        mine++;
      }
      merged.copy(size++, newer, theirs, 1);
    }
    merged.copy(size, this, mine, count - mine);
    return new SortedPoints(merged.times, merged.values, merged.texts, size + count - mine);
  }

  /** Returns these points less the points in [from, to]. */
  public SortedPoints without(long from, long to) {
    int start = from == Long.MIN_VALUE ? 0 : floor(from - 1) + 1;
    int end = floor(to) + 1;
    if (start >= end) {
      return this;
    }
    return blank(count - (end - start)).append(this, 0, start).append(this, end, count);
  }

  /** Returns these points less those that the deletions after a given one hide. */
  public SortedPoints without(Tombstones tombstones, long appliedDeletion) {
    int range = count == 0 ? -1 : tombstones.firstIn(times[0], lastTime(), appliedDeletion);
    if (range < 0) {
      return this;
    }
    SortedPoints kept = blank(count);
    int at = 0;
    while (range >= 0) {
      long start = tombstones.start(range);
      kept = kept.append(this, at, start <= times[at] ? at : floor(start - 1) + 1);
      at = floor(tombstones.end(range)) + 1;
      range = at == count ? -1 : tombstones.firstIn(times[at], lastTime(), appliedDeletion);
    }
    return kept.append(this, at, count);
  }

  private void copy(int at, SortedPoints source, int from, int length) {
    System.arraycopy(source.times, from, times, at, length);
    if (values != null) {
      System.arraycopy(Objects.requireNonNull(source.values), from, values, at, length);
    } else {
      System.arraycopy(
          Objects.requireNonNull(source.texts), from, Objects.requireNonNull(texts), at, length);
    }
  }
}
