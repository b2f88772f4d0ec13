package io.infill.benchmark;

import io.infill.benchmark.data.SensorFile;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Group;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Labelled;
import io.infill.benchmark.plan.Schedule;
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
import java.util.stream.Stream;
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
      description =
          "fleet, plant, import or estimate, or single workloads such as ingest, linear or last. Default: all.")
  private List<String> workloads = new ArrayList<>();

  @Option(
      names = "--quick",
      description = "Shorter timings, and fewer states unless they are named.")
  private boolean quick;

  @Option(names = "--all", description = "Also the slowest systems and the rarer states.")
  private boolean all;

  @Option(names = "--json", paramLabel = "FILE", description = "Also writes the figures as JSON.")
  private @Nullable Path json;

  @Option(
      names = "--resume",
      description = "Keeps the figures in the JSON file, and measures only what it lacks.")
  private boolean resume;

  @Option(
      names = "--update",
      description = "Keeps the figures in the JSON file, but for those that are measured again.")
  private boolean update;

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
      description = "Such as settled, fragmented, fleet or fleet-wide. Default: all.")
  private List<State> states = new ArrayList<>();

  @Option(
      names = "--csv",
      paramLabel = "FOLDER",
      description = "Also measures size on a folder's CSV files of times and values.")
  private @Nullable Path csv;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description = "The size of the data, from 0.01 to 10. Below 1 the timings shrink too.")
  private double scale = 1;

  @Option(
      names = "--prof",
      paramLabel = "NAME[:OPTIONS]",
      description =
          "A JMH profiler for the plant, such as stack or jfr:dir=/tmp/profiles. May be repeated.")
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
      description =
          "Measures nothing, but puts the figures of a JSON file into docs/ and the README.")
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
      new Report(results).publish(home.resolveSibling("docs"), home.resolveSibling("README.md"));
      show(results);
      return 0;
    }
    checkOptions();
    Results none = new Results(List.of());
    Results earlier =
        json != null && (resume || update) && Files.exists(json) ? Results.read(json) : none;
    Run run = new Run(err, verbose || !profilers.isEmpty(), earlier, json);
    Path scratch = Files.createTempDirectory("infill-benchmark");
    Thread runner = Thread.currentThread();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> cleanUp(runner, scratch)));
    require(
        !jobs(scratch, none).isEmpty(),
        "None of these systems runs these workloads in these states");
    List<Job> jobs = jobs(scratch, resume ? earlier : none);
    Build.modulesOf(jobs, home);
    run.execute(jobs);
    show(run.results());
    run.failures().forEach(job -> err.println("error: " + job + " failed and has no figures"));
    return run.failures().isEmpty() ? 0 : 1;
  }

  /** Finds now what would otherwise spoil a run at its end. */
  private void checkOptions() throws IOException {
    require(scale >= MIN_SCALE && scale <= MAX_SCALE, "--scale must be from 0.01 to 10");
    require(json != null || !(resume || update), "--resume and --update need --json FILE");
    require(
        !(resume && update) && !(quick && all),
        "Give one of --resume and --update, and one of --quick and --all");
    List<String> known =
        Stream.<Labelled>concat(Arrays.stream(Group.values()), Arrays.stream(Workload.values()))
            .map(Labelled::label)
            .toList();
    workloads.forEach(
        name -> require(known.contains(name), "'" + name + "' is not one of " + known));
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

  private List<Job> jobs(Path scratch, Results done) {
    Job.Effort effort = new Job.Effort(quick, scale, profilers, jvmArgs);
    Optional<Path> csvFolder = Optional.ofNullable(csv).map(Path::toAbsolutePath);
    // What the user names runs however long it takes.
    Schedule.Depth depth =
        all || !states.isEmpty()
            ? Schedule.Depth.ALL
            : quick ? Schedule.Depth.QUICK : Schedule.Depth.FULL;
    List<Group> groups = named(Group.class);
    List<Workload> named = named(Workload.class);
    List<Job> jobs = new ArrayList<>();
    // A state's systems run back to back, so that what is compared is close in time.
    for (State state : chosen(states, State.values())) {
      if (!chosen(groups, Group.values()).contains(state.group())
          || (state == State.CSV && csv == null)) {
        continue;
      }
      for (Contender system : chosen(systems, Contender.values())) {
        List<Workload> work = new ArrayList<>(Schedule.workloads(system, state, depth));
        work.retainAll(chosen(named, Workload.values()));
        work.removeIf(workload -> done.has(workload, system, state));
        if (!work.isEmpty()) {
          Path own = scratch.resolve("job" + jobs.size());
          jobs.add(new Job(system, state, work, effort, csvFolder, home, own, 0));
        }
      }
    }
    return jobs;
  }

  private <T extends Labelled> List<T> named(Class<T> type) {
    return Arrays.stream(type.getEnumConstants())
        .filter(each -> workloads.contains(each.label()))
        .toList();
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
