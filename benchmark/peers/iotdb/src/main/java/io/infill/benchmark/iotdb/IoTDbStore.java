package io.infill.benchmark.iotdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.store.Folders;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.iotdb.db.engine.StorageEngine;
import org.apache.iotdb.db.engine.compaction.TsFileManagement;
import org.apache.iotdb.db.metadata.PartialPath;
import org.apache.iotdb.db.qp.Planner;
import org.apache.iotdb.db.qp.executor.PlanExecutor;
import org.apache.iotdb.db.qp.physical.crud.InsertTabletPlan;
import org.apache.iotdb.tsfile.file.metadata.enums.TSDataType;

/** Apache IoTDB in this process, written to by tablets. */
public final class IoTDbStore implements Store {
  private static final Duration COMPACTION_LIMIT = Duration.ofMinutes(10);
  private static final int POLL_MILLIS = 100;

  private final Site site;
  private final Path home;
  private final Planner planner;
  private final PlanExecutor executor;
  private final List<PartialPath> devices = new ArrayList<>();
  private final String[] sensors;
  private final List<Integer> types;

  public IoTDbStore(Site site) throws Exception {
    this.site = site;
    home = Server.start(site);
    planner = new Planner();
    executor = new PlanExecutor();
    sensors = new String[site.sensors()];
    Arrays.setAll(sensors, Site::sensorName);
    types = Collections.nCopies(sensors.length, (int) TSDataType.DOUBLE.serialize());
    String layout =
        "datatype=DOUBLE, encoding=PLAIN, compressor="
            + (site.smallest() ? "GZIP" : "UNCOMPRESSED");
    execute("set storage group to " + Site.GROUP);
    for (int series = 0; series < site.series(); series++) {
      execute("create timeseries " + site.path(series) + " with " + layout);
    }
    for (int device = 0; device < site.devices(); device++) {
      devices.add(new PartialPath(Site.devicePath(device)));
    }
  }

  @Override
  public void write(Rows batch) throws Exception {
    InsertTabletPlan plan =
        new InsertTabletPlan(devices.get(batch.device()), sensors.clone(), types);
    Object[] columns = new Object[sensors.length];
    Arrays.setAll(columns, batch::values);
    plan.setTimes(batch.times());
    plan.setColumns(columns);
    plan.setRowCount(batch.size());
    executor.insertTablet(plan);
  }

  @Override
  public void flush() {
    StorageEngine.getInstance().syncCloseAllProcessor();
  }

  /** Merges until no late file is left. */
  @Override
  public void prepare() throws Exception {
    TsFileManagement files =
        StorageEngine.getInstance().getProcessor(devices.get(0)).getTsFileManagement();
    long deadline = System.nanoTime() + COMPACTION_LIMIT.toNanos();
    while (!site.state().isFragmented() && (files.isUnseqMerging || !files.isEmpty(false))) {
      if (!files.isUnseqMerging) {
        // Time partitions are off, so every file is in partition 0.
        var sequence = files.getTsFileListByTimePartition(true, 0);
        var late = files.getTsFileListByTimePartition(false, 0);
        files.merge(true, sequence, late, Long.MAX_VALUE);
      }
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("IoTDB did not finish merging in " + COMPACTION_LIMIT);
      }
      Thread.sleep(POLL_MILLIS);
    }
  }

  @Override
  public long bytes() throws IOException {
    return Folders.bytes(home, name -> name.endsWith(".tsfile") || name.endsWith(".resource"));
  }

  @Override
  public Reader reader() throws Exception {
    return new IoTDbReader(planner, executor, site);
  }

  @Override
  public int serve() throws Exception {
    return Server.listen();
  }

  @Override
  public void close() {
    try {
      execute("delete storage group " + Site.GROUP);
    } catch (Exception e) {
      throw new IllegalStateException("IoTDB did not delete its data", e);
    }
  }

  private void execute(String sql) throws Exception {
    if (!executor.processNonQuery(planner.parseSQLToPhysicalPlan(sql))) {
      throw new IllegalStateException("IoTDB refused: " + sql);
    }
  }
}
