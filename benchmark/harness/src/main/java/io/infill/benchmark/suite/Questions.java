package io.infill.benchmark.suite;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import java.util.SplittableRandom;

/** Random series and milliseconds with their right answers, in a ring. */
final class Questions {
  /** Enough to touch all the data, so that no system is timed on a hot part of it. */
  static final int MANY = 1 << 20;

  private final int mask;
  private final int[] series;
  private final long[] times;
  private final double[] previous;
  private final double[] linear;

  /** Draws a number of questions that is a power of two. */
  Questions(Dataset data, int count) {
    mask = count - 1;
    series = new int[count];
    times = new long[count];
    previous = new double[count];
    linear = new double[count];
    PlainArrays arrays = new PlainArrays(data);
    SplittableRandom random = new SplittableRandom(count);
    for (int i = 0; i < count; i++) {
      series[i] = random.nextInt(data.series());
      times[i] = random.nextLong(data.start(), data.end());
      previous[i] = arrays.previous(series[i], times[i]);
      linear[i] = arrays.linear(series[i], times[i]);
    }
  }

  int series(int question) {
    return series[question & mask];
  }

  long time(int question) {
    return times[question & mask];
  }

  void askPrevious(Reader reader, int question) throws Exception {
    int i = question & mask;
    Answers.same(previous[i], reader.previous(series[i], times[i]), series[i], times[i]);
  }

  void askLinear(Reader reader, int question) throws Exception {
    int i = question & mask;
    Answers.near(linear[i], reader.linear(series[i], times[i]), series[i], times[i]);
  }
}
