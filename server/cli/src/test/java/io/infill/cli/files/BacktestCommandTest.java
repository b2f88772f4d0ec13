package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BacktestCommandTest {
  @TempDir Path folder;

  /** Four weeks of hours, without the daytime of every ninth day from 10 January on. */
  static String weather() {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("time,sun,wind dir,mode\n");
    for (int hour = 0; hour < 28 * 24; hour++) {
      if (hour / 24 % 9 != 0 || hour < 24 || hour % 24 < 8 || hour % 24 > 16) {
        double sun =
            100 * Math.max(0, Math.sin(Math.PI * (hour % 24 - 6) / 12)) + random.nextGaussian();
        double wind = (360 + 50 * Math.sin(hour / 17.0) + random.nextGaussian()) % 360;
        Instant time = Instant.parse("2024-01-01T00:00:00Z").plus(Duration.ofHours(hour));
        csv.append(String.format(Locale.ROOT, "%s,%.2f,%.1f,m%d%n", time, sun, wind, hour / 50));
      }
    }
    return csv.toString();
  }

  @Test
  void endsWithTheOptionsThatFillTakes() {
    Path file = new Desk(folder).csv(weather());
    assertThat(ok(Run.infill("backtest", file)).out())
        .contains("sun: 645 values, 3 gaps", "as long as the real gaps", "mean error in degrees")
        .containsPattern("band held (8[5-9]|9[0-6])\\.\\d% of")
        .endsWith("Use --method sun=estimate --method 'wind dir=circular' --method mode=nearest\n");
    assertThat(ok(Run.infill("backtest", file, "--only=sun", "--period=24h")).out())
        .doesNotContain("wind")
        .endsWith("Use --method estimate --period 24h\n");
  }

  /** Three pumps at two sites share a random load. Pump c dies 10 hours before the end. */
  private static String fleet() {
    Random random = new Random(1);
    StringBuilder csv = new StringBuilder("time,site,device,flow\n");
    for (int hour = 0; hour < 400; hour++) {
      double load = hour == 395 ? 70 : 50 + 10 * random.nextGaussian();
      Instant time = Instant.parse("2024-01-01T00:00:00Z").plus(Duration.ofHours(hour));
      for (String pump : hour < 390 ? List.of("x,a", "x,b", "y,c") : List.of("x,a", "x,b")) {
        csv.append(
            String.format(
                Locale.ROOT, "%s,%s,%.1f%n", time, pump, load + 0.3 * random.nextGaussian()));
      }
    }
    return csv.toString();
  }

  @Test
  void advisesPeersThatThenFillADeadDeviceOfALongFile() {
    Path file = new Desk(folder).csv(fleet());
    String[] devices = {"--device-column=site", "--device-column=device"};
    assertThat(
            ok(Run.infill(
                    "backtest",
                    file,
                    devices[0],
                    devices[1],
                    "--only=y.c.flow",
                    "--peers",
                    "--ahead=8h"))
                .out())
        .contains("Let the device fall silent for 8h", "against previous")
        .endsWith("Use --method estimate --peers --ahead 8h\n");
    List<String> lines =
        ok(Run.infill(
                "fill",
                file,
                devices[0],
                devices[1],
                "--every=1h",
                "--method=estimate",
                "--peers",
                "--ahead=8h"))
            .out()
            .lines()
            .toList();
    assertThat(lines.get(0)).endsWith(",y.c.flow");
    assertThat(Double.parseDouble(lines.get(1 + 395).split(",", -1)[3])).isBetween(68.0, 72.0);
    assertThat(lines.get(1 + 398)).endsWith(",");
  }

  @Test
  void saysIfAFileHasNoPeers() {
    Path file = new Desk(folder).csv(weather());
    assertThat(ok(Run.infill("fill", file, "--every=1d", "--method=estimate", "--peers")).err())
        .contains("--peers finds no column");
    assertThat(Run.infill("fill", file, "--every=1d", "--ahead=1d").err())
        .contains("--method estimate");
  }

  @Test
  void testsASeriesOrADeviceOfADatabase() {
    Desk desk = new Desk(folder);
    ok(desk.load(weather()));
    assertThat(ok(desk.run("backtest", "root.a.b.sun")).out())
        .endsWith("Use FILL(ESTIMATE) for root.a.b.sun\n");
    assertThat(ok(desk.run("backtest", "root.a.b")).out())
        .contains("FILL(CIRCULAR)", "FILL(NEAREST)");
    assertThat(desk.run("backtest", "root.a.c").err()).contains("No series matches root.a.c");
  }

  @Test
  void failsIfNothingCanBeHidden() {
    Run run = Run.infill("backtest", new Desk(folder).csv("time,v\n2024-01-01,1\n2024-01-02,2\n"));
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("too few values");
  }
}
