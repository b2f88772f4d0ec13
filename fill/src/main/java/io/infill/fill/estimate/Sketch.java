package io.infill.fill.estimate;

import io.infill.fill.estimate.panel.Columns;
import io.infill.fill.math.Numbers;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Many series at the same few times, to find among thousands those that may track one. It is read
 * once for a whole fleet, and a search of it takes no reading. Immutable.
 */
public final class Sketch {
  private static final int CELL_BITS = 7;
  private static final int CELLS = 1 << CELL_BITS;

  /** A series with fewer values here says nothing. */
  private static final int LEAST_KNOWN = 8;

  /**
   * The times of a sketch. They lie on a grid of their own, so that the gaps of many devices share
   * them, and no query's range moves them.
   *
   * @param bits the cells are 2^bits ticks apart
   */
  public record Epoch(long number, int bits) {
    /** Returns the first time that a sketch reads. */
    public long from() {
      return Numbers.earlier(time(0), 2L << bits);
    }

    /** Returns the last. */
    public long to() {
      return Numbers.later(time(CELLS - 1), 2L << bits);
    }

    private long time(int cell) {
      return ((number << CELL_BITS) + cell) << bits;
    }

    private double[] read(Readings readings) {
      long[] times = new long[CELLS];
      Arrays.setAll(times, this::time);
      return new Sampler((double) (1L << bits)).at(readings, times);
    }
  }

  private final Epoch epoch;

  /** By cell and then by series, so that a search is a few long loops. Each series has length 1. */
  private final float[][] cells;

  /** The length of each series' changes from cell to cell. */
  private final float[] changes;

  public Sketch(Epoch epoch, int size, IntFunction<Readings> members) {
    this.epoch = epoch;
    cells = new float[CELLS][size];
    changes = new float[size];
    for (int member = 0; member < size; member++) {
      Readings readings = members.apply(member);
      double[] shape = shape(epoch.read(readings));
      readings.release();
      double squares = 0;
      for (int cell = 0; cell < CELLS; cell++) {
        cells[cell][member] = (float) shape[cell];
        double change = shape[cell] - shape[Math.max(0, cell - 1)];
        squares += change * change;
      }
      changes[member] = (float) Math.sqrt(squares);
    }
  }

  /** Returns the heap that a sketch of so many series takes. */
  public static long bytes(int size) {
    return (CELLS + 1L) * (16 + (long) Float.BYTES * size);
  }

  /**
   * Returns an epoch at a gap in which a series has most of its values, or null if it has too few.
   * One that spans a period is preferred, so that a dense fleet needs few sketches for a day.
   */
  public static @Nullable Epoch epoch(Gap gap, Readings own) {
    int finest = bits(gap.spacing());
    Epoch best = null;
    long most = LEAST_KNOWN - 1;
    for (int bits = Math.max(finest, bits((double) gap.period() / CELLS));
        ;
        bits = Math.max(finest, bits - 3)) {
      int shift = bits + CELL_BITS;
      long[] numbers = {gap.start() >> shift, (gap.start() >> shift) - 1, (gap.end() >> shift) + 1};
      for (long number : numbers) {
        Epoch epoch = new Epoch(number, bits);
        boolean exists = number << shift >> shift == number;
        long known = exists ? known(epoch.read(own)) : 0;
        if (known >= CELLS * 3 / 4) {
          return epoch;
        } else if (known > most) {
          best = epoch;
          most = known;
        }
      }
      if (bits == finest) {
        return best;
      }
    }
  }

  private static int bits(double ticks) {
    return Long.SIZE - Long.numberOfLeadingZeros(Math.max(1, (long) ticks) - 1);
  }

  private static long known(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
  }

  /** Draws lines across the holes, and returns the values with mean 0 and length 1; or zeros. */
  private static double[] shape(double[] values) {
    Columns.dropGlitches(values);
    if (known(values) < LEAST_KNOWN) {
      return new double[CELLS];
    }
    for (int cell = 0, last = -1; cell <= CELLS; cell++) {
      if (cell == CELLS || !Double.isNaN(values[cell])) {
        double left = values[last < 0 ? cell : last];
        double right = values[cell == CELLS ? last : cell];
        for (int hole = last + 1; hole < cell; hole++) {
          values[hole] = left + (right - left) * (hole - last) / (cell - last);
        }
        last = cell;
      }
    }
    double mean = Arrays.stream(values).sum() / CELLS;
    double length = Math.sqrt(Arrays.stream(values).map(v -> (v - mean) * (v - mean)).sum());
    boolean varies = length > 0 && Double.isFinite(length);
    Arrays.setAll(values, cell -> varies ? (values[cell] - mean) / length : 0);
    return values;
  }

  /** Returns the members most like a series: by turns in their changes and in their levels. */
  public int[] likest(Readings own, int most) {
    double[] shape = shape(epoch.read(own));
    float[] ofLevels = new float[changes.length];
    float[] ofChanges = new float[changes.length];
    for (int cell = 0; cell < CELLS; cell++) {
      float level = (float) shape[cell];
      // A sum of products of changes is also a weighted sum of the members' levels.
      float bend =
          (float)
              (2 * shape[cell]
                  - shape[Math.max(0, cell - 1)]
                  - shape[Math.min(CELLS - 1, cell + 1)]);
      addTo(ofLevels, level, cells[cell]);
      addTo(ofChanges, bend, cells[cell]);
    }
    for (int member = 0; member < changes.length; member++) {
      ofLevels[member] = Math.abs(ofLevels[member]);
      ofChanges[member] = changes[member] > 0 ? Math.abs(ofChanges[member]) / changes[member] : 0;
    }
    int[] byLevels = best(ofLevels, most);
    int[] byChanges = best(ofChanges, most);
    Set<Integer> both = new LinkedHashSet<>();
    for (int i = 0; i < byLevels.length; i++) {
      both.add(byChanges[i]);
      both.add(byLevels[i]);
    }
    return both.stream().limit(most).mapToInt(Integer::intValue).toArray();
  }

  private static void addTo(float[] sums, float factor, float[] values) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  private static int[] best(float[] scores, int most) {
    PriorityQueue<Integer> kept =
        new PriorityQueue<>((a, b) -> Float.compare(scores[a], scores[b]));
    float least = -1;
    for (int member = 0; member < scores.length; member++) {
      if (scores[member] > least) {
        kept.add(member);
        if (kept.size() > most) {
          least = scores[kept.remove()];
        }
      }
    }
    int[] best = new int[kept.size()];
    for (int i = best.length - 1; i >= 0; i--) {
      best[i] = kept.remove();
    }
    return best;
  }
}
