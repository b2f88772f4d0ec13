package io.infill.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;

import io.infill.cli.Run;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoCommandTest {
  @Test
  void showsThreeFillsThatEachUnpackFewFiles() {
    Run run = Run.infill("demo");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("fill(previous)", "fill(linear)", "fill(0)", "●", "○", "░");
    assertThat(run.out())
        .contains("fill(estimate)", "▒ 90% band")
        .containsPattern("line is off by \\d\\d\\.\\d kW on average and the estimate by [0-2]\\.");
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

  /** To renew it: bin/infill demo --format svg > docs/demo.svg. */
  private static String readmePicture() {
    return contentOf(Path.of("../../docs/demo.svg").toFile(), UTF_8);
  }
}
