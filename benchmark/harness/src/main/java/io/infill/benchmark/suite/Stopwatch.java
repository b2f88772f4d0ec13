package io.infill.benchmark.suite;

import java.util.ArrayList;
import java.util.List;

/**
 * Times work whose length may be anything from nanoseconds to many seconds, within a budget. JMH
 * would run a slow query once for each of its iterations, however long that takes.
 */
final class Stopwatch {
  /** Something to time, or to do between two timings. */
  interface Step {
    void run() throws Exception;
  }

  /** One measurement, with whatever comes before and after it. */
  interface Sampler {
    double sample() throws Exception;
  }

  private static final long GROUP_NANOS = 2_000_000;

  private final double factor;

  /** Stretches every budget by a factor. */
  Stopwatch(double factor) {
    this.factor = factor;
  }

  static double seconds(Step step) throws Exception {
    long start = System.nanoTime();
    step.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns the seconds of a call that is too short to time alone, and checks itself. */
  double ofShort(double warmUp, double budget, Step call) throws Exception {
    int[] calls = {1};
    return median(
        warmUp,
        budget,
        () -> {
          int count = calls[0];
          long start = System.nanoTime();
          for (int i = 0; i < count; i++) {
            call.run();
          }
          long nanos = System.nanoTime() - start;
          calls[0] = nanos < GROUP_NANOS ? count * 2 : count;
          return nanos / 1e9 / count;
        });
  }

  /** Returns the seconds of a call, whose answer is checked outside the time. */
  double of(double warmUp, double budget, Step call, Step check) throws Exception {
    return median(
        warmUp,
        budget,
        () -> {
          double seconds = seconds(call);
          check.run();
          return seconds;
        });
  }

  /**
   * Samples for some seconds to warm up, and then for some more, and returns the median of the
   * latter. If the first sample outlasts both, it is the result: the compiler had time enough.
   */
  double median(double warmUp, double budget, Sampler sampler) throws Exception {
    long start = System.nanoTime();
    double first = sampler.sample();
    // A trial run, whose budgets are short, must not end on a call that loaded the classes.
    if (isOver(start, (warmUp + budget) / Math.min(1, factor))) {
      return first;
    }
    while (!isOver(start, warmUp)) {
      sampler.sample();
    }
    List<Double> samples = new ArrayList<>();
    long warm = System.nanoTime();
    do {
      samples.add(sampler.sample());
    } while (!isOver(warm, budget));
    samples.sort(null);
    return (samples.get(samples.size() / 2) + samples.get((samples.size() - 1) / 2)) / 2;
  }

  /** Returns whether a budget of seconds has passed since a reading of the nanosecond clock. */
  boolean isOver(long start, double budget) {
    return System.nanoTime() - start >= budget * factor * 1e9;
  }
}
