package io.infill.fill.estimate;

import io.infill.fill.estimate.panel.Panel;
import io.infill.fill.math.Line;
import io.infill.fill.math.Numbers;
import java.util.Arrays;

/** The rows of a {@link Panel} as times: one for each step, or for every few in a long gap. */
final class Lattice {
  /** The furthest that a row lies from its gap, in ticks, so that no offset overflows. */
  static final long REACH = 1L << 60;

  /** A gap has at most this many rows. */
  static final int MOST_CELLS = 512;

  /** The rows beside a gap, on its two sides together: this many, and some times its own. */
  private static final int ROWS = 640;

  private static final int LENGTHS = 10;
  private static final int MOST_ROWS = 2688;

  final long[] times;

  /** The series at those times. Each has been moved to the nearest reading. */
  final double[] readings;

  /** The row at which the gap starts, and the distance to its end. */
  final int start;

  final int cells;

  private final Gap gap;
  private final double stride;

  Lattice(Gap gap, Track track) {
    this.gap = gap;
    long skipped = (gap.steps() - 1) / MOST_CELLS + 1;
    cells = (int) ((gap.steps() - 1) / skipped + 1);
    stride = gap.spacing() * (double) skipped;
    int beside = Math.min(MOST_ROWS, ROWS + LENGTHS * cells) / (gap.isOpen() ? 1 : 2);
    long[] before = side(gap.start(), Numbers.earlier(gap.start(), REACH), beside);
    long[] after =
        gap.isOpen()
            ? new long[] {gap.end()}
            : side(gap.end(), Numbers.later(gap.end(), REACH), beside);
    Sampler sampler = new Sampler(gap.spacing());
    double[] earlier = sampler.snap(track.readings(), before);
    double[] later =
        gap.isOpen() ? new double[] {Double.NaN} : sampler.snap(track.readings(), after);
    int first = 0;
    while (first < earlier.length - 1 && Double.isNaN(earlier[first])) {
      first++;
    }
    int count = later.length;
    while (count > 1 && Double.isNaN(later[count - 1])) {
      count--;
    }
    start = before.length - first - 1;
    times = Arrays.copyOfRange(before, first, first + start + cells + count);
    readings = Arrays.copyOfRange(earlier, first, first + times.length);
    for (int cell = 1; cell < cells; cell++) {
      times[start + cell] = gap.start() + offset(gap, cell, cells);
      readings[start + cell] = Double.NaN;
    }
    System.arraycopy(after, 0, times, start + cells, count);
    System.arraycopy(later, 0, readings, start + cells, count);
  }

  /** Returns the distance of a cell from the start of a gap that has so many. */
  static long offset(Gap gap, int cell, int cells) {
    return Math.round((double) gap.length() * cell / cells);
  }

  /** Returns up to {@code most} strides from an end of the gap toward a limit, ascending. */
  private long[] side(long from, long limit, int most) {
    double room = Line.distance(Math.min(from, limit), Math.max(from, limit));
    long[] side = new long[(int) Math.min(most, room / stride) + 1];
    for (int i = 0; i < side.length; i++) {
      side[i] =
          limit < from
              ? Numbers.earlier(from, Math.round((side.length - 1 - i) * stride))
              : Numbers.later(from, Math.round(i * stride));
    }
    return side;
  }

  /** Returns whether the rows span enough periods to show a rhythm. */
  boolean holdsRhythm() {
    return Panel.holdsRhythm(times.length - cells, (double) gap.period() / stride);
  }

  Panel panel() {
    double[] places = new double[times.length];
    Arrays.setAll(places, i -> (double) (times[i] - gap.start()) / (double) gap.period());
    int end = gap.isOpen() ? times.length : start + cells;
    return new Panel(readings, start, end, places, (double) gap.period() / stride);
  }
}
