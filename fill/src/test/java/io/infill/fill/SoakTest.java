package io.infill.fill;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.fill.Soak.Use;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SoakTest {
  private final ByteArrayOutputStream report = new ByteArrayOutputStream();

  private Soak soak(Path folder) {
    return new Soak(folder, new PrintStream(report, true, StandardCharsets.UTF_8));
  }

  @Test
  void aShortRunGivesRightAnswers(@TempDir Path folder) throws InterruptedException {
    Soak soak = soak(folder);
    assertThat(soak.run(Duration.ofMillis(500)))
        .hasSize(9)
        .allMatch(part -> part.heap() > 0 && part.disk() > 0);
    assertThat(soak.answers()).isPositive();
  }

  @Test
  void aSteadyRiseFails(@TempDir Path folder) {
    List<Use> leaking =
        IntStream.range(0, 9).mapToObj(i -> new Use(100 + 6.0 * i, 20, 100)).toList();
    assertThat(soak(folder).judge(Collections.nCopies(9, new Use(100, 20, 100)))).isTrue();
    assertThat(soak(folder).judge(leaking)).isFalse();
    assertThat(report.toString(StandardCharsets.UTF_8)).contains("heap GROWS");
  }
}
