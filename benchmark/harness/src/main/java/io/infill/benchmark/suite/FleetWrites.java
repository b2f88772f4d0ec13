package io.infill.benchmark.suite;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.plan.Metric;
import io.infill.benchmark.plan.Workload;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetSite.Way;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.FleetWriter;
import java.util.concurrent.locks.LockSupport;

/** The workloads that write a fleet. Rates are in million points a second. */
record FleetWrites(Job job, FleetData data, FleetStage stage, Stopwatch watch) {
  private static final double STEADY_POINTS_PER_SECOND = 2e6;

  /** The last load stays for the queries. */
  double ingest() throws Exception {
    return data.points() / 1e6 / watch.median(1, 2.5, () -> stage.load(Way.BATCHES));
  }

  /** Writes for a fixed time, after a first tick that creates the series and a warm-up. */
  double ingestBriefly(Way way) throws Exception {
    FleetStore store = stage.empty(way);
    int warm = writeFor(store, 0, 1.5, data.batches() / 2);
    store.flush();
    long start = System.nanoTime();
    int end = writeFor(store, warm, 2, data.batches());
    store.flush();
    double micros = (System.nanoTime() - start) / 1e3;
    stage.verify(end);
    return (data.points(end) - data.points(warm)) / micros;
  }

  /** Returns the longest call in milliseconds, while the whole fleet arrives at a steady pace. */
  double stall() throws Exception {
    FleetStore store = stage.empty(Way.BATCHES);
    long start = System.nanoTime();
    double longest = 0;
    for (int batch = 0; batch < data.batches(); batch++) {
      int[] rows = data.batch(batch);
      long due = start + (long) (data.points(batch) * 1e9 / STEADY_POINTS_PER_SECOND);
      LockSupport.parkNanos(due - System.nanoTime());
      longest = Math.max(longest, Stopwatch.seconds(() -> store.write(rows)));
    }
    stage.verify(data.batches());
    return longest * 1e3;
  }

  /** Serves a client in another JVM, which does the timing. */
  void serve(Workload workload, Way way, Recorder figures) throws Exception {
    figures.addFrom(job.client(workload, stage.empty(way).serve()));
    stage.received();
  }

  /** The first tenth of the batches is the warm-up. */
  void runClient(Workload workload, Recorder figures) throws Exception {
    FleetWriter writer = client(workload);
    int warm = data.batches() / 10;
    for (int batch = 0; batch < warm; batch++) {
      writer.write(data.batch(batch));
    }
    double seconds = Stopwatch.seconds(() -> FleetStage.write(data, writer, warm));
    figures.add(Metric.of(workload), (data.points() - data.points(warm)) / 1e6 / seconds);
  }

  private FleetWriter client(Workload workload) throws Exception {
    if (workload == Workload.INGEST_LINES) {
      return new LineWriter(data, job.system(), job.port());
    }
    return Drivers.named(
            workload == Workload.INGEST_TABLETS ? "tablets.TabletWriter" : "session.SessionWriter",
            FleetWriter.class)
        .getConstructor(FleetSite.class, int.class)
        .newInstance(new FleetSite(job.scratch(), data, Way.BATCHES), job.port());
  }

  private int writeFor(FleetStore store, int first, double seconds, int most) throws Exception {
    long start = System.nanoTime();
    int batch = first;
    do {
      store.write(data.batch(batch++));
    } while (batch < most
        && (!watch.isOver(start, seconds) || data.rowsDue(batch) < data.devices()));
    return batch;
  }
}
