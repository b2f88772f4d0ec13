package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;

/** Five weeks of an office's power, with a daily and a weekly rhythm, and a working day lost. */
final class OfficeLoad {
  static final String DEVICE = "root.plant.office";

  private static final long STEP = 30 * 60_000;
  private static final long START = Instant.parse("2024-04-01T00:00:00Z").toEpochMilli();
  private static final int DAY = 48;
  private static final int DAYS = 35;

  /** From 05:00 until 21:00 on 1 May. */
  private static final int FIRST_LOST = 30 * DAY + 10;

  private static final int LOST = 32;

  private final double[] readings = new double[DAYS * DAY];

  private OfficeLoad() {
    Random random = new Random(1);
    double drift = 0;
    for (int i = 0; i < readings.length; i++) {
      double hour = i % DAY / 2.0;
      double work = 34 * hump(hour, 10, 2.4) + 28 * hump(hour, 15.5, 2.6);
      drift = 0.9 * drift + 0.9 * random.nextGaussian();
      double load = 20 + (i / DAY % 7 < 5 ? work : work / 6) + drift + 0.6 * random.nextGaussian();
      readings[i] = Math.rint(load * 10) / 10;
    }
  }

  private static double hump(double hour, double peak, double width) {
    return StrictMath.exp(-StrictMath.pow((hour - peak) / width, 2));
  }

  static LostReadings writeTo(Database database) {
    OfficeLoad data = new OfficeLoad();
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < data.readings.length; i++) {
      if (i < FIRST_LOST || i >= FIRST_LOST + LOST) {
        batch.row(DEVICE, START + i * STEP).add("kw", data.readings[i]);
      }
    }
    database.write(batch);
    database.flush();
    double[] lost = Arrays.copyOfRange(data.readings, FIRST_LOST, FIRST_LOST + LOST);
    return new LostReadings(DEVICE + ".kw", START + FIRST_LOST * STEP, STEP, lost);
  }
}
