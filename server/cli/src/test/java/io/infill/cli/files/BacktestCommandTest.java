package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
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
