package io.infill.benchmark.suite;

import io.infill.benchmark.data.Dataset;
import io.infill.benchmark.store.Judge;
import io.infill.benchmark.store.PlainArrays;
import io.infill.benchmark.store.Reader;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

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
    this(
        new PlainArrays(data),
        IntStream.range(0, data.series()).toArray(),
        data.start(),
        data.end(),
        count);
  }

  /** Draws them about some series, at times in [start, end). */
  Questions(Judge arrays, int[] among, long start, long end, int count) {
    mask = count - 1;
    series = new int[count];
    times = new long[count];
    previous = new double[count];
    linear = new double[count];
    SplittableRandom random = new SplittableRandom(count);
    for (int i = 0; i < count; i++) {
      series[i] = among[random.nextInt(among.length)];
      times[i] = random.nextLong(start, end);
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
