package io.infill.benchmark.data;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * All the rows of a fleet and the order in which they arrive. Row {@code n} is that of device
 * {@code n % devices} at tick {@code n / devices}. They lie outside the heap, which is left to the
 * system that is measured.
 */
public final class FleetData {
  /** The milliseconds from one tick to the next. */
  public static final int TICK = 10_000;

  /** How many kinds of device a mixed fleet has; they take turns. */
  public static final int SHAPES = 4;

  /** For each kind of device in a mixed fleet, a bit for each sensor that it has. */
  private static final int[] SENSORS_OF_SHAPE = {
    0b0000_1111111111, 0b0111_0000001111, 0b1101_0000000011, 0b1000_0000111111
  };

  private static final int ROWS_DUE_PER_BATCH = 1_000;
  private static final int JITTER = 64;
  private static final double LOST_ROWS = 0.10;
  private static final double LOST_VALUES = 0.05;
  private static final double LATE_ROWS = 0.02;
  private static final int LATEST_TICKS = 30;
  private static final byte LOST = -1;
  private static final short ABSENT = Short.MIN_VALUE;

  private final Fleet fleet;
  private final int devices;
  private final List<Sensor> sensors;
  private final int width;
  private final int[] offsets;
  private final ByteBuffer jitters;

  /** A DOUBLE is kept in hundredths. */
  private final ShortBuffer cells;

  private final IntBuffer arrivals;
  private final int[] batchEnds;
  private final long[] pointsThrough;

  FleetData(Fleet fleet) {
    this.fleet = fleet;
    devices = fleet.devices();
    sensors = fleet.mixed() ? Sensor.MIXED : Sensor.PLAIN;
    width = sensors.size();
    int rows = Math.multiplyExact(devices, fleet.ticks());
    SplittableRandom random = new SplittableRandom(1);
    offsets = random.ints(devices, 0, TICK - JITTER).toArray();
    jitters = offHeap(rows, Byte.BYTES);
    cells = offHeap(rows, width * Short.BYTES).asShortBuffer();
    arrivals = offHeap(rows, Integer.BYTES).asIntBuffer();
    batchEnds = new int[(rows + ROWS_DUE_PER_BATCH - 1) / ROWS_DUE_PER_BATCH];
    pointsThrough = new long[batchEnds.length + 1];
    measure(random);
    send(random);
  }

  public Fleet fleet() {
    return fleet;
  }

  public int devices() {
    return devices;
  }

  public int ticks() {
    return fleet.ticks();
  }

  public List<Sensor> sensors() {
    return sensors;
  }

  /** Returns whether a device is of a kind that has a sensor. */
  public boolean hasSensor(int device, int sensor) {
    return !fleet.mixed() || (SENSORS_OF_SHAPE[device % SHAPES] >> sensor & 1) != 0;
  }

  public long start() {
    return Plant.START;
  }

  /** Returns a time after the last point. */
  public long end() {
    return start() + (long) ticks() * TICK;
  }

  public int batches() {
    return batchEnds.length;
  }

  /** Returns the rows of a batch. */
  public int[] batch(int batch) {
    int from = batch == 0 ? 0 : batchEnds[batch - 1];
    int[] rows = new int[batchEnds[batch] - from];
    arrivals.get(from, rows);
    return rows;
  }

  /** Returns how many points the first batches hold. */
  public long points(int batches) {
    return pointsThrough[batches];
  }

  public long points() {
    return points(batches());
  }

  /** Returns how many rows, lost ones too, were due in the first batches. */
  public int rowsDue(int batches) {
    return Math.min(batches * ROWS_DUE_PER_BATCH, jitters.capacity());
  }

  public int row(int device, int tick) {
    return tick * devices + device;
  }

  /** Returns the tick whose rows lie around a time; it may be outside the fleet's. */
  public int tickAt(long time) {
    return Math.toIntExact(Math.floorDiv(time - start(), TICK));
  }

