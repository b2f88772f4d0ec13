package io.infill.benchmark.suite;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.plan.Contender;
import io.infill.benchmark.plan.Job;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetSite.Way;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.FleetWriter;
import io.infill.benchmark.store.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A fleet and the one store that holds it now, loaded once for as many workloads as can use it. */
final class FleetStage {
  private static final int DEVICES_READ_FROM_A_PEER = 4;

  private enum Progress {
    OTHER,
    WRITTEN,
    CHECKED,
    PREPARED
  }

  private final Job job;
  private final FleetData data;
  private @Nullable FleetStore store;
  private @Nullable FleetSite site;
  private Progress progress = Progress.OTHER;

  FleetStage(Job job, FleetData data) {
    this.job = job;
    this.data = data;
  }

  Path folder() {
    return Objects.requireNonNull(site).folder();
  }

  /** Replaces the store by an empty one. */
  FleetStore empty(Way way) throws Exception {
    finish();
    return replace(way);
  }

  /** Checks a load that no workload has asked anything. */
  void finish() throws Exception {
    if (progress == Progress.WRITTEN) {
      prepared(Objects.requireNonNull(site).way());
    }
  }

  private FleetStore replace(Way way) throws Exception {
    discard();
    site = new FleetSite(Files.createTempDirectory(job.scratch(), "store"), data, way);
    store =
        Drivers.of(
                job.system(),
                way.isTable() && !job.system().isPeer() ? "Table" : "Fleet",
                FleetStore.class)
            .getConstructor(FleetSite.class)
            .newInstance(site);
    return store;
  }

  /** Writes the fleet into an empty store, and returns the seconds until it was flushed. */
  double load(Way way) throws Exception {
    FleetStore empty = replace(way);
    double seconds = Stopwatch.seconds(() -> write(data, empty, 0));
    progress = Progress.WRITTEN;
    return seconds;
  }

  /** Checks that a client has given the last empty store the whole fleet, and keeps that store. */
  void received() throws Exception {
    verify(data.batches());
    progress = Progress.CHECKED;
  }

  /** Writes the batches from one on, with the fleet's flushes. */
  static void write(FleetData data, FleetWriter writer, int first) throws Exception {
    long flushes = data.fleet().flushes();
    for (int batch = first; batch < data.batches(); batch++) {
      writer.write(data.batch(batch));
      if ((batch + 1) * flushes / data.batches() > batch * flushes / data.batches()) {
        writer.flush();
      }
    }
  }

  /** Returns a store that holds the fleet, as the writes left it unless it was prepared before. */
  FleetStore written(Way way) throws Exception {
    if (progress == Progress.OTHER || Objects.requireNonNull(site).way() != way) {
      finish();
      load(way);
    }
    return Objects.requireNonNull(store);
  }

  /** Returns a store that holds the fleet in its best layout. */
  FleetStore prepared(Way way) throws Exception {
    FleetStore full = written(way);
    if (progress != Progress.PREPARED) {
      full.prepare();
      verify(data.batches());
      progress = Progress.PREPARED;
    }
    return full;
  }

  /**
   * A speed or a size counts only if the first batches are there and nothing else is. Infill must
   * give back every point, and a peer those of some devices.
   */
  void verify(int batches) throws Exception {
    int step = job.system() == Contender.INFILL ? 1 : data.devices() / DEVICES_READ_FROM_A_PEER + 1;
    for (int device = 0; device < data.devices(); device += step) {
      DeviceCheck check = new DeviceCheck(data, device, data.rowsDue(batches));
      Objects.requireNonNull(store).read(device, check);
      check.end();
    }
  }

  private void discard() throws IOException {
    if (store != null) {
      store.close();
      Folders.delete(folder());
    }
    store = null;
    progress = Progress.OTHER;
  }
}
