package io.infill.benchmark.iotdb;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import io.infill.benchmark.store.FleetAnswer;
import io.infill.benchmark.store.FleetQuery;
import io.infill.benchmark.store.FleetSite;
import io.infill.benchmark.store.FleetStore;
import io.infill.benchmark.store.Lines;
import io.infill.benchmark.store.Reader;
import io.infill.benchmark.store.Statements;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.iotdb.db.metadata.PartialPath;
import org.apache.iotdb.db.qp.physical.crud.InsertRowPlan;
import org.apache.iotdb.db.qp.physical.sys.CreateTimeSeriesPlan;
import org.apache.iotdb.tsfile.file.metadata.enums.CompressionType;
import org.apache.iotdb.tsfile.file.metadata.enums.TSDataType;
import org.apache.iotdb.tsfile.file.metadata.enums.TSEncoding;
import org.apache.iotdb.tsfile.read.common.Field;
import org.apache.iotdb.tsfile.utils.Binary;

/** A fleet in Apache IoTDB in this process. Its series are created before the load is timed. */
public final class IoTDbFleet implements FleetStore {
  private final FleetData data;
  private final Sensor[] sensors;
  private final TSDataType[] types;
  private final String[] paths;
  private final PartialPath[] devices;
  private final Server server;

  public IoTDbFleet(FleetSite site) throws Exception {
    data = site.data();
    sensors = data.sensors().toArray(Sensor[]::new);
    types =
        Arrays.stream(sensors)
            .map(sensor -> TSDataType.valueOf(sensor.kind().name()))
            .toArray(TSDataType[]::new);
    paths = site.devicePaths();
    server = new Server(site.folder(), FleetSite.GROUP);
    devices = new PartialPath[paths.length];
    for (int device = 0; device < devices.length; device++) {
      devices[device] = new PartialPath(paths[device]);
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        if (data.hasSensor(device, sensor)) {
          create(devices[device].concatNode(sensors[sensor].name()), sensor);
        }
      }
    }
  }

  /** TS_2DIFF rounds a DOUBLE to two decimals, which is all that these have. */
  private void create(PartialPath path, int sensor) throws Exception {
    TSEncoding encoding =
        switch (sensors[sensor].kind()) {
          case DOUBLE, INT64 -> TSEncoding.TS_2DIFF;
          case BOOLEAN -> TSEncoding.RLE;
          case TEXT -> TSEncoding.PLAIN;
        };
    CompressionType compression =
        encoding == TSEncoding.PLAIN ? CompressionType.LZ4 : CompressionType.UNCOMPRESSED;
    server.execute(
        new CreateTimeSeriesPlan(
            path, types[sensor], encoding, compression, null, null, null, null));
  }

  @Override
  public void write(int[] rows) throws Exception {
    for (int row : rows) {
      String[] names = new String[sensors.length];
      TSDataType[] given = new TSDataType[sensors.length];
      Object[] values = new Object[sensors.length];
      int count = 0;
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        double value = data.value(row, sensor);
        if (!Double.isNaN(value)) {
          Object boxed = sensors[sensor].boxed(value);
          names[count] = sensors[sensor].name();
          given[count] = types[sensor];
          values[count++] = boxed instanceof String text ? new Binary(text) : boxed;
        }
      }
      InsertRowPlan plan = new InsertRowPlan();
      plan.setDeviceId(devices[data.device(row)]);
      plan.setTime(data.time(row));
      plan.setMeasurements(Arrays.copyOf(names, count));
      plan.setDataTypes(Arrays.copyOf(given, count));
      plan.setValues(Arrays.copyOf(values, count));
      server.executor().insert(plan);
    }
  }

  @Override
  public void flush() {
    server.flush();
  }

  @Override
  public void prepare() throws Exception {
    server.mergeLateFiles();
  }

  @Override
  public long bytes() throws IOException {
    return server.bytes();
  }

  @Override
  public void read(int device, RowSink sink) throws Exception {
    List<String> names = new ArrayList<>();
    int[] sensorOf = new int[sensors.length];
    for (int sensor = 0; sensor < sensors.length; sensor++) {
      if (data.hasSensor(device, sensor)) {
        sensorOf[names.size()] = sensor;
        names.add(sensors[sensor].name());
      }
    }
    double[] values = new double[sensors.length];
    Arrays.fill(values, Double.NaN);
    server.query(
        server.plan("select " + String.join(", ", names) + " from " + paths[device]),
        (columns, row) -> {
          for (int column = 0; column < columns.size(); column++) {
            int sensor = sensorOf[names.indexOf(columns.get(column).getMeasurement())];
            Field field = row.getFields().get(column);
            boolean absent = field == null || field.getDataType() == null;
            Object value = absent ? null : field.getObjectValue(field.getDataType());
            values[sensor] =
                Sensor.number(value instanceof Binary text ? text.getStringValue() : value);
          }
          sink.accept(row.getTimestamp(), values);
        });
  }

  /** There are too many series to plan each before, so a fill is parsed too. */
  @Override
  public Reader reader() {
    return new Reader() {
      @Override
      public double previous(int series, long time) throws Exception {
        return fill(series, time, "previous");
      }

      @Override
      public double linear(int series, long time) throws Exception {
        return fill(series, time, "linear");
      }
    };
  }

  private double fill(int series, long time, String method) throws Exception {
    String sql =
        "select s"
            + series % Sensor.DOUBLES
            + " from "
            + paths[series / Sensor.DOUBLES]
            + " where time = "
            + time
            + " fill(double["
            + method
            + "])";
    double[] value = {Double.NaN};
    server.query(
        server.plan(sql), (columns, row) -> value[0] = Server.number(row.getFields().get(0)));
    return value[0];
  }

  /** A column for each device is faster here than ALIGN BY DEVICE, which plans for each. */
  @Override
  public void ask(FleetAnswer answer) throws Exception {
    int minutes = (int) ((answer.end() - answer.start()) / Reader.MINUTE);
    double[][] averages =
        new double[answer.query() == FleetQuery.MINUTES ? paths.length : 0][minutes];
    server.query(
        server.plan(Statements.ofFleet(answer)),
        (columns, row) -> {
          List<Field> fields = row.getFields();
          if (answer.query() == FleetQuery.LAST) {
            answer.add(
                FleetSite.deviceIn(fields.get(0).getStringValue()),
                0,
                Double.parseDouble(fields.get(1).getStringValue()));
            return;
          }
          for (int column = 0; column < fields.size(); column++) {
            int device = FleetSite.deviceIn(columns.get(column).getFullPath());
            if (answer.query() == FleetQuery.INSTANT) {
              answer.add(device, 0, Server.number(fields.get(column)));
            } else {
              averages[device][(int) ((row.getTimestamp() - answer.start()) / Reader.MINUTE)] =
                  Server.number(fields.get(column));
            }
          }
        });
    // IoTDB 0.12 has no linear fill for windows, so the lines are drawn here.
    for (int device = 0; device < averages.length; device++) {
      Lines.bridge(averages[device]);
      for (int minute = 0; minute < minutes; minute++) {
        answer.add(
            device, answer.start() + (long) minute * Reader.MINUTE, averages[device][minute]);
      }
    }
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
