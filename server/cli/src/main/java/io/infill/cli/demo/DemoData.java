package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.time.Instant;
import java.util.Random;

/** A day of readings, one a minute, from a sensor whose link fails and catches up in part. */
final class DemoData {
  static final String DEVICE = "root.plant.boiler";

  private static final long START = Instant.parse("2024-05-01T00:00:00Z").toEpochMilli();
  private static final int MINUTES = 24 * 60;
  private static final int MINUTES_IN_FILE = 30;

  /** The minutes from which, and up to which, readings are lost for good. */
  private static final int[][] OUTAGES = {
    {130, 150}, {375, 420}, {602, 650}, {790, 925}, {1030, 1080}, {1300, 1315}
  };

  private final double[] readings = new double[MINUTES];
  private int stored;
  private int late;

  private DemoData() {
    Random random = new Random(1);
    double drift = 0;
    for (int minute = 0; minute < MINUTES; minute++) {
      drift = 0.97 * drift + 0.06 * random.nextGaussian();
      double level = 68 + 6 * Math.sin((minute - 480) / 229.0) + 2.5 * Math.sin(minute / 52.0);
      readings[minute] = Math.rint((level + drift) * 10) / 10;
    }
  }

  /**
   * Writes the day, with a flush each half hour. Five minutes in every hour come two hours late.
   */
  static DemoData writeTo(Database database) {
    DemoData data = new DemoData();
    for (int from = 0; from < MINUTES + 120; from += MINUTES_IN_FILE) {
      WriteBatch batch = WriteBatch.create();
      for (int minute = from; minute < from + MINUTES_IN_FILE; minute++) {
        data.add(batch, isLate(minute) ? minute - 120 : minute);
      }
      database.write(batch);
      database.flush();
    }
    return data;
  }

  private void add(WriteBatch batch, int minute) {
    if (minute >= 0 && minute < MINUTES && !isLost(minute)) {
      batch.row(DEVICE, START + minute * 60_000L).add("temp", readings[minute]);
      stored++;
      late += isLate(minute) ? 1 : 0;
    }
  }

  private static boolean isLate(int minute) {
    return minute % 60 >= 50 && minute % 60 < 55;
  }

  private static boolean isLost(int minute) {
    for (int[] outage : OUTAGES) {
      if (minute >= outage[0] && minute < outage[1]) {
        return true;
      }
    }
    return false;
  }

  int stored() {
    return stored;
  }

  int late() {
    return late;
  }

  int lost() {
    return MINUTES - stored;
  }
}
