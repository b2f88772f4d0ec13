package io.infill.benchmark.suite;

import io.infill.benchmark.data.Year;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.Workload;
import io.infill.benchmark.store.Estimator;
import io.infill.benchmark.store.Lines;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Times estimates. No array knows their right values, so they must keep every reading, be closer to
 * the truth than a line, and not depend on the query.
 */
record EstimateTrial(Job job) {
  void run() throws Exception {
    Year year = new Year(job.effort().scale());
    Estimator estimator =
        Drivers.of(job.system(), "Estimator", Estimator.class)
            .getConstructor(Year.class, Path.class)
            .newInstance(year, job.scratch().resolve("store"));
    Stopwatch watch = new Stopwatch(job.effort().patience());
    Recorder figures = new Recorder(job);
    double[] values = new double[year.minutes()];
    double seconds = watch.of(1, 2, () -> estimator.all(values), () -> check(year, values));
    if (job.workloads().contains(Workload.ESTIMATE_YEAR)) {
      figures.add(Metric.ESTIMATE_YEAR, seconds);
      figures.add(Metric.ESTIMATE_ERROR, error(year, values) / lineError(year));
    }
    if (job.workloads().contains(Workload.ESTIMATE_GAP)) {
      int[] missed = year.missed();
      SplittableRandom random = new SplittableRandom(1);
      Stopwatch.Sampler oneGap =
          () -> {
            int minute = missed[random.nextInt(missed.length)];
            return Stopwatch.seconds(
                () -> Answers.same(values[minute], estimator.at(minute), 0, year.time(minute)));
          };
      figures.add(Metric.ESTIMATE_GAP, 1e3 * watch.median(1, 1, oneGap));
    }
  }

  private static void check(Year year, double[] values) {
    for (int minute = 0; minute < values.length; minute++) {
      if (!Double.isNaN(year.measured(0)[minute])) {
        Answers.same(year.truth(minute), values[minute], 0, year.time(minute));
      }
    }
    if (!(error(year, values) < lineError(year))) {
      throw new IllegalStateException("Wrong answer: the estimates are no closer than a line");
    }
  }

  private static double lineError(Year year) {
    double[] line = year.measured(0).clone();
    Lines.bridge(line);
    return error(year, line);
  }

  private static double error(Year year, double[] values) {
    return Arrays.stream(year.missed())
        .mapToDouble(minute -> Math.abs(values[minute] - year.truth(minute)))
        .sum();
  }
}
