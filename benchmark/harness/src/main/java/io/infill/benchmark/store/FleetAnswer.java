package io.infill.benchmark.store;

import static io.infill.benchmark.store.Reader.MINUTE;

import io.infill.benchmark.data.FleetData;
import io.infill.benchmark.data.Sensor;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Collects a system's rows for a query, and compares them with what the plain arrays give. */
public final class FleetAnswer {
  private static final int TOP = 10;

  /** Sums may be taken in another order. One wrong point moves them far more. */
  private static final double TOLERANCE = 1e-11;

  private final FleetQuery query;
  private final FleetData data;
  private final FleetArrays arrays;
  private final Events events;
  private final int minutes;
  private final SplittableRandom random = new SplittableRandom(1);
  private final double[] actual;
  private double[] expected;
  private long instant;
  private int chosenDevice;
  private int rows;

  public FleetAnswer(FleetQuery query, FleetData data) {
    this.query = query;
    this.data = data;
    arrays = new FleetArrays(data);
    events = new Events(data);
    // Some peers extrapolate into an empty last minute, so a line is asked only of whole ones.
    long length = data.end() - data.start();
    minutes = (int) ((query == FleetQuery.MINUTES ? length : length + MINUTE - 1) / MINUTE);
    draw();
    expected = expected();
    actual = new double[expected.length];
    Arrays.fill(actual, Double.NaN);
  }

  public FleetQuery query() {
    return query;
  }

  /** Returns the instant that is asked about, which is new after each check. */
  public long instant() {
    return instant;
  }

  /** Returns the device that is asked about, which is new after each check. */
  public int device() {
    return chosenDevice;
  }

  /** Returns the start of the first minute. */
  public long start() {
    return data.start();
  }

  /** Returns the end of the last minute. */
  public long end() {
    return start() + (long) minutes * MINUTE;
  }

  /** Takes a row, whose value is NaN if it is null. What the query leaves out is ignored. */
  public void add(int device, long time, double value) {
    int slot =
        switch (query) {
          case INSTANT, LAST, LAG -> device;
          case MINUTES, GAPFILL -> device * minutes + minute(time);
          case TABLE_POINT, FILTERED_SUM -> 0;
          case MINUTE_MAX, FLEET_TOTAL -> minute(time);
          case TOP_TEN -> rows;
          case ASOF_JOIN -> events.at(time);
        };
    // Equal values may come in any order, so these rows are checked by themselves.
    boolean misplaced =
        (query == FleetQuery.TOP_TEN && !isStored(device, time, value))
            || (query == FleetQuery.ASOF_JOIN && device != events.device(slot));
    if (misplaced || !Double.isNaN(actual[slot])) {
      throw new IllegalStateException(
          "Wrong answer for %s: a row of device %s at %s".formatted(query, device, time));
    }
    actual[slot] = value;
    rows++;
  }

  /** Requires the right rows, and forgets them so that they cannot pass twice. */
  public void check() {
    for (int slot = 0; slot < expected.length; slot++) {
      double error = Math.abs(actual[slot] - expected[slot]);
      if (Double.compare(actual[slot], expected[slot]) != 0
          && !(error <= TOLERANCE * Math.abs(expected[slot]))) {
        throw new IllegalStateException(
            "Wrong answer for %s in place %s: %s instead of %s"
                .formatted(query, slot, actual[slot], expected[slot]));
      }
    }
    Arrays.fill(actual, Double.NaN);
    rows = 0;
    if (query == FleetQuery.INSTANT || query == FleetQuery.TABLE_POINT) {
      draw();
      expected = expected();
    }
  }

  private void draw() {
    instant = random.nextLong(data.start(), data.end());
    chosenDevice = random.nextInt(data.devices());
  }

  private boolean isStored(int device, long time, double value) {
    int row = data.row(device, data.tickAt(time));
    return data.time(row) == time && data.value(row, 0) == value;
  }

  private int minute(long time) {
    return (int) ((time - start()) / MINUTE);
  }

  private double[] expected() {
    IntStream devices = IntStream.range(0, data.devices());
    return switch (query) {
      case INSTANT -> devices.mapToDouble(device -> previous(device, instant)).toArray();
      case LAST -> devices.mapToDouble(device -> previous(device, data.end())).toArray();
      case MINUTES, GAPFILL ->
          devices.mapToObj(this::averages).flatMapToDouble(Arrays::stream).toArray();
      case TABLE_POINT -> new double[] {previous(chosenDevice, instant)};
      case FILTERED_SUM ->
          new double[] {
            sent()
                .filter(row -> data.value(row, 2) > 24)
                .mapToDouble(row -> data.value(row, 0) * 1.8 + data.value(row, 1))
                .sum()
          };
      case MINUTE_MAX -> maxima();
      case TOP_TEN ->
          sent()
              .mapToDouble(row -> -data.value(row, 0))
              .sorted()
              .limit(TOP)
              .map(value -> -value)
              .toArray();
      case ASOF_JOIN ->
          IntStream.range(0, events.count())
              .mapToDouble(event -> previous(events.device(event), events.time(event)))
              .toArray();
      case FLEET_TOTAL -> totals();
      case LAG -> devices.mapToDouble(this::distance).toArray();
    };
  }

  private double previous(int device, long time) {
    return arrays.previous(device * Sensor.DOUBLES, time);
  }

  private IntStream sent() {
    return IntStream.range(0, data.devices() * data.ticks()).filter(data::isSent);
  }

  private int[] sent(int device) {
    return IntStream.range(0, data.ticks())
        .map(tick -> data.row(device, tick))
        .filter(data::isSent)
        .toArray();
  }

  private double[] averages(int device) {
    double[] sums = new double[minutes];
    int[] counts = new int[minutes];
    for (int row : sent(device)) {
      int minute = minute(data.time(row));
      if (minute < minutes) {
        sums[minute] += data.value(row, 0);
        counts[minute]++;
      }
    }
    for (int minute = 0; minute < minutes; minute++) {
      boolean held = counts[minute] == 0 && minute > 0 && query != FleetQuery.MINUTES;
      sums[minute] = held ? sums[minute - 1] : sums[minute] / counts[minute];
    }
    Lines.bridge(sums);
    return sums;
  }

  private double[] maxima() {
    double[] maxima = new double[minutes];
    Arrays.fill(maxima, Double.NEGATIVE_INFINITY);
    for (int row : sent().toArray()) {
      int minute = minute(data.time(row));
      maxima[minute] = Math.max(maxima[minute], data.value(row, 0));
    }
    return maxima;
  }

  private double[] totals() {
    double[] totals = new double[minutes];
    for (int device = 0; device < data.devices(); device++) {
      double[] averages = averages(device);
      for (int minute = 0; minute < minutes; minute++) {
        totals[minute] += Double.isNaN(averages[minute]) ? 0 : averages[minute];
      }
    }
    return totals;
  }

  private double distance(int device) {
    int[] own = sent(device);
    return IntStream.range(1, own.length)
        .mapToDouble(i -> Math.abs(data.value(own[i], 0) - data.value(own[i - 1], 0)))
        .sum();
  }
}
