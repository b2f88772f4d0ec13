package io.infill.benchmark.suite;

import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.State;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/**
 * Runs the suites of one job. They share its JVM, so that the data is loaded and the JIT warmed
 * once. Only under profilers does each get a JMH fork, as some profilers need one.
 */
final class Jmh {
  /** A time in microseconds, and the bytes that all threads allocated for each operation. */
  record Timing(double micros, double allocated) {}

  private static final int SHOTS = 3;

  private final Job job;
  private boolean first = true;

  Jmh(Job job) {
    this.job = job;
  }

  /** Returns the median of the iterations' mean times. */
  Timing average(String method) throws RunnerException {
    return timing(looped(method, Mode.AverageTime).forks(forks()), 50);
  }

  /** Returns the 99th percentile of single calls. Never forks: a writer may be at work here. */
  double p99(String method) throws RunnerException {
    return timing(looped(method, Mode.SampleTime).measurementIterations(20).forks(0), 99).micros();
  }

  /** Returns the median of a few calls. A peer, which takes many seconds, gets only one. */
  Timing shots(String method) throws RunnerException {
    boolean single = job.system().isPeer();
    ChainedOptionsBuilder options = options(method, Mode.SingleShotTime).forks(forks());
    return timing(options.warmupIterations(1).measurementIterations(single ? 1 : SHOTS), 50);
  }

  private ChainedOptionsBuilder looped(String method, Mode mode) {
    boolean quick = job.effort().quick();
    return options(method, mode)
        .threads(job.state().threads())
        .warmupIterations(2)
        .warmupTime(scaled(warmUpSeconds(method) / 2))
        .measurementIterations(quick ? 5 : 7)
        .measurementTime(scaled(0.2));
  }

  private double warmUpSeconds(String method) {
    // These run so much code that the compiler needs longer.
    boolean deep = method.equals("asof") || method.equals("windows") || job.state() == State.SQL;
    boolean cold = first || forks() > 0;
    first = false;
    if (job.isClient()) {
      return cold ? 8 : 2;
    }
    return switch (job.system()) {
      case IOTDB -> cold ? 25 : 5;
      case LIMIT -> 0.4;
      case DUCKDB -> 1;
      default -> deep ? 3.5 : 2;
    };
  }

  private TimeValue scaled(double seconds) {
    double millis = 1_000 * seconds * Math.min(1, job.effort().scale());
    return TimeValue.milliseconds(Math.max(10, Math.round(millis)));
  }

  private int forks() {
    return job.effort().profilers().isEmpty() ? 0 : 1;
  }

  private ChainedOptionsBuilder options(String method, Mode mode) {
    ChainedOptionsBuilder options =
        new OptionsBuilder()
            .include("Suite\\." + method + "$")
            .mode(mode)
            .timeUnit(TimeUnit.MICROSECONDS)
            .shouldFailOnError(true);
    for (String profiler : job.effort().profilers()) {
      String[] parts = profiler.split(":", 2);
      options.addProfiler(parts[0], parts.length > 1 ? parts[1] : "");
    }
    if (job.effort().profilers().stream().noneMatch(name -> name.matches("gc(:.*)?"))) {
      options.addProfiler(GCProfiler.class);
    }
    return options;
  }

  private static Timing timing(ChainedOptionsBuilder options, double percentile)
      throws RunnerException {
    RunResult result = new Runner(options.build()).runSingle();
    var allocated = result.getSecondaryResults().get("gc.alloc.rate.norm");
    return new Timing(
        result.getPrimaryResult().getStatistics().getPercentile(percentile),
        allocated == null ? Double.NaN : allocated.getStatistics().getPercentile(50));
  }
}
