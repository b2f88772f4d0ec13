package io.infill.benchmark.infill;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Logbook;
import io.infill.benchmark.data.Sensor;
import java.util.stream.Collectors;

/** Spells the rows of a fleet whose sensors are all DOUBLE as INSERT statements. */
final class Inserts {
  private final FleetData data;
  private final String columns;

  Inserts(FleetData data) {
    this.data = data;
    columns = data.sensors().stream().map(Sensor::name).collect(Collectors.joining(", "));
  }

  String columns() {
    return columns;
  }

  String intoDevice(String path, int row) {
    StringBuilder sql = new StringBuilder(256).append("insert into ").append(path);
    sql.append("(time, ").append(columns).append(") values (").append(data.time(row));
    return values(sql, row).toString();
  }

  String intoTable(int[] rows, int from, int to) {
    StringBuilder sql = new StringBuilder(128 * (to - from + 1));
    sql.append("insert into fleet (time, device, ").append(columns).append(") values ");
    for (int i = from; i < to; i++) {
      sql.append(i == from ? "(" : ", (").append(data.time(rows[i]));
      values(sql.append(", 'd").append(data.device(rows[i])).append('\''), rows[i]);
    }
    return sql.toString();
  }

  private StringBuilder values(StringBuilder sql, int row) {
    for (int sensor = 0; sensor < Sensor.DOUBLES; sensor++) {
      Logbook.decimal(sql.append(", "), (int) Math.round(data.value(row, sensor) * 100));
    }
    return sql.append(')');
  }
}
