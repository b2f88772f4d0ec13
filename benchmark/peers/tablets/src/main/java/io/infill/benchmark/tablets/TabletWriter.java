package io.infill.benchmark.tablets;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetWriter;
import io.infill.benchmark.store.Site;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.iotdb.isession.ITableSession;
import org.apache.iotdb.rpc.IoTDBConnectionException;
import org.apache.iotdb.rpc.StatementExecutionException;
import org.apache.iotdb.session.TableSessionBuilder;
import org.apache.tsfile.enums.ColumnCategory;
import org.apache.tsfile.enums.TSDataType;
import org.apache.tsfile.write.record.Tablet;

/** Sends a fleet of DOUBLE sensors to a table on this machine, one tablet for each batch. */
public final class TabletWriter implements FleetWriter {
  private final FleetData data;
  private final String[] devices;
  private final List<String> names = new ArrayList<>(List.of("device"));
  private final List<TSDataType> types = new ArrayList<>(List.of(TSDataType.STRING));
  private final List<ColumnCategory> roles = new ArrayList<>(List.of(ColumnCategory.TAG));
  private final ITableSession session;

  public TabletWriter(FleetSite site, int port) throws IoTDBConnectionException {
    data = site.data();
    devices = new String[data.devices()];
    Arrays.setAll(devices, Site::deviceName);
    for (Sensor sensor : data.sensors()) {
      names.add(sensor.name());
      types.add(TSDataType.DOUBLE);
      roles.add(ColumnCategory.FIELD);
    }
    session =
        new TableSessionBuilder()
            .nodeUrls(List.of("127.0.0.1:" + port))
            .enableAutoFetch(false)
            .enableRedirection(false)
            .database(FleetSite.DATABASE)
            .build();
  }

  @Override
  public void write(int[] rows) throws IoTDBConnectionException, StatementExecutionException {
    Tablet tablet = new Tablet("fleet", names, types, roles, rows.length);
    for (int i = 0; i < rows.length; i++) {
      tablet.addTimestamp(i, data.time(rows[i]));
      tablet.addValue(i, 0, devices[data.device(rows[i])]);
      for (int sensor = 0; sensor < Sensor.DOUBLES; sensor++) {
        tablet.addValue(i, sensor + 1, data.value(rows[i], sensor));
      }
    }
    session.insert(tablet);
  }

  @Override
  public void flush() throws IoTDBConnectionException, StatementExecutionException {
    session.executeNonQueryStatement("flush");
  }
}
