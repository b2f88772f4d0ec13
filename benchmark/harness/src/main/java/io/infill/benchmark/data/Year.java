package io.infill.benchmark.data;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A device that reads four sensors each minute. They follow the day and share their weather, and
 * the first misses a tenth of its readings, in gaps of 1 to 19 minutes.
 */
public final class Year {
  public static final int SENSORS = 4;

  private static final int MINUTES = 525_600;
  private static final int MINUTES_PER_DAY = 1_440;
  private static final int LONGEST_GAP = 19;
  private static final int MEAN_STRETCH = 90;

  private final double[][] truth;
  private final double[] measured;

  /** Makes a year times a factor. */
  public Year(double factor) {
    int minutes = (int) (MINUTES * factor);
    SplittableRandom random = new SplittableRandom(1);
    truth = new double[SENSORS][minutes];
    double weather = 0;
    for (int minute = 0; minute < minutes; minute++) {
      weather = 0.999 * weather + 0.05 * random.nextGaussian();
      for (int sensor = 0; sensor < SENSORS; sensor++) {
        double day = Math.sin(2 * Math.PI * minute / MINUTES_PER_DAY + sensor);
        double value = 20 + 5 * day + weather + 0.02 * random.nextGaussian();
        truth[sensor][minute] = Math.round(value * 100) / 100.0;
      }
    }
    measured = truth[0].clone();
    for (int minute = MEAN_STRETCH; minute + LONGEST_GAP < minutes; ) {
      int end = minute + random.nextInt(1, LONGEST_GAP + 1);
      Arrays.fill(measured, minute, end, Double.NaN);
      minute = end + random.nextInt(1, 2 * MEAN_STRETCH);
    }
  }

  public int minutes() {
    return measured.length;
  }

  public long time(int minute) {
    return Plant.START + minute * 60_000L;
  }

  /** Returns what a sensor has measured, with NaN in the gaps; nobody may change it. */
  public double[] measured(int sensor) {
    return sensor == 0 ? measured : truth[sensor];
  }

  /** Returns what the first sensor would have measured. */
  public double truth(int minute) {
    return truth[0][minute];
  }

  /** Returns the minutes that the first sensor has missed. */
  public int[] missed() {
    return IntStream.range(0, minutes()).filter(minute -> Double.isNaN(measured[minute])).toArray();
  }
}
