package io.infill.benchmark.suite;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Jvm;
import io.infill.benchmark.plan.Metric;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;

/** Writes down the figures of a job, for the JVM that started it. */
record Recorder(Job job) {
  void add(Metric metric, double value) throws IOException {
    add(new Figure(metric, job.system(), job.state().label(), value));
  }

  /** Adds what the same work costs with no database. */
  void addLimit(Metric metric, double value) throws IOException {
    add(new Figure(metric, Contender.LIMIT, job.state().label(), value));
  }

  void add(Figure figure) throws IOException {
    System.out.println(LocalTime.now(ZoneOffset.UTC).withNano(0) + " " + figure.toLine());
    Files.write(
        job.figures(),
        List.of(figure.toLine()),
        StandardOpenOption.CREATE,
        StandardOpenOption.APPEND);
  }

  /** Runs the job of a client, and adds its figures. */
  void addFrom(Job client) throws IOException, InterruptedException {
    if (!Jvm.run(client, Redirect.INHERIT)) {
      throw new IllegalStateException("The client failed");
    }
    for (Figure figure : Jvm.figures(client)) {
      add(figure);
    }
  }
}
