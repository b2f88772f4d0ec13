package io.infill.benchmark.plan;

import java.io.File;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a job in a JVM of its own, with only that system's libraries on the class path. */
public final class Jvm {
  private static final String JOB_PROPERTY = "infill.benchmark.job";
  private static final String MAIN = "io.infill.benchmark.suite.Trial";

  private Jvm() {}

  /** Returns the job that this JVM was started for. A JMH fork inherits it. */
  public static Job currentJob() throws IOException {
    return Job.load(Path.of(System.getProperty(JOB_PROPERTY, "")));
  }

  /** Runs a job to its end, and returns whether it succeeded. */
  public static boolean run(Job job, Redirect output) throws IOException, InterruptedException {
    Files.createDirectories(job.scratch());
    Path saved = job.scratch().resolve("job.properties");
    job.save(saved);
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home", ""), "bin", "java").toString());
    command.addAll(options(job));
    command.addAll(List.of("-D" + JOB_PROPERTY + "=" + saved, "-cp", classPath(job), MAIN));
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output).start();
    return process.waitFor() == 0;
  }

  /** Returns what a job has measured, also if it then failed. */
  public static List<Figure> figures(Job job) throws IOException {
    return Files.exists(job.figures())
        ? Files.readAllLines(job.figures()).stream().map(Figure::parse).toList()
        : List.of();
  }

  private static List<String> options(Job job) {
    long megabytes = heapMegabytes(job);
    List<String> options = new ArrayList<>();
    options.addAll(List.of("-Xms" + megabytes + "m", "-Xmx" + megabytes + "m"));
    options.add("-XX:+AlwaysPreTouch");
    // A fleet's rows lie outside the heap.
    options.add("-XX:MaxDirectMemorySize=8g");
    options.add("-Djava.io.tmpdir=" + job.scratch());
    // Every answer is compared with the right one, so no blackhole is needed.
    options.add("-Djmh.blackhole.autoDetect=false");
    options.add("-Djmh.shutdownTimeout=0");
    if (job.system() == Contender.IOTDB) {
      for (String name : List.of("lang", "util", "util.concurrent", "nio")) {
        options.add("--add-opens=java.base/java." + name + "=ALL-UNNAMED");
      }
      options.add("--add-opens=java.base/sun.nio.ch=ALL-UNNAMED");
    }
    options.addAll(job.effort().jvmArgs());
    return options;
  }

  /** No larger than the system can use, since touching a gigabyte may take seconds. */
  private static long heapMegabytes(Job job) {
    if (job.state().group() != Group.PLANT) {
      return job.isClient() || job.state().group() != Group.FLEET
          ? 512
          : Math.round(fleetMegabytes(job) * Math.max(0.5, job.effort().scale()));
    }
    double plants = job.effort().scale() * (job.state() == State.TENFOLD_POINTS ? 10 : 1);
    long standard =
        switch (job.system()) {
          case IOTDB -> 3_072;
          case INFILL -> 1_536;
          default -> 1_024;
        };
    if (job.isClient() || job.state() == State.CSV || plants < 0.5) {
      return 1_024;
    }
    // A plant's arrays take 200 MB, and so do its batches, which ingest makes beforehand.
    int copies = job.workloads().contains(Workload.INGEST) || job.state().hasWriter() ? 2 : 1;
    return standard + Math.round(200 * copies * Math.max(0, plants - 1));
  }

  private static long fleetMegabytes(Job job) {
    boolean large = job.state() == State.FLEET_WIDE || job.state() == State.FLEET_LONG;
    return switch (job.system()) {
      case IOTDB -> large ? 8_192 : 4_096;
      case INFILL, LIMIT -> 1_024;
      default -> 512;
    };
  }

  private static String classPath(Job job) throws IOException {
    Path module =
        job.home()
            .resolve(
                job.isClient() ? job.workloads().get(0).clientModule() : job.system().module());
    String libraries = Files.readString(module.resolve("target/classpath")).strip();
    return module.resolve("target/classes") + File.pathSeparator + libraries;
  }
}
