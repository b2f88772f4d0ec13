package io.infill.http.console;

import io.infill.engine.DataType;
import io.infill.engine.Series;
import io.infill.fill.Backtest;
import io.infill.fill.Cells;
import io.infill.fill.ops.Policy.Method;
import io.infill.fill.silence.Coverage;
import io.infill.fill.silence.Silences;
import io.infill.fill.silence.TickRange;
import io.infill.fill.text.JsonWriter;
import io.infill.http.console.data.Bucket;
import io.infill.http.console.data.ChartFills;
import io.infill.http.console.data.Clock;
import io.infill.http.console.data.DeviceSensor;
import io.infill.http.console.data.SensorSql;
import io.infill.http.console.data.Trace;
import io.infill.http.console.data.ViewReader;
import io.infill.http.serve.Exchange;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** One series as a chart: what was measured at once, and then what each method puts in its gaps. */
final class ChartView {
  private static final int MOST_PIXELS = 4_000;
  private static final int PIXELS_A_CELL = 6;
  private static final int LEAST_MILLIS = 10;

  /** A chart of states tells this many apart. */
  private static final int MOST_STATES = 24;

  private final Asked asked;
  private final ViewReader reader;
  private final Clock clock;
  private final DeviceSensor sensor;
  private final List<String> states = new ArrayList<>();

  private ChartView(Asked asked, ViewReader reader) {
    this.asked = asked;
    this.reader = reader;
    clock = reader.clock();
    sensor = DeviceSensor.find(reader.snapshot(), asked.text("device"), asked.text("sensor"));
    if (sensor.series().type() == DataType.BOOLEAN) {
      states.addAll(List.of("false", "true"));
    }
  }

  static void chart(Asked asked, ViewReader reader, Exchange exchange) throws IOException {
    EventStream.answer(exchange, new ChartView(asked, reader)::send);
  }

  private void send(EventStream events) {
    Series series = sensor.series();
    List<Method> methods = methods();
    OptionalLong reach = asked.length("reach");
    int pixels = asked.count("pixels", 1_000, MOST_PIXELS);
    Optional<TickRange> extent = reader.extent(List.of(series));
    events.send(
        "series",
        out -> {
          Search.describe(out, sensor).key("methods");
          out.values(ChartFills.suiting(series.type()).stream().map(ChartFills::word).toList());
          out.key("shown").values(methods.stream().map(ChartFills::word).toList());
          extent.ifPresent(all -> write(out.key("extent").beginObject(), all).endObject());
        });
    if (extent.isEmpty()) {
      return;
    }
    TickRange span = asked.span().orElse(extent.get().atLeast(clock.ticks(LEAST_MILLIS)));
    Silences silences = reader.silences(asked.length("step"));
    Trace trace = Trace.of(reader, series, span, pixels, silences.cadence(series));
    Coverage coverage = silences.of(List.of(series), span, Math.max(1, pixels / PIXELS_A_CELL));
    events.send(
        "measured",
        out -> {
          write(out, trace);
          GapView.write(out.key("coverage").beginObject(), coverage, clock).endObject();
          out.key("sql").value(SensorSql.behind(sensor, trace, methods, reach, clock));
        });
    long[] times = trace.gaps().stream().flatMapToLong(gap -> Arrays.stream(gap.times())).toArray();
    for (Method method : methods) {
      Cells[] filled =
          reader.fill(series, times, ChartFills.fill(method, reach), method == Method.ESTIMATE);
      events.send(
          "filled",
          out -> write(out.key("method").value(ChartFills.word(method)), filled, times.length));
    }
  }

  /** Returns those asked for that suit the series, the quick ones first. */
  private List<Method> methods() {
    DataType type = sensor.series().type();
    if (!asked.parameters().containsKey("methods")) {
      return List.of(type.isNumeric() ? Method.ESTIMATE : Method.PREVIOUS);
    }
    List<String> words = List.of(asked.text("methods").split(",", -1));
    return ChartFills.suiting(type).stream()
        .filter(each -> words.contains(ChartFills.word(each)))
        .toList();
  }

