package io.infill.engine.trust;

import io.infill.engine.DataType;
import io.infill.engine.Database;
import io.infill.engine.Series;
import io.infill.engine.WriteBatch;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Devices that each send a row: most on time, some late or twice. They differ in their sensors,
 * some sensors speak seldom, and both devices and sensors come and go.
 */
final class Fleet {
  /** {@code -Dfleet.devices} sets how many there are at the start. */
  private static final int DEVICES = Integer.getInteger("fleet.devices", 8);

  private static final int TICK = 4;

  /** A sensor that is in one of so many rows. */
  private record Sensor(String name, DataType type, int oneIn) {}

  private static final List<List<Sensor>> MODELS =
      List.of(
          List.of(new Sensor("temp", DataType.DOUBLE, 1), new Sensor("on", DataType.BOOLEAN, 1)),
          List.of(
              new Sensor("temp", DataType.DOUBLE, 1),
              new Sensor("count", DataType.INT64, 1),
              new Sensor("alarm", DataType.TEXT, 4)),
          List.of(
              new Sensor("temp", DataType.FLOAT, 2),
              new Sensor("state", DataType.STRING, 1),
              new Sensor("level", DataType.INT32, 3)));

  private final Random random;
  private final List<String> groups;

  /** The model of each device, by its number. */
  private final List<Integer> models = new ArrayList<>();

  Fleet(Random random, List<String> groups) {
    this.random = random;
    this.groups = groups;
    // Neighbours mostly share a model, as devices that were installed together do.
    IntStream.range(0, DEVICES).forEach(device -> models.add(device * MODELS.size() / DEVICES));
  }

  /** Adds the rows of a few ticks after a time, and returns the last time that they may have. */
  long report(Workload.Step step, long after) {
    if (random.nextInt(8) == 0) {
      models.add(random.nextInt(MODELS.size()));
    }
    if (random.nextInt(4) == 0) {
      models.set(random.nextInt(models.size()), random.nextInt(MODELS.size()));
    }
    long head = after;
    for (int ticks = random.nextInt(3); ticks > 0; ticks--, head += TICK) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, models.size()).boxed().toList());
      if (random.nextBoolean()) {
        Collections.shuffle(order, random);
      }
      for (int device : order) {
        int dice = random.nextInt(16);
        long time = head + 1 + (device % 2 == 0 ? 0 : random.nextInt(TICK));
        if (dice > 2) {
          row(step, device, time);
        }
        if (dice == 2 || dice > 13) {
          // The same row again, one of the tick before, or any old one.
          row(step, device, dice == 15 ? time : dice == 14 ? time - TICK : random.nextLong(head));
        }
      }
    }
    return head;
  }

  private void row(Workload.Step step, int device, long time) {
    String group = groups.get(device % 4 == 3 ? 1 : 0);
    WriteBatch.Row row = step.batch().row(group + ".d" + device, time);
    List<Sensor> sensors = new ArrayList<>(MODELS.get(models.get(device)));
    if (random.nextInt(8) == 0) {
      Collections.reverse(sensors);
    }
    for (Sensor sensor : sensors) {
      if (random.nextInt(sensor.oneIn) == 0) {
        String path = group + ".d" + device + "." + sensor.name;
        DataType type = step.after().type(path).orElse(sensor.type);
        step.after().putGroup(group, Math.max(0, step.after().ttl(group)));
        step.after().putSeries(path, type);
        step.after().putPoint(path, time, add(row, sensor.name, type));
      }
    }
  }

  /** Adds a random value, and returns it as a model spells it. */
  private String add(WriteBatch.Row row, String name, DataType type) {
    if (type.isBytes()) {
      String text =
          List.of("", "ok", "door open", "überhitzt " + random.nextInt(99)).get(random.nextInt(4));
      row.addBytes(name, type, text.getBytes(StandardCharsets.UTF_8));
      return text;
    }
    double reading =
        random.nextInt(9) == 0 ? random.nextGaussian() : random.nextInt(-50, 900) / 10.0;
    long bits =
        switch (type) {
          case BOOLEAN -> random.nextInt(2);
          case DOUBLE -> Double.doubleToRawLongBits(reading);
          case FLOAT -> Float.floatToRawIntBits((float) reading);
          case INT64 -> random.nextInt(9) == 0 ? random.nextLong() : random.nextInt(1000);
          default -> random.nextInt(-5, 5);
        };
    row.addBits(name, type, bits);
    return Long.toString(bits);
  }

  /**
   * Now and then drops the device of a series, or deletes a span from that device, from that sensor
   * of all devices, or from everything. Returns whether it did.
   */
  boolean deleteFromMany(Workload.Step step, Database database, String path, long head) {
    int dice = random.nextInt(16);
    if (dice > 3) {
      return false;
    }
    int dot = path.lastIndexOf('.');
    List<Series> chosen =
        step.after().series(dice < 2 ? path.substring(0, dot + 1) : "root.").stream()
            .filter(other -> dice != 2 || other.endsWith(path.substring(dot)))
            .map(database::series)
            .toList();
    if (dice == 0) {
      chosen.forEach(step.batch()::dropSeries);
      chosen.forEach(series -> step.after().drop(series.path()));
    } else {
      long from = random.nextBoolean() ? 0 : random.nextLong(head);
      long to = from + random.nextLong(head / 2);
      step.batch().delete(chosen, from, to);
      chosen.forEach(series -> step.after().delete(series.path(), from, to));
    }
    return true;
  }
}
