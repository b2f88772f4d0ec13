package io.infill.benchmark.suite;

import io.infill.benchmark.store.Reader.Sweep;
import java.util.Arrays;
import java.util.SplittableRandom;

/** A query over the whole of a random series, whose answer is checked outside the timing. */
final class Scan {
  private final SplittableRandom random = new SplittableRandom(1);
  private final long[] times;
  private final double[][] expected;
  private final double[] actual;
  private final Sweep query;
  private int series;

  Scan(int seriesCount, long[] times, Sweep arrays, Sweep query) throws Exception {
    this.times = times;
    this.query = query;
    actual = new double[times.length];
    expected = new double[seriesCount][times.length];
    for (int i = 0; i < seriesCount; i++) {
      arrays.previous(i, expected[i]);
    }
  }

  void run() throws Exception {
    query.previous(series, actual);
  }

  /** Checks the last answer, spoils it so that it cannot pass twice, and picks the next series. */
  void check(boolean exactly) {
    for (int i = 0; i < times.length; i++) {
      if (exactly) {
        Answers.same(expected[series][i], actual[i], series, times[i]);
      } else {
        Answers.near(expected[series][i], actual[i], series, times[i]);
      }
    }
    Arrays.fill(actual, Double.MAX_VALUE);
    series = random.nextInt(expected.length);
  }
}
