package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import io.infill.fill.Fill;
import io.infill.fill.FillQueryExecutor;
import io.infill.fill.Sample;
import java.time.Instant;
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

  /** How a fill did on the lost readings: its mean error, and how many its band held. */
  record Result(double error, int held, int lost) {}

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

  static OfficeLoad writeTo(Database database) {
    OfficeLoad data = new OfficeLoad();
    WriteBatch batch = WriteBatch.create();
    for (int i = 0; i < data.readings.length; i++) {
      if (i < FIRST_LOST || i >= FIRST_LOST + LOST) {
        batch.row(DEVICE, START + i * STEP).add("kw", data.readings[i]);
      }
    }
    database.write(batch);
    database.flush();
    return data;
  }

  /** Compares a fill with the readings that were lost. */
  Result judge(Database database, Fill fill) {
    FillQueryExecutor executor = new FillQueryExecutor(database);
    double errors = 0;
    int held = 0;
    for (int i = FIRST_LOST; i < FIRST_LOST + LOST; i++) {
      Sample sample = executor.fill(DEVICE + ".kw", START + i * STEP, fill);
      errors += Math.abs(sample.getDouble() - readings[i]);
      boolean inside =
          sample.low().isPresent()
              && sample.low().getAsDouble() <= readings[i]
              && readings[i] <= sample.high().getAsDouble();
      held += inside ? 1 : 0;
    }
    return new Result(errors / LOST, held, LOST);
  }
}
