package io.infill.benchmark.plan;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;

/**
 * The work of one JVM: one system in one state.
 *
 * @param home the {@code benchmark} folder, which holds the modules' class paths
 * @param scratch a folder of the job's own
 * @param port where a server answers, if this JVM is to be its client; else 0
 */
public record Job(
    Contender system,
    State state,
    List<Workload> workloads,
    Effort effort,
    Optional<Path> csvFolder,
    Path home,
    Path scratch,
    int port) {
  /**
   * How long and how closely to measure.
   *
   * @param scale a factor on the size of the data, and below 1 on all durations
   * @param profilers JMH profilers, each a name or {@code name:options}
   */
  public record Effort(boolean quick, double scale, List<String> profilers, List<String> jvmArgs) {
    /** Returns the factor on the time that a fleet's measurements may take. */
    public double patience() {
      return Math.max(0.1, Math.min(1, scale)) * (quick ? 0.6 : 1);
    }
  }

  /** Returns the job of the JVM that asks this one's server through a Session. */
  public Job client(Workload workload, int serverPort) {
    Path own = scratch.resolve(workload.label());
    return new Job(system, state, List.of(workload), effort, csvFolder, home, own, serverPort);
  }

  public boolean isClient() {
    return port != 0;
  }

  /** Returns the file to which the JVM adds a line for each figure. */
  public Path figures() {
    return scratch.resolve("figures");
  }

  void save(Path file) throws IOException {
    Properties saved = new Properties();
    saved.setProperty("system", system.name());
    saved.setProperty("state", state.name());
    saved.setProperty("workloads", lines(workloads.stream().map(Workload::name).toList()));
    saved.setProperty("quick", Boolean.toString(effort.quick()));
    saved.setProperty("scale", Double.toString(effort.scale()));
    saved.setProperty("profilers", lines(effort.profilers()));
    saved.setProperty("jvmArgs", lines(effort.jvmArgs()));
    csvFolder.ifPresent(folder -> saved.setProperty("csvFolder", folder.toString()));
    saved.setProperty("home", home.toString());
    saved.setProperty("scratch", scratch.toString());
    saved.setProperty("port", Integer.toString(port));
    try (OutputStream out = Files.newOutputStream(file)) {
      saved.store(out, null);
    }
  }

  static Job load(Path file) throws IOException {
    Properties saved = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      saved.load(in);
    }
    return new Job(
        Contender.valueOf(saved.getProperty("system", "")),
        State.valueOf(saved.getProperty("state", "")),
        saved.getProperty("workloads", "").lines().map(Workload::valueOf).toList(),
        new Effort(
            Boolean.parseBoolean(saved.getProperty("quick", "")),
            Double.parseDouble(saved.getProperty("scale", "")),
            saved.getProperty("profilers", "").lines().toList(),
            saved.getProperty("jvmArgs", "").lines().toList()),
        Optional.ofNullable(saved.getProperty("csvFolder")).map(Path::of),
        Path.of(saved.getProperty("home", "")),
        Path.of(saved.getProperty("scratch", "")),
        Integer.parseInt(saved.getProperty("port", "")));
  }

  private static String lines(List<String> items) {
    return String.join("\n", items);
  }
}
