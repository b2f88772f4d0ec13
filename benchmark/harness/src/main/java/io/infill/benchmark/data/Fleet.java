package io.infill.benchmark.data;

/**
 * The workload of many devices that each send a row at every tick.
 *
 * @param mixed whether devices differ in their sensors, come and go, lose single values and send
 *     some rows late
 * @param flushes how many times a load flushes, at even distances; the last is at its end
 */
public record Fleet(int devices, int ticks, boolean mixed, int flushes) {
  /** About 18 million points. */
  public static final Fleet STANDARD = of(10_000, 200);

  private static final int FEWEST_DEVICES = 20;

  public static Fleet of(int devices, int ticks) {
    return new Fleet(devices, ticks, false, 1);
  }

  public Fleet withMixture() {
    return new Fleet(devices, ticks, true, flushes);
  }

  public Fleet withFlushes(int count) {
    return new Fleet(devices, ticks, mixed, count);
  }

  /** Returns a fleet whose larger side, its devices or its ticks, is changed by a factor. */
  public Fleet scaled(double factor) {
    int side = (int) Math.max(FEWEST_DEVICES, Math.round(Math.max(devices, ticks) * factor));
    return devices >= ticks
        ? new Fleet(side, ticks, mixed, flushes)
        : new Fleet(devices, side, mixed, flushes);
  }

  /** Returns the same points on every call. */
  public FleetData generate() {
    return new FleetData(this);
  }
}
