package io.infill.benchmark.session;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.iotdb.rpc.IoTDBConnectionException;
import org.apache.iotdb.rpc.StatementExecutionException;
import org.apache.iotdb.session.Session;
import org.apache.iotdb.tsfile.file.metadata.enums.TSDataType;

/** Sends a fleet of DOUBLE sensors to a server on this machine, through IoTDB's own client. */
public final class SessionWriter implements FleetWriter {
  private final FleetData data;
  private final String[] devices;
  private final List<String> names;
  private final List<TSDataType> types = Collections.nCopies(Sensor.DOUBLES, TSDataType.DOUBLE);
  private final Session session;

  public SessionWriter(FleetSite site, int port) throws IoTDBConnectionException {
    data = site.data();
    devices = site.devicePaths();
    names = data.sensors().stream().map(Sensor::name).toList();
    session = new Session("127.0.0.1", port);
    session.open(false);
  }

  @Override
  public void write(int[] rows) throws IoTDBConnectionException, StatementExecutionException {
    List<String> paths = new ArrayList<>(rows.length);
    List<Long> times = new ArrayList<>(rows.length);
    List<List<Object>> values = new ArrayList<>(rows.length);
    for (int row : rows) {
      paths.add(devices[data.device(row)]);
      times.add(data.time(row));
      List<Object> own = new ArrayList<>(Sensor.DOUBLES);
      for (int sensor = 0; sensor < Sensor.DOUBLES; sensor++) {
        own.add(data.value(row, sensor));
      }
      values.add(own);
    }
    session.insertRecords(
        paths,
        times,
        Collections.nCopies(rows.length, names),
        Collections.nCopies(rows.length, types),
        values);
  }

  @Override
  public void flush() throws IoTDBConnectionException, StatementExecutionException {
    session.executeNonQueryStatement("flush");
  }
}
