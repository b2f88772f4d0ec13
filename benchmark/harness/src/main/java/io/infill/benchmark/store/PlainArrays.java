package io.infill.benchmark.store;

import io.infill.benchmark.data.Dataset;
import java.util.Arrays;

/** Answers from uncompressed arrays: the judge of every answer, and the system "limit". */
public final class PlainArrays implements Judge {
  private final long[][] timesOf;
  private final double[][] valuesOf;

  public PlainArrays(Dataset data) {
    timesOf = new long[data.series()][];
    valuesOf = new double[data.series()][];
    Arrays.setAll(timesOf, data::times);
    Arrays.setAll(valuesOf, data::values);
  }

  PlainArrays(long[][] timesOf, double[][] valuesOf) {
    this.timesOf = timesOf;
    this.valuesOf = valuesOf;
  }

  @Override
  public double previous(int series, long time) {
    int before = floor(timesOf[series], time);
    return before < 0 ? Double.NaN : valuesOf[series][before];
  }

  @Override
  public double linear(int series, long time) {
    long[] times = timesOf[series];
    double[] values = valuesOf[series];
    int before = floor(times, time);
    if (before >= 0 && times[before] == time) {
      return values[before];
    }
    int after = before + 1;
    return before < 0 || after == times.length
        ? Double.NaN
        : Lines.at(time, times[before], values[before], times[after], values[after]);
  }

  @Override
  public Sweep asOf(long[] instants) {
    return (series, answers) -> {
      long[] times = timesOf[series];
      double[] values = valuesOf[series];
      int after = 0;
      for (int i = 0; i < instants.length; i++) {
        while (after < times.length && times[after] <= instants[i]) {
          after++;
        }
        answers[i] = after == 0 ? Double.NaN : values[after - 1];
      }
    };
  }

  @Override
  public void windows(int series, long start, double[] averages) {
    long[] times = timesOf[series];
    double[] values = valuesOf[series];
    int row = floor(times, start - 1) + 1;
    for (int window = 0; window < averages.length; window++) {
      long end = start + (window + 1L) * MINUTE;
      int first = row;
      double sum = 0;
      while (row < times.length && times[row] < end) {
        sum += values[row++];
      }
      averages[window] = row == first ? Double.NaN : sum / (row - first);
    }
    Lines.bridge(averages);
  }

  private static int floor(long[] times, long time) {
    int found = Arrays.binarySearch(times, time);
    return found >= 0 ? found : -found - 2;
  }
}
