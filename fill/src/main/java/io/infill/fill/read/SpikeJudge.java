package io.infill.fill.read;

import io.infill.fill.vector.Vector;
import java.util.OptionalDouble;

/**
 * Compares a point with the median around it. NaN is no spike, and no neighbour either.
 *
 * <p>The learned size is four times the upper quartile of the changes nearby, without the two that
 * the point makes itself. In white noise that is 6.5 standard deviations.
 */
final class SpikeJudge implements PointJudge {
  private static final int SIDE = 3;
  private static final int NEARBY = 30;
  private static final int CHANGES_A_SIZE = 4;

  private final Surroundings near;
  private final OptionalDouble size;
  private final double[] window = new double[2 * SIDE + 1];

  SpikeJudge(PointSource source, OptionalDouble size) {
    this.size = size;
    near = new Surroundings(source, size.isPresent() ? SIDE : NEARBY);
  }

  @Override
  public boolean holds(long time) {
    int index = near.find(time);
    if (index < 0 || near.values().isNaN(index)) {
      return false;
    }
    double median = median(index);
    double distance = Math.abs(near.values().real(index) - median);
    return distance > size.orElse(0) && (size.isPresent() || standsOut(index, distance, median));
  }

  private double median(int index) {
    int count = 0;
    for (int i = Math.max(0, index - SIDE); i <= Math.min(near.size() - 1, index + SIDE); i++) {
      double value = near.values().real(i);
      if (!Double.isNaN(value)) {
        int place = count++;
        for (; place > 0 && window[place - 1] > value; place--) {
          window[place] = window[place - 1];
        }
        window[place] = value;
      }
    }
    return count % 2 == 1 ? window[count / 2] : window[count / 2 - 1] / 2 + window[count / 2] / 2;
  }

  /** Counting the changes that are small against the distance saves sorting them. */
  private boolean standsOut(int index, double distance, double median) {
    Vector values = near.values();
    int count = 0;
    int small = 0;
    int none = 0;
    double least = 0;
    for (int i = Math.max(0, index - NEARBY); i < Math.min(near.size() - 1, index + NEARBY); i++) {
      double change = Math.abs(values.real(i + 1) - values.real(i));
      if (i != index && i + 1 != index && Double.isFinite(change)) {
        count++;
        small += CHANGES_A_SIZE * change < distance ? 1 : 0;
        none += change == 0 ? 1 : 0;
        least = change > 0 && (least == 0 || change < least) ? change : least;
      }
    }
    int quartile = 3 * (count - 1) / 4;
    if (count == 0 || small <= quartile) {
      return false;
    }
    // A sensor that mostly rests shows its resolution by its least change, unless that is a spike
    // too.
    return none <= quartile || distance > Math.min(CHANGES_A_SIZE * least, Math.abs(median) / 2);
  }
}
