package io.infill.fill.estimate;

import io.infill.engine.DataType;
import io.infill.fill.math.Numbers;
import io.infill.fill.ops.Known;
import java.util.List;

/** Reads series at given times, at a cost that is bounded however dense they are. */
final class Sampler {
  private static final int CHUNK = 1024;

  /** Where a chunk serves fewer times than this, a search for each is cheaper. */
  private static final int LEAST_SERVED = 48;

  private final Known held = new Known(List.of(DataType.INT64), false, false);
  private final long near;
  private final long bridge;

  /** Takes the usual distance of readings. One stands for the times within half of it. */
  Sampler(double spacing) {
    near = (long) (spacing / 2);
    bridge = (long) Math.ceil(2 * spacing);
  }

  /** Returns the values at ascending times: from the line between close readings, or NaN. */
  double[] at(Readings readings, long[] times) {
    return read(readings, times, false);
  }

  /** Moves each time to the nearest reading, if one is near, and returns those readings. */
  double[] snap(Readings readings, long[] times) {
    return read(readings, times, true);
  }

  private double[] read(Readings readings, long[] times, boolean snaps) {
    double[] values = new double[times.length];
    DataType type = readings.type();
    long last = Numbers.later(times[times.length - 1], bridge);
    boolean searches = false;
    for (int row = 0; row < times.length; ) {
      int first = row;
      long from = Numbers.earlier(times[row], bridge);
      held.size = 0;
      int end = times.length;
      if (searches) {
        readings.around(times[row], from, Numbers.later(times[row], bridge), held);
        end = row + 1;
      } else {
        readings.read(from, last, false, CHUNK, held);
      }
      long served = held.size < CHUNK ? Long.MAX_VALUE : held.times[CHUNK - 1];
      for (int next = 0; row < end && times[row] <= served; row++) {
        while (next < held.size && held.times[next] <= times[row]) {
          next++;
        }
        values[row] = value(type, times, row, next, snaps);
      }
      searches |= row - first < LEAST_SERVED;
    }
    return values;
  }

  private double value(DataType type, long[] times, int row, int next, boolean snaps) {
    long back = next > 0 ? distance(held.times[next - 1], times[row]) : Track.FAR;
    if (back == 0) {
      return number(type, next - 1);
    }
    long ahead = next < held.size ? distance(times[row], held.times[next]) : Track.FAR;
    if (!snaps && back + ahead < bridge) {
      double before = number(type, next - 1);
      return before + (number(type, next) - before) * (double) back / (double) (back + ahead);
    } else if (Math.min(back, ahead) > near) {
      return Double.NaN;
    }
    int nearest = back <= ahead ? next - 1 : next;
    if (snaps) {
      times[row] = held.times[nearest];
    }
    return number(type, nearest);
  }

  private static long distance(long from, long to) {
    return Numbers.atMost(to - from, Track.FAR) ? to - from : Track.FAR;
  }

  private double number(DataType type, int index) {
    double value = Numbers.toDouble(type, held.values[0][index]);
    return Double.isFinite(value) ? value : Double.NaN;
  }
}
