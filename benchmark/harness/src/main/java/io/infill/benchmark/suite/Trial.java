package io.infill.benchmark.suite;

import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Jvm;

/** The JVM of one system and state: runs the job's workloads and writes down the figures. */
public final class Trial {
  private Trial() {}

  /** Halts rather than returns: the peers leave threads and slow shutdown hooks behind. */
  public static void main(String[] args) {
    ProcessHandle.current().parent().ifPresent(Trial::endWith);
    int status = 1;
    try {
      run(Jvm.currentJob());
      status = 0;
    } catch (Exception | Error e) {
      e.printStackTrace(System.out);
    } finally {
      Runtime.getRuntime().halt(status);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Halting has no result to wait for.
  private static void endWith(ProcessHandle parent) {
    parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1));
  }

  private static void run(Job job) throws Exception {
    switch (job.state().group()) {
      case PLANT -> new PlantTrial(job).run();
      case IMPORT -> new ImportTrial(job).run();
      case ESTIMATE -> new EstimateTrial(job).run();
      case FLEET -> new FleetTrial(job).run();
    }
  }
}