  public boolean isSent(int row) {
    return jitters.get(row) != LOST;
  }

  public int device(int row) {
    return row % devices;
  }

  public long time(int row) {
    return start() + (long) (row / devices) * TICK + offsets[row % devices] + jitters.get(row);
  }

  /** Returns a value as a number, or NaN if the row has none. */
  public double value(int row, int sensor) {
    short cell = cells.get(row * width + sensor);
    return cell == ABSENT ? Double.NaN : sensor < Sensor.DOUBLES ? cell / 100.0 : cell;
  }

  /** The sensors go on while their rows are lost. */
  private void measure(SplittableRandom random) {
    int[] levels = new int[devices * width];
    for (int i = 0; i < levels.length; i++) {
      levels[i] = i % width < Sensor.DOUBLES ? random.nextInt(2000, 2500) : 0;
    }
    for (int row = 0; row < jitters.capacity(); row++) {
      int device = device(row);
      boolean sent = random.nextDouble() >= LOST_ROWS && isInService(device, row / devices);
      jitters.put(row, sent ? (byte) random.nextInt(JITTER) : LOST);
      for (int sensor = 0; sensor < width; sensor++) {
        int level = next(sensor, levels[device * width + sensor], random);
        levels[device * width + sensor] = level;
        // The first sensor is never lost alone, so that no row is empty.
        boolean lost = fleet.mixed() && sensor > 0 && random.nextDouble() < LOST_VALUES;
        boolean present = sent && !lost && hasSensor(device, sensor);
        cells.put(row * width + sensor, present ? (short) level : ABSENT);
      }
    }
  }

  private int next(int sensor, int level, SplittableRandom random) {
    return switch (sensors.get(sensor).kind()) {
      case DOUBLE -> level + (random.nextInt(20) + 1) / 2 - 5;
      case INT64 -> (level + random.nextInt(8)) % Short.MAX_VALUE;
      case BOOLEAN -> random.nextInt(20) == 0 ? 1 - level : level;
      case TEXT -> random.nextInt(20) == 0 ? random.nextInt(Sensor.WORDS.size()) : level;
    };
  }

  /** In a mixed fleet, a fifth of the devices come in the first half and a fifth go in the last. */
  private boolean isInService(int device, int tick) {
    int missed = offsets[device] % (ticks() / 2);
    return !fleet.mixed()
        || (device % 5 == 1 ? tick >= missed : device % 5 != 2 || tick < ticks() - missed);
  }

  private void send(SplittableRandom random) {
    List<List<Integer>> late = new ArrayList<>();
    for (int batch = 0; batch < batches(); batch++) {
      late.add(new ArrayList<>());
    }
    for (int batch = 0; batch < batches(); batch++) {
      pointsThrough[batch + 1] = pointsThrough[batch];
      for (int row = rowsDue(batch); row < rowsDue(batch + 1); row++) {
        if (isSent(row) && fleet.mixed() && random.nextDouble() < LATE_ROWS) {
          int due = (row + devices * random.nextInt(2, LATEST_TICKS + 1)) / ROWS_DUE_PER_BATCH;
          late.get(Math.min(due, batches() - 1)).add(row);
        } else if (isSent(row)) {
          arrive(row, batch);
        }
      }
      for (int row : late.get(batch)) {
        arrive(row, batch);
      }
      batchEnds[batch] = arrivals.position();
    }
  }

  private void arrive(int row, int batch) {
    arrivals.put(row);
    for (int sensor = 0; sensor < width; sensor++) {
      pointsThrough[batch + 1] += cells.get(row * width + sensor) == ABSENT ? 0 : 1;
    }
  }

  private static ByteBuffer offHeap(int rows, int bytesEach) {
    return ByteBuffer.allocateDirect(Math.multiplyExact(rows, bytesEach))
        .order(ByteOrder.nativeOrder());
  }
}
