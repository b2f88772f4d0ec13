package io.infill.benchmark.suite;

import io.infill.benchmark.data.Entropy;
import io.infill.benchmark.data.SensorFile;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Figure;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.plan.Workload;
import io.infill.benchmark.store.Inspectable;
import io.infill.benchmark.store.Method;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.suite.Jmh.Timing;
import java.io.IOException;
import java.nio.file.Path;

/** Runs the workloads of one system on the plant. */
final class PlantTrial {
  private static final int COUNTED_FILLS = 10_000;
  private static final int COUNTED_OPENINGS = 20;
  private static final double BUSY_POINTS_PER_SECOND = 1e6;

  private final Job job;
  private final Jmh jmh;
  private final Recorder figures;

  PlantTrial(Job job) {
    figures = new Recorder(job);
    this.job = job;
    this.jmh = new Jmh(job);
  }

  void run() throws Exception {
    if (job.state() == State.CSV) {
      sizeOfFiles(job.csvFolder().orElseThrow());
      return;
    }
    Stage stage = Stage.ofThisJvm();
    for (Workload workload : job.workloads()) {
      switch (workload) {
        case INGEST -> ingest(stage);
        case SIZE -> figures.add(Metric.SIZE, size(smallest(stage)));
        case PREVIOUS -> timed("previous", Metric.PREVIOUS, Metric.PREVIOUS_ALLOC, 1);
        case LINEAR -> linear(stage);
        case ASOF -> timed("asof", Metric.ASOF, Metric.ASOF_ALLOC, 1_000);
        case WINDOWS -> timed("windows", Metric.WINDOWS, Metric.WINDOWS_ALLOC, 1_000);
        case FILES -> files(stage);
        case P99 -> p99(stage);
        case RPC -> rpc(stage);
        default -> throw new IllegalArgumentException("The plant has no workload " + workload);
      }
    }
  }

  private void timed(String method, Metric time, Metric allocation, double microsPerUnit)
      throws Exception {
    Timing timing = jmh.average(method);
    figures.add(time, timing.micros() / microsPerUnit / job.state().threads());
    recordAllocation(allocation, timing.allocated());
  }

  private void ingest(Stage stage) throws Exception {
    Timing timing = jmh.shots("ingest");
    stage.loaded();
    figures.add(Metric.INGEST, stage.data().points() / timing.micros());
    recordAllocation(Metric.INGEST_ALLOC, timing.allocated() / stage.data().points());
  }

  /** IoTDB is fastest without compression, so its size comes from a second load. */
  private Stage smallest(Stage stage) throws IOException {
    if (job.system() != Contender.IOTDB) {
      return stage;
    }
    stage.discard();
    return new Stage(job, stage.data(), /* smallest= */ true);
  }

  private double size(Stage stage) throws Exception {
    return job.system() == Contender.LIMIT
        ? Entropy.bytesPerPoint(stage.data())
        : (double) stage.loaded().bytes() / stage.data().points();
  }

  private void sizeOfFiles(Path folder) throws Exception {
    for (Path file : SensorFile.list(folder)) {
      Stage stage = new Stage(job, SensorFile.read(file), /* smallest= */ true);
      String name = file.getFileName().toString().replaceAll("\\.csv$", "");
      String state = State.CSV.label() + ":" + name.replaceAll("[^\\w.-]", "_");
      figures.add(new Figure(Metric.SIZE, job.system(), state, size(stage)));
      stage.discard();
    }
  }

  private void linear(Stage stage) throws Exception {
    if (job.state().isCold()) {
      cold(stage);
      return;
    }
    timed("linear", Metric.LINEAR, Metric.LINEAR_ALLOC, 1);
    if (job.state() == State.SMALL_CACHE) {
      figures.add(Metric.LINEAR_READ, (double) bytesRead(stage, 0, COUNTED_FILLS) / COUNTED_FILLS);
    }
  }

  private void cold(Stage stage) throws Exception {
    figures.add(Metric.LINEAR, jmh.average("firstFill").micros());
    figures.add(Metric.OPEN, jmh.average("open").micros() / 1_000);
    Inspectable store = stage.inspectable();
    double opening = 0;
    double filling = 0;
    for (int i = 0; i < COUNTED_OPENINGS; i++) {
      store.close();
      store.reopen();
      opening += (double) store.bytesRead();
      filling += (double) bytesRead(stage, i, 1);
    }
    figures.add(Metric.OPEN_READ, opening / COUNTED_OPENINGS);
    figures.add(Metric.LINEAR_READ, filling / COUNTED_OPENINGS);
  }

  private static long bytesRead(Stage stage, int firstQuestion, int fills) throws Exception {
    long before = stage.inspectable().bytesRead();
    Reader reader = stage.reader();
    for (int i = 0; i < fills; i++) {
      stage.questions().askLinear(reader, firstQuestion + i);
    }
    return stage.inspectable().bytesRead() - before;
  }

  private void files(Stage stage) throws Exception {
    figures.add(Metric.FILES, stage.inspectable().files());
    figures.add(Metric.PREVIOUS_FILES, filesUnpacked(stage, Method.PREVIOUS));
    figures.add(Metric.LINEAR_FILES, filesUnpacked(stage, Method.LINEAR));
  }

  private static double filesUnpacked(Stage stage, Method method) throws Exception {
    Inspectable store = stage.inspectable();
    Questions questions = stage.questions();
    long files = 0;
    for (int i = 0; i < COUNTED_FILLS; i++) {
      files += store.filesUnpacked(method, questions.series(i), questions.time(i));
    }
    return (double) files / COUNTED_FILLS;
  }

  private void p99(Stage stage) throws Exception {
    if (!job.state().hasWriter()) {
      figures.add(Metric.P99, jmh.p99("linear"));
      return;
    }
    Inspectable store = stage.inspectable();
    long compacted = store.bytesCompacted();
    double pace = job.state() == State.BUSY ? BUSY_POINTS_PER_SECOND : Double.POSITIVE_INFINITY;
    Rewriter rewriter = new Rewriter(store, stage.data().batches(), pace);
    rewriter.start();
    double p99 = jmh.p99("linear");
    figures.add(Metric.INGEST, rewriter.stop());
    figures.add(Metric.P99, p99);
    figures.add(Metric.COMPACTED, (store.bytesCompacted() - compacted) / 1e6);
  }

  private void rpc(Stage stage) throws Exception {
    if (job.isClient()) {
      figures.add(Metric.RPC, jmh.average("linear").micros());
      if (job.system() == Contender.INFILL) {
        double micros = jmh.average("emptyCall").micros();
        figures.addLimit(Metric.RPC, micros);
      }
      return;
    }
    figures.addFrom(job.client(Workload.RPC, stage.loaded().serve()));
  }

  /** The peers allocate outside the heap, where the count does not reach. */
  private void recordAllocation(Metric metric, double bytes) throws IOException {
    boolean wanted = job.state() == State.SETTLED || job.state() == State.SQL;
    if (wanted && job.system() == Contender.INFILL && !Double.isNaN(bytes)) {
      figures.add(metric, bytes);
    }
  }
}
