package io.infill.benchmark.iotdb;

import io.infill.benchmark.data.Rows;
import io.infill.benchmark.plan.State;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Site;
import io.infill.benchmark.store.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.iotdb.db.metadata.PartialPath;
import org.apache.iotdb.db.qp.physical.crud.InsertTabletPlan;
import org.apache.iotdb.tsfile.file.metadata.enums.TSDataType;

/** Apache IoTDB in this process, written to by tablets. */
public final class IoTDbStore implements Store {
  private final Site site;
  private final Server server;
  private final List<PartialPath> devices = new ArrayList<>();
  private final String[] sensors;
  private final List<Integer> types;

  public IoTDbStore(Site site) throws Exception {
    this.site = site;
    server = new Server(site.folder(), Site.GROUP);
    sensors = new String[site.sensors()];
    Arrays.setAll(sensors, Site::sensorName);
    types = Collections.nCopies(sensors.length, (int) TSDataType.DOUBLE.serialize());
    // TS_2DIFF rounds to two decimals, so it suits only data that have no more.
    boolean rounds = site.smallest() && site.state() == State.SETTLED;
    String layout =
        "datatype=DOUBLE, encoding=%s, compressor=%s"
            .formatted(rounds ? "TS_2DIFF" : "PLAIN", site.smallest() ? "GZIP" : "UNCOMPRESSED");
    for (int series = 0; series < site.series(); series++) {
      server.execute(server.plan("create timeseries " + site.path(series) + " with " + layout));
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
    server.executor().insertTablet(plan);
  }

  @Override
  public void flush() {
    server.flush();
  }

  @Override
  public void prepare() throws Exception {
    if (!site.state().isFragmented()) {
      server.mergeLateFiles();
    }
  }

  @Override
  public long bytes() throws IOException {
    return server.bytes();
  }

  @Override
  public Reader reader() throws Exception {
    return new IoTDbReader(server, site);
  }

  @Override
  public int serve() throws Exception {
    return Server.listen();
  }

  @Override
  public void close() {
    server.dropGroup();
  }
}
