package io.infill.fill.mark;

import io.infill.engine.DataType;
import io.infill.engine.InfillException;
import io.infill.engine.Series;
import io.infill.engine.path.Companion;
import io.infill.engine.reserved.Reserved;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import io.infill.fill.read.PointScan;
import io.infill.fill.read.PointSource;
import io.infill.fill.read.PointSource.Point;
import io.infill.fill.time.TimeRanges;
import io.infill.fill.vector.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** What a statement can do to a series. It must name each series once. */
public final class Marking {
  private static final int MOST_BUFFERED = 4096;
  private static final int MOST_BUFFERED_TEXT = 1 << 20;
  private static final byte[] NO_TEXT = {};

  private Marking() {}

  private static Known buffer(DataType type) {
    return new Known(List.of(type), false, false, MOST_BUFFERED_TEXT);
  }

  private static boolean isFull(Known buffer) {
    return buffer.size >= MOST_BUFFERED || buffer.isFull();
  }

  /** Sets aside the points that some series of one device have at some ascending times. */
  static final class Aside {
    private final List<Lane> lanes;

    Aside(MarkWrite write, List<Series> series) {
      lanes = series.stream().map(each -> new Lane(write, each)).toList();
    }

    void take(Vector times, int from, int to) {
      for (Lane lane : lanes) {
        for (int row = from; row < to; row++) {
          lane.take(times.bits(row));
        }
      }
    }

    void finish() {
      lanes.forEach(Lane::finish);
    }
  }

  private static final class Lane {
    private final MarkWrite write;
    private final Series series;
    private final Excision walk;
    private final Known bad;
    private final Known bridged;
    private long count;

    Lane(MarkWrite write, Series series) {
      this.write = write;
      this.series = series;
      walk = new Excision(write.storage, series, write.allowance);
      bad = buffer(series.type());
      bridged = buffer(series.type());
    }

    void take(long time) {
      if (!walk.reach(time)) {
        return;
      }
      Known good = walk.passed;
      bridged.add(good.times, good.values[0], good.texts[0], 0, good.size);
      walk.scan.moveTo(bad, 1);
      walk.cover(time);
      count++;
      if (isFull(bad) || isFull(bridged)) {
        flush();
      }
    }

    private void flush() {
      write.add(series, Companion.BAD, series.type(), bad);
      write.add(series, bridged);
    }

    void finish() {
      long[] ranges = walk.finish();
      if (count > 0) {
        write.cut(series, ranges);
        flush();
        write.note(series, ranges[0], ranges[ranges.length - 1], count);
      }
    }
  }

  /**
   * Says that a series is off from each of some times. A mark that is there already does nothing.
   */
  public static void off(MarkWrite write, Series series, long[] times) {
    Series marks = Reserved.companion(write.storage.snapshot, series, Companion.OFF);
    long[] added =
        Arrays.stream(times)
            .sorted()
            .distinct()
            .filter(
                time ->
                    marks == null || PointSource.of(write.storage, marks).last(time, time) == null)
            .toArray();
    if (added.length > 0) {
      OptionalLong ttl = write.storage.snapshot.storageGroupOf(series).ttl();
      if (ttl.isPresent()
          && added[0] < Numbers.earlier(write.storage.snapshot.now(), ttl.getAsLong())) {
        throw new InfillException(
            InfillException.Kind.EXPIRED,
            "Time %d is older than the TTL of %s allows".formatted(added[0], series));
      }
      write.claim(series, new long[0]);
      Known buffer = buffer(DataType.BOOLEAN);
      Arrays.stream(added).forEach(time -> buffer.add(time, 1, NO_TEXT));
      write.add(series, Companion.OFF, DataType.BOOLEAN, buffer);
      write.note(series, added[0], added[added.length - 1], 0);
    }
  }

  /** Takes back the marks of a series at some times. */
  public static void undo(MarkWrite write, Series series, TimeRanges times) {
    Series bad = Reserved.companion(write.storage.snapshot, series, Companion.BAD);
    Series off = Reserved.companion(write.storage.snapshot, series, Companion.OFF);
    LongStream.Builder touched = LongStream.builder();
    long restored = bad == null ? 0 : restore(write, series, bad, times, touched);
    if (off != null) {
      long[] ranges = occupied(PointSource.of(write.storage, off), times);
      write.cut(off, ranges);
      Arrays.stream(ranges).forEach(touched);
    }
    long[] ends = touched.build().sorted().toArray();
    if (ends.length > 0) {
      write.note(series, ends[0], ends[ends.length - 1], restored);
    }
  }

  /** Narrows each of some ranges to its first and last point, and leaves out the empty ones. */
  private static long[] occupied(PointSource points, TimeRanges times) {
    LongStream.Builder ranges = LongStream.builder();
    for (TimeRanges.Range range : times.list()) {
      Point first = points.first(range.from(), range.to());
      Point last = first == null ? null : points.last(range.from(), range.to());
      if (first != null && last != null) {
        ranges.add(first.time()).add(last.time());
      }
    }
    return ranges.build().toArray();
  }

  private static long restore(
      MarkWrite write, Series series, Series bad, TimeRanges times, LongStream.Builder touched) {
    long[] ranges = occupied(PointSource.of(write.storage, bad), times);
    write.cut(bad, ranges);
    Arrays.stream(ranges).forEach(touched);
    PointScan aside =
        new PointScan(PointSource.of(write.storage, bad, TimeRanges.of(ranges)), false);
    aside.seek(Long.MIN_VALUE, Long.MAX_VALUE);
    Excision walk = new Excision(write.storage, series, write.allowance);
    Known restored = buffer(series.type());
    long count = 0;
    while (aside.hasPoints()) {
      long time = aside.points.times[aside.start];
      if (walk.reach(time)) {
        aside.start++; // It has been written over.
      } else {
        aside.moveTo(restored, 1);
        walk.cover(time);
        count++;
      }
      if (isFull(restored)) {
        write.add(series, restored);
      }
    }
    aside.close();
    write.claim(series, walk.finish());
    write.add(series, restored);
    return count;
  }
}
