package io.infill.cli.demo;

import io.infill.engine.Database;
import io.infill.engine.WriteBatch;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Two weeks of a made-up district heating network, with the faults that real fleets have: gateways
 * that go down, weak radio links, batteries that run flat at night, and devices that die.
 */
final class DemoFleet {
  private static final long STEP = Duration.ofMinutes(10).toMillis();
  private static final int HOUR = 6;
  private static final int DAY = 24 * HOUR;
  private static final int READINGS = 14 * DAY;
  private static final int STATIONS_A_SITE = 24;
  private static final List<String> SITES =
      List.of("harbour", "hillside", "mill", "oldtown", "riverside");

  private final Random random = new Random(7);
  private final long start;
  private final double[] weather = new double[READINGS];

  private DemoFleet(long now) {
    start = (now / STEP - READINGS + 1) * STEP;
    for (int i = 1; i < READINGS; i++) {
      weather[i] = 0.998 * weather[i - 1] + 0.07 * random.nextGaussian();
    }
  }

  /** Writes the fleet, up to now, and returns the number of its devices. */
  static int writeTo(Database database) {
    DemoFleet fleet = new DemoFleet(database.now());
    for (String site : SITES) {
      BitSet gateway = new BitSet();
      fleet.cut(gateway, site.equals("mill") ? 2 : 1, 2 * HOUR, 9 * HOUR);
      WriteBatch batch = WriteBatch.create();
      for (int number = 1; number <= STATIONS_A_SITE; number++) {
        String device = String.format(Locale.ROOT, "root.heating.%s.station%02d", site, number);
        fleet.station(
            batch, device, fleet.losses(site.equals("hillside") ? new BitSet() : gateway));
      }
      database.write(batch);
    }
    database.flush();
    return SITES.size() * STATIONS_A_SITE;
  }

  private void cut(BitSet lost, int times, int shortest, int longest) {
    for (int i = 0; i < times; i++) {
      int from = DAY + random.nextInt(READINGS - DAY - longest - HOUR);
      lost.set(from, from + shortest + random.nextInt(longest - shortest + 1));
    }
  }

  private BitSet losses(BitSet gateway) {
    BitSet lost = new BitSet();
    lost.or(gateway);
    int fault = random.nextInt(100);
    if (fault < 3) {
      lost.set(READINGS - DAY / 2 - random.nextInt(3 * DAY), READINGS);
    } else if (fault < 8) {
      // A solar battery lasts less of each night.
      int firstDay = 4 + random.nextInt(6);
      for (int dawn = firstDay * DAY; dawn < READINGS; dawn++) {
        if (hourOf(dawn) == 7) {
          lost.set(dawn - (dawn / DAY - firstDay + 2) * HOUR - random.nextInt(HOUR), dawn);
        }
      }
    } else if (fault < 15) {
      cut(lost, 30 + random.nextInt(60), 1, 5);
    } else if (fault < 27) {
      cut(lost, 2 + random.nextInt(3), 5 * HOUR, 20 * HOUR);
    } else if (fault < 60) {
      cut(lost, 1 + random.nextInt(4), 1, 2 * HOUR);
    }
    return lost;
  }

  private double hourOf(int reading) {
    return (double) Math.floorMod(start / STEP + reading, DAY) / HOUR;
  }

  private static double peak(double hour, double at, double width) {
    return Math.exp((Math.cos((hour - at) * Math.PI / 12) - 1) * width);
  }

  private void station(WriteBatch batch, String device, BitSet lost) {
    BitSet meterLost = new BitSet();
    cut(meterLost, random.nextInt(8) == 0 ? 2 : 0, 4 * HOUR, 14 * HOUR);
    double size = 60 + 90 * random.nextDouble();
    double morning = 6.5 + 1.5 * random.nextDouble();
    double drift = 0;
    for (int i = 0; i < READINGS; i++) {
      double hour = hourOf(i);
      drift = 0.9 * drift + 0.009 * random.nextGaussian();
      double outside = 5 + weather[i] + 3 * Math.cos((hour - 15) * Math.PI / 12);
      double demand =
          0.6 + 0.55 * peak(hour, morning, 9) + 0.4 * peak(hour, 19, 5) - 0.02 * outside + drift;
      if (!lost.get(i)) {
        WriteBatch.Row row = batch.row(device, start + i * STEP);
        if (!meterLost.get(i)) {
          row.add("heat_kw", tenths(size * demand));
        }
        row.add("outside_temp", tenths(outside + 0.12 * random.nextGaussian()));
        row.add(
            "supply_temp", tenths(68 + 14 * demand - 0.4 * outside + 0.25 * random.nextGaussian()));
        row.add("pump", demand > 0.85 ? "high" : demand > 0.58 ? "normal" : "low");
      }
    }
  }

  private static double tenths(double value) {
    return Math.rint(value * 10) / 10;
  }
}