  private JsonWriter write(JsonWriter out, TickRange span) {
    return out.key("from")
        .value(clock.millis(span.from()))
        .key("to")
        .value(clock.millis(span.to()));
  }

  private void write(JsonWriter out, Trace trace) {
    write(out, trace.span()).key("count").value(trace.count()).key("isRaw").value(trace.isRaw());
    trace
        .cadence()
        .ifPresent(
            cadence ->
                out.key("step")
                    .value(clock.millis(cadence.spacing()))
                    .key("isRegular")
                    .value(cadence.isRegular()));
    if (!sensor.series().type().isNumeric()) {
      // In order, so that they keep their heights while the chart moves.
      trace.buckets().stream()
          .flatMap(bucket -> Stream.of(bucket.first().toString(), bucket.last().toString()))
          .sorted()
          .forEach(this::height);
    }
    out.key("buckets").beginArray();
    for (Bucket bucket : trace.buckets()) {
      out.beginArray()
          .value(clock.millis(bucket.firstTime()))
          .value(clock.millis(bucket.lastTime()));
      out.value(bucket.count()).value(height(bucket.first())).value(height(bucket.last()));
      out.value(height(bucket.least())).value(height(bucket.greatest())).endArray();
    }
    out.endArray().key("gaps").beginArray();
    for (Trace.Gap gap : trace.gaps()) {
      write(out.beginObject(), gap.span()).key("isOpenEnded").value(gap.isOpenEnded());
      out.key("times").beginArray();
      Arrays.stream(gap.times()).forEach(time -> out.value(clock.millis(time)));
      out.endArray().endObject();
    }
    out.endArray().key("states").values(states);
  }

  private void write(JsonWriter out, Cells[] filled, int count) {
    List<String> keys = List.of("values", "lows", "highs");
    for (int column = 0; column < filled.length; column++) {
      out.key(keys.get(column)).beginArray();
      for (int row = 0; row < count; row++) {
        Object value = Bucket.value(filled[column], row);
        if (value == null) {
          out.value((String) null);
        } else {
          out.value(height(value));
        }
      }
      out.endArray();
    }
    out.key("states").values(states);
  }

  /** Returns a number as it is, and a state as its place among those seen. */
  private double height(Object value) {
    if (value instanceof Double number) {
      return number;
    }
    String state = value.toString();
    if (!states.contains(state) && states.size() <= MOST_STATES) {
      states.add(states.size() < MOST_STATES ? state : "(others)");
    }
    return states.contains(state) ? states.indexOf(state) : MOST_STATES;
  }

  /** Gives the first gap past the middle of a range, on the {@code side} "later" or "earlier". */
  static void nextGap(Asked asked, ViewReader reader, Exchange exchange) {
    ChartView view = new ChartView(asked, reader);
    Series series = view.sensor.series();
    TickRange span = asked.requiredSpan();
    boolean isLater = asked.text("side").equals("later");
    Optional<TickRange> gap =
        reader
            .silences(asked.length("step"))
            .cadence(series)
            .flatMap(
                cadence ->
                    reader
                        .times()
                        .gapBeside(series, span.from() + span.length() / 2, isLater, cadence));
    JsonWriter out = exchange.json().beginObject();
    gap.ifPresent(found -> view.write(out, found));
    out.endObject();
  }

  static void backtest(Asked asked, ViewReader reader, Exchange exchange) throws IOException {
    Series series =
        DeviceSensor.find(reader.snapshot(), asked.text("device"), asked.text("sensor")).series();
    EventStream.answer(
        exchange,
        events -> {
          Backtest test = reader.backtest(series, share -> events.progress("Testing", share));
          events.send("scores", out -> write(out, test));
        });
  }

  private static void write(JsonWriter out, Backtest test) {
    out.key("stretches").value(test.stretches()).key("copiesGaps").value(test.copiesGaps());
    out.key("scale").value(test.scale().name());
    test.coverage().ifPresent(share -> out.key("coverage").value(share));
    out.key("scores").beginArray();
    for (Backtest.Score score : test.scores()) {
      out.beginObject()
          .key("method")
          .value(score.method())
          .key("error")
          .value(score.error())
          .endObject();
    }
    out.endArray();
  }
}
