package io.infill.benchmark;

import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Jvm;
import io.infill.benchmark.report.Results;
import io.infill.benchmark.store.Folders;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs jobs one after another. One that fails is reported, and the rest still run. */
final class Run {
  private static final int SHOWN_LINES = 15;

  private final PrintWriter progress;
  private final boolean verbose;
  private final @Nullable Path json;
  private Results results;
  private final List<String> failures = new ArrayList<>();

  /** Adds to earlier results, and saves them after each job if a file is given. */
  Run(PrintWriter progress, boolean verbose, Results earlier, @Nullable Path json) {
    this.json = json;
    results = earlier;
    this.progress = progress;
    this.verbose = verbose;
  }

  void execute(List<Job> jobs) throws IOException, InterruptedException {
    for (int i = 0; i < jobs.size(); i++) {
      Job job = jobs.get(i);
      progress.printf("[%s/%s] %s: ", i + 1, jobs.size(), name(job)).flush();
      execute(job);
    }
  }

  private void execute(Job job) throws IOException, InterruptedException {
    Path logs = Files.createDirectories(job.home().resolve("target/logs"));
    Path log = logs.resolve(job.system().label() + "-" + job.state().label() + ".log");
    long start = System.nanoTime();
    boolean succeeded = Jvm.run(job, verbose ? Redirect.INHERIT : Redirect.to(log.toFile()));
    long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
    progress.println(succeeded ? seconds + " s" : "FAILED");
    if (succeeded) {
      results = results.with(Jvm.figures(job));
      if (json != null) {
        results.write(json);
      }
    } else {
      // A system that gave one wrong answer keeps none of its figures.
      failures.add(name(job));
      if (!verbose) {
        showCauses(log);
      }
    }
    Folders.delete(job.scratch());
  }

  Results results() {
    return results;
  }

  List<String> failures() {
    return failures;
  }

  private void showCauses(Path log) throws IOException {
    new String(Files.readAllBytes(log), StandardCharsets.UTF_8)
        .lines()
        .filter(line -> line.contains("Exception") || line.contains("Error:"))
        .map(String::strip)
        .distinct()
        .limit(SHOWN_LINES)
        .forEach(line -> progress.println("  " + line));
    progress.println("  The whole output is in " + log);
  }

  private static String name(Job job) {
    return job.system().label() + " " + job.state().label();
  }
}
