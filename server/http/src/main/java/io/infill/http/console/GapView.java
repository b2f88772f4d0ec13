package io.infill.http.console;

import io.infill.engine.Series;
import io.infill.fill.silence.Coverage;
import io.infill.fill.silence.Silences;
import io.infill.fill.silence.TickRange;
import io.infill.fill.text.JsonWriter;
import io.infill.fill.time.Cadence;
import io.infill.http.console.data.Clock;
import io.infill.http.console.data.Device;
import io.infill.http.console.data.DeviceFleet;
import io.infill.http.console.data.GapMap;
import io.infill.http.console.data.Terms;
import io.infill.http.console.data.ViewReader;
import io.infill.http.serve.Exchange;
import io.infill.http.serve.Refusal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;

/** The map of devices against time, and the gap behind one of its cells. */
final class GapView {
  private static final int MOST_COLUMNS = 400;
  private static final int MOST_ROWS = 2_000;
  private static final int MOST_SENSOR_NAMES = 1_000;

  /** Beyond this many series the map starts with one sensor, so that it appears at once. */
  private static final int QUICK_SERIES = 20_000;

  /** The {@code sensor} that stands for all. The name of one follows an equals sign. */
  private static final String ALL = "all";

  private GapView() {}

  static void map(Asked asked, ViewReader reader, Exchange exchange) {
    List<DeviceFleet> fleets = DeviceFleet.all(reader.snapshot());
    String id =
        asked.text("fleet").isEmpty() && !fleets.isEmpty()
            ? fleets.get(0).id()
            : asked.text("fleet");
    Terms words = Terms.of(asked.text("q"));
    List<Device> devices =
        DeviceFleet.named(fleets, id).stream()
            .flatMap(fleet -> fleet.devices(reader.task()).stream())
            .filter(device -> words.areIn(device.name()))
            .toList();
    Map<String, Integer> names = new TreeMap<>();
    devices.forEach(
        device ->
            device.series().forEach(each -> names.merge(each.measurement(), 1, Integer::sum)));
    List<String> commonest =
        names.keySet().stream()
            .sorted(Comparator.comparing(names::get, Comparator.reverseOrder()))
            .limit(MOST_SENSOR_NAMES)
            .toList();
    boolean isQuick = devices.stream().mapToInt(each -> each.series().size()).sum() <= QUICK_SERIES;
    String sensor =
        !asked.text("sensor").isEmpty()
            ? asked.text("sensor")
            : isQuick ? ALL : "=" + commonest.get(0);
    List<Device> chosen =
        devices.stream()
            .map(each -> only(each, sensor))
            .filter(each -> !each.series().isEmpty())
            .toList();
    Optional<GapMap> map =
        span(asked, reader, chosen).map(span -> draw(asked, reader, chosen, span));

    JsonWriter out = exchange.json().beginObject().key("fleets").beginArray();
    fleets.forEach(
        each ->
            out.beginObject()
                .key("id")
                .value(each.id())
                .key("name")
                .value(each.name())
                .endObject());
    out.endArray().key("fleet").value(id).key("sensor").value(sensor);
    out.key("sensors").values(new TreeSet<>(commonest)).key("devices").value(chosen.size());
    map.ifPresent(found -> write(out, found, reader.clock()));
    out.endObject();
  }

  private static Device only(Device device, String sensor) {
    return sensor.startsWith("=") ? device.only(sensor.substring(1)) : device;
  }

  /** Time goes on without the data, unless {@code end=data} asks for an archive as it is. */
  private static TickRange untilNow(Asked asked, TickRange data, long now) {
    return asked.text("end").equals("data") || data.from() >= now ? data : data.before(now);
  }

  /**
   * Returns the range that was asked for, or else that since the first point, or the end of that.
   */
  private static Optional<TickRange> span(Asked asked, ViewReader reader, List<Device> devices) {
    return asked
        .span()
        .or(
            () ->
                reader
                    .extent(devices.stream().flatMap(each -> each.series().stream()).toList())
                    .map(data -> untilNow(asked, data, reader.snapshot().now()))
                    .map(all -> all.last(asked.length("last").orElse(all.length()))));
  }

  private static GapMap draw(Asked asked, ViewReader reader, List<Device> devices, TickRange span) {
    return GapMap.of(
        reader.silences(asked.length("step")),
        devices,
        span,
        asked.count("columns", 100, MOST_COLUMNS),
        asked.count("rows", 50, MOST_ROWS));
  }

  private static void write(JsonWriter out, GapMap map, Clock clock) {
    Coverage total = map.total();
    out.key("from").value(clock.millis(total.span().from()));
    out.key("to").value(clock.millis(total.span().to()));
    out.key("withGaps").value(map.withGaps()).key("silent").value(map.silent());
    out.key("unjudged").value(map.unjudged());
    write(out.key("total").beginObject(), total, clock).endObject().key("rows").beginArray();
    for (GapMap.Row row : map.worst()) {
      out.beginObject()
          .key("device")
          .value(row.device().id())
          .key("name")
          .value(row.device().name());
      write(out, row.coverage(), clock).endObject();
    }
    out.endArray();
  }

  static JsonWriter write(JsonWriter out, Coverage coverage, Clock clock) {
    out.key("share").value(coverage.share()).key("longest").value(clock.millis(coverage.longest()));
    out.key("isSilent").value(coverage.isSilent()).key("isRough").value(coverage.isRough());
    out.key("cells").beginArray();
    for (int cell = 0; cell < coverage.cells(); cell++) {
      out.value(coverage.thousandths(cell));
    }
    return out.endArray();
  }

  /** Names the series of a device that lacks most in a range, and its longest gap there. */
  static void locate(Asked asked, ViewReader reader, Exchange exchange) {
    TickRange span = asked.requiredSpan();
    Device device =
        only(Device.find(reader.snapshot(), asked.text("device")), asked.text("sensor"));
    Silences silences = reader.silences(asked.length("step"));
    record Judged(Series series, Coverage coverage) {}
    Judged worst =
        device.series().stream()
            .map(each -> new Judged(each, silences.of(List.of(each), span, 1)))
            .max(Comparator.comparingDouble(each -> each.coverage.share()))
            .orElseThrow(() -> new Refusal(404, device.name() + " has no such sensor"));
    TickRange gap = span;
    if (worst.coverage.longest() > 0) {
      long inside = worst.coverage.longestAt();
      gap =
          new TickRange(
              reader.times().before(worst.series, inside).orElse(span.from()),
              reader.times().atOrAfter(worst.series, inside).orElse(span.to()));
    }
    Clock clock = reader.clock();
    JsonWriter out = exchange.json().beginObject().key("sensor").value(worst.series.measurement());
    out.key("from").value(clock.millis(gap.from())).key("to").value(clock.millis(gap.to()));
    out.key("isGap").value(worst.coverage.longest() > 0);
    out.key("step")
        .value(clock.millis(silences.cadence(worst.series).map(Cadence::spacing).orElse(0L)));
    out.endObject();
  }
}
