package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.time.Instant;
import java.util.Locale;
import java.util.Random;

/** A month of solar roofs under the same clouds. One stops reporting, and never comes back. */
final class SolarRoofs {
  static final int COUNT = 12;
  static final String ALL = "root.solar.*";

  private static final int DEAD_ROOF = 7;
  static final String DEAD = device(DEAD_ROOF);

  private static final long STEP = 30 * 60_000;
  private static final long START = Instant.parse("2024-04-01T00:00:00Z").toEpochMilli();
  private static final int DAY = 48;
  private static final int READINGS = 32 * DAY + 1;

  /** At 09:00 on 1 May. */
  private static final int FIRST_LOST = 30 * DAY + 18;

  private SolarRoofs() {}

  private static String device(int roof) {
    return String.format(Locale.ROOT, "root.solar.roof%02d", roof);
  }

  /** Writes them up to 3 May, and returns what the dead one went on to make. */
  static LostReadings writeTo(Database database) {
    Random random = new Random(3);
    double[] sun = new double[READINGS];
    double cloud = 0;
    for (int i = 0; i < READINGS; i++) {
      cloud = 0.93 * cloud + 0.55 * random.nextGaussian();
      double height = Math.max(0, StrictMath.sin((i % DAY / 2.0 - 5) * Math.PI / 14));
      sun[i] = height * (0.2 + 0.8 / (1 + StrictMath.exp(cloud)));
    }
    double[] lost = new double[READINGS - FIRST_LOST];
    WriteBatch batch = WriteBatch.create();
    for (int roof = 1; roof <= COUNT; roof++) {
      double size = 20 + 30 * random.nextDouble();
      double shade = 0;
      for (int i = 0; i < READINGS; i++) {
        shade = 0.5 * shade + 0.07 * random.nextGaussian();
        double kw = Math.rint(size * sun[i] * (1 + shade) * 10) / 10;
        if (roof == DEAD_ROOF && i >= FIRST_LOST) {
          lost[i - FIRST_LOST] = kw;
        } else {
          batch.row(device(roof), START + i * STEP).add("kw", kw);
        }
      }
    }
    database.write(batch);
    database.flush();
    return new LostReadings(DEAD + ".kw", START + FIRST_LOST * STEP, STEP, lost);
  }
}
