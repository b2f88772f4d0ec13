package io.infill.benchmark;

import io.infill.benchmark.data.SensorFile;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Labelled;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.plan.Workload;
import io.infill.benchmark.report.Chart;
import io.infill.benchmark.report.Report;
import io.infill.benchmark.report.Results;
import io.infill.benchmark.store.Folders;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.TypeConversionException;

/** The command behind {@code benchmark/run}. */
@Command(
    name = "benchmark/run",
    sortOptions = false,
    description = "Measures Infill beside its peers. docs/benchmarks.md has the method.")
public final class BenchmarkCommand implements Callable<Integer> {
  private static final double MIN_SCALE = 0.01;
  private static final double MAX_SCALE = 10;

  @Parameters(
      paramLabel = "WORKLOAD",
      description = "previous, linear, asof, windows, ingest, size, rpc, files, p99. Default: all.")
  private List<String> workloads = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "Shorter timings, and fewer states unless they are named.")
  private boolean quick;

  @Option(names = "--json", paramLabel = "FILE", description = "Also writes the figures as JSON.")
  private @Nullable Path json;

  @Option(names = "--chart", paramLabel = "FILE", description = "Also writes the chart as SVG.")
  private @Nullable Path chart;

  @Option(
      names = "--systems",
      split = ",",
      paramLabel = "NAME",
      description = "infill, limit, iotdb, questdb, duckdb, rocksdb. Default: all.")
  private List<Contender> systems = new ArrayList<>();

  @Option(
      names = "--states",
      split = ",",
      paramLabel = "NAME",
      description =
          "settled, fragmented, jittered, jittered-fragmented, tenfold-files, tenfold-points,"
              + " small-cache, cold, cold-fragmented, busy, saturated, two-threads, sql, csv."
              + " Default: all.")
  private List<State> states = new ArrayList<>();

  @Option(
      names = "--csv",
      paramLabel = "FOLDER",
      description = "Also measures size on a folder's CSV files of times and values.")
  private @Nullable Path csv;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "The plant's length, from 0.01 to 10. Below 1 the timings shrink too.")
  private double scale = 1;

  @Option(
      names = "--prof",
      paramLabel = "NAME[:OPTIONS]",
      description = "A JMH profiler, such as stack or jfr:dir=/tmp/profiles. May be repeated.")
  private List<String> profilers = new ArrayList<>();

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      description = "An option for the measured JVMs, as --jvm=-Xmx8g. May be repeated.")
  private List<String> jvmArgs = new ArrayList<>();

  @Option(names = "--verbose", description = "Shows JMH's own output.")
  private boolean verbose;

  @Option(
      names = "--publish",
      paramLabel = "FILE",
      description = "Measures nothing, but puts the figures of a JSON file into docs/.")
  private @Nullable Path publish;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this help.")
  @SuppressWarnings("UnusedVariable") // picocli reads it.
  private boolean help;

  private final Path home;
  private final PrintWriter out;
  private final PrintWriter err;

  private BenchmarkCommand(Path home, PrintWriter out, PrintWriter err) {
    this.home = home;
    this.out = out;
    this.err = err;
  }

  public static void main(String[] args) {
    System.exit(
        execute(
            Path.of(System.getProperty("infill.benchmark.home", "benchmark")).toAbsolutePath(),
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            args));
  }

  static int execute(Path home, PrintWriter out, PrintWriter err, String... args) {
    return new CommandLine(new BenchmarkCommand(home, out, err))
        .registerConverter(Contender.class, text -> convert(Contender.class, text))
        .registerConverter(State.class, text -> convert(State.class, text))
        .setOut(out)
        .setErr(err)
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> {
              boolean misuse = failure instanceof IllegalArgumentException;
              err.println("error: " + (misuse ? failure.getMessage() : failure));
              return misuse ? 2 : 1;
            })
        .execute(args);
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (publish != null) {
      Results results = Results.read(publish);
      new Report(results).publish(home.resolveSibling("docs"));
      show(results);
      return 0;
    }
    checkOptions();
    Run run = new Run(err, verbose || !profilers.isEmpty());
    Path scratch = Files.createTempDirectory("infill-benchmark");
    Thread runner = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(runner, scratch)));
    List<Job> jobs = jobs(scratch);
    require(!jobs.isEmpty(), "None of these systems runs these workloads in these states");
    Build.modulesOf(jobs, home);
    run.execute(jobs);
    show(run.results());
    run.failures().forEach(job -> err.println("error: " + job + " failed and has no figures"));
    return run.failures().isEmpty() ? 0 : 1;
  }

  /** Finds now what would otherwise spoil a run at its end. */
  private void checkOptions() throws IOException {
    require(scale >= MIN_SCALE && scale <= MAX_SCALE, "--scale must be from 0.01 to 10");
    require(csv != null || !states.contains(State.CSV), "The state csv needs --csv FOLDER");
    if (csv != null) {
      require(
          Files.isDirectory(csv) && !SensorFile.list(csv).isEmpty(), csv + " holds no CSV file");
      for (Path file : SensorFile.list(csv)) {
        SensorFile.read(file);
      }
    }
    for (Path file : Arrays.asList(json, chart)) {
      if (file != null) {
        boolean inFolder = Files.isDirectory(file.toAbsolutePath().resolveSibling("."));
        require(
            inFolder && !Files.isDirectory(file), file + " is not a file in an existing folder");
      }
    }
  }

  /** A state's systems run back to back, so that what is compared is close in time. */
  private List<Job> jobs(Path scratch) {
    Job.Effort effort = new Job.Effort(quick, scale, profilers, jvmArgs);
    Optional<Path> csvFolder = Optional.ofNullable(csv).map(Path::toAbsolutePath);
    // A quick run drops states only where the user has named none.
    boolean fewerStates = quick && states.isEmpty();
    List<Workload> named =
        workloads.stream().map(name -> Labelled.parse(Workload.class, name)).toList();
    List<Job> jobs = new ArrayList<>();
    for (State state : chosen(states, State.values())) {
      for (Contender system : chosen(systems, Contender.values())) {
        List<Workload> work = new ArrayList<>(system.workloads(state));
        work.retainAll(chosen(named, Workload.values()));
        boolean skipped =
            (fewerStates && !system.isQuick(state)) || (state == State.CSV && csv == null);
        if (!work.isEmpty() && !skipped) {
          Path own = scratch.resolve("job" + jobs.size());
          jobs.add(new Job(system, state, work, effort, csvFolder, home, own, 0));
        }
      }
    }
    return jobs;
  }

  private void show(Results results) throws IOException {
    out.print("\n" + new Report(results).tables());
    out.flush();
    if (json != null) {
      results.write(json);
    }
    if (chart != null) {
      Files.writeString(chart, new Chart(results).svg());
    }
  }

  /** Also runs after Ctrl-C, when a job's JVM may still be writing. */
  private void cleanUp(Thread runner, Path scratch) {
    runner.interrupt();
    for (ProcessHandle child : ProcessHandle.current().children().toList()) {
      child.destroyForcibly();
      child.onExit().join();
    }
    try {
      Folders.delete(scratch);
    } catch (IOException e) {
      err.println("warning: could not remove " + scratch + ": " + e);
    }
  }

  private static <T> List<T> chosen(List<T> named, T[] all) {
    return Arrays.stream(all).filter(item -> named.isEmpty() || named.contains(item)).toList();
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  private static <T extends Labelled> T convert(Class<T> type, String text) {
    try {
      return Labelled.parse(type, text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }
}
