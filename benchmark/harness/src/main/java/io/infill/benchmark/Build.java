package io.infill.benchmark;

import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Group;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Workload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Builds the modules that some jobs need and no others, so an unused peer is never fetched. */
final class Build {
  private Build() {}

  static void modulesOf(List<Job> jobs, Path home) throws IOException, InterruptedException {
    Set<String> modules = new TreeSet<>();
    for (Job job : jobs) {
      modules.add(job.system().module());
      if (job.system() == Contender.INFILL && job.state().group() == Group.IMPORT) {
        modules.add("launcher");
      }
      job.workloads().stream()
          .filter(Workload::isRemote)
          .forEach(each -> modules.add(each.clientModule()));
    }
    if (modules.isEmpty()) {
      return;
    }
    List<String> command = new ArrayList<>(List.of(home.resolve("build").toString()));
    command.addAll(modules);
    if (new ProcessBuilder(command).inheritIO().start().waitFor() != 0) {
      throw new IOException("The build failed");
    }
  }
}
