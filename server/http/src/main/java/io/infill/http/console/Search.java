package io.infill.http.console;

import io.infill.fill.text.JsonWriter;
import io.infill.http.console.data.DeviceFleet;
import io.infill.http.console.data.DeviceSensor;
import io.infill.http.console.data.SensorSql;
import io.infill.http.console.data.Terms;
import io.infill.http.console.data.ViewReader;
import io.infill.http.serve.Exchange;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds series by words of their names. */
final class Search {
  private static final int SHOWN = 50;

  private Search() {}

  static void find(Asked asked, ViewReader reader, Exchange exchange) {
    Terms words = Terms.of(asked.text("q"));
    List<DeviceSensor> found =
        sensors(reader).filter(each -> words.areIn(each.name())).limit(SHOWN + 1).toList();
    JsonWriter out = exchange.json().beginObject().key("hasMore").value(found.size() > SHOWN);
    out.key("series").beginArray();
    for (DeviceSensor sensor : found.subList(0, Math.min(found.size(), SHOWN))) {
      describe(out.beginObject(), sensor).endObject();
    }
    out.endArray().endObject();
  }

  static JsonWriter describe(JsonWriter out, DeviceSensor sensor) {
    out.key("device").value(sensor.device().id()).key("deviceName").value(sensor.device().name());
    out.key("sensor").value(sensor.series().measurement());
    return out.key("type").value(sensor.series().type().name());
  }

  /** Gives statements to try, on the first series of numbers that has a point. */
  static void examples(Asked asked, ViewReader reader, Exchange exchange) {
    Map<String, String> examples = new LinkedHashMap<>();
    sensors(reader)
        .filter(each -> each.series().type().isNumeric())
        .filter(each -> reader.extent(List.of(each.series())).isPresent())
        .findFirst()
        .ifPresent(sensor -> examples.putAll(SensorSql.examples(sensor, reader)));
    examples.put("List the series", "show timeseries root.** limit 100");
    if (!exchange.account().isReadOnly()) {
      examples.put(
          "Write two points, and fill between them",
          """
          insert into root.scratch.oven(time, temp)
            values (2024-01-01T10:00:00, 20), (2024-01-01T10:10:00, 30);
          select temp from root.scratch.oven where time = 2024-01-01T10:04:00 fill(linear)""");
    }
    JsonWriter out = exchange.json().beginArray();
    examples.forEach(
        (title, sql) ->
            out.beginObject().key("title").value(title).key("sql").value(sql).endObject());
    out.endArray();
  }

  private static Stream<DeviceSensor> sensors(ViewReader reader) {
    return DeviceFleet.all(reader.snapshot()).stream()
        .flatMap(fleet -> fleet.devices(reader.task()).stream())
        .flatMap(
            device -> device.series().stream().map(series -> new DeviceSensor(device, series)));
  }
}
