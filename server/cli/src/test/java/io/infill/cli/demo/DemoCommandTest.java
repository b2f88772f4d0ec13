package io.infill.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.infill.cli.Main;
import io.infill.cli.Run;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @Test
  void showsThreeFillsThatEachUnpackFewFilesAndFillsADeadDevice() {
    Run run = Run.infill("demo");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("fill(previous)", "fill(linear)", "fill(0)", "●", "○", "░");
    assertThat(run.out())
        .contains("fill(estimate)", "▒ 90% band")
        .containsPattern("line is off by \\d\\d\\.\\d kW on average and the estimate by [0-2]\\.");
    assertThat(run.out())
        .containsPattern("root.solar.roof07.kw . 2024-05-01T08:30:00.000Z\\R1 row")
        .containsPattern("own rhythm is off by [2-9]\\.\\d kW and its neighbours by [01]\\.")
        .containsPattern("band holds (6[6-9]|7\\d) of the 79")
        .containsPattern("18\\d\\d\\.0\\*. 1[78]\\d\\d\\.0 . 1[89]\\d\\d\\.0 . +23\\.0");
    assertThat(run.out().lines().filter(line -> line.startsWith("It unpacked")))
        .hasSize(3)
        .allMatch(line -> line.matches("It unpacked [012] of \\d\\d files\\."));
  }

  @Test
  void keepsItsDataOnlyInANewFolder(@TempDir Path folder) {
    assertThat(Run.infill("demo", "--data", folder, "--format", "svg").out())
        .isEqualToNormalizingNewlines(readmePicture());
    assertThat(Run.infill("sql", "--data", folder, "-e", "select count(temp) from root.**").out())
        .contains("1127");
    assertThat(Run.infill("demo", "--data", folder).err()).contains("is not empty");
  }

  @Test
  void servesTheConsoleUntilItIsStoppedAndLeavesNothingBehind(@TempDir Path temporary)
      throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process demo =
        new ProcessBuilder(
                java,
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "demo",
                "--serve",
                "--http-port=0")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      String line = demo.inputReader(UTF_8).readLine();
      assertThat(line).contains("120 made-up").containsPattern(" at http://127.0.0.1:\\d+/$");
      try (InputStream page =
          URI.create(line.substring(line.indexOf("http"))).toURL().openStream()) {
        assertThat(page).asString(UTF_8).contains("<title>Infill</title>");
      }
      demo.toHandle().destroy();
      assertThat(demo.waitFor()).isZero();
      assertThat(temporary).isEmptyDirectory();
    } finally {
      demo.destroyForcibly();
    }
    assertThat(Run.infill("demo", "--no-browser").err()).contains("go with --serve");
  }

  /** To renew it: bin/infill demo --format svg > docs/demo.svg. */
  private static String readmePicture() {
    return contentOf(Path.of("../../docs/demo.svg").toFile(), UTF_8);
  }
}
