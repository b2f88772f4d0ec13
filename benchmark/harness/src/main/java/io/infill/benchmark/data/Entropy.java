package io.infill.benchmark.data;

import java.util.Arrays;

/** The least room in which a coder of single steps could keep the plant's two-decimal values. */
public final class Entropy {
  private static final int MAX_HUNDREDTHS = 5;

  private Entropy() {}

  /** Returns the entropy of the steps between adjacent slots. Times and outages count as free. */
  public static double bytesPerPoint(Dataset plant) {
    long[] counts = new long[2 * MAX_HUNDREDTHS + 1];
    for (int series = 0; series < plant.series(); series++) {
      long[] times = plant.times(series);
      double[] values = plant.values(series);
      for (int i = 1; i < times.length; i++) {
        if (times[i] - times[i - 1] == Plant.SLOT) {
          counts[(int) Math.round((values[i] - values[i - 1]) * 100) + MAX_HUNDREDTHS]++;
        }
      }
    }
    double steps = (double) Arrays.stream(counts).sum();
    return Arrays.stream(counts)
        .filter(count -> count > 0)
        .mapToDouble(count -> count / steps)
        .map(share -> -share * Math.log(share) / Math.log(256))
        .sum();
  }
}
