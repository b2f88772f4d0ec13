package io.infill.sql.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.sql.oracle.Fleet.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An answer depends neither on its {@link Spellings spelling}, nor on where the rows lie, nor on
 * the number of cores. {@code -Dinfill.random.queries=n} asks more, and {@code
 * -Dinfill.random.seed=n} others.
 */
class SameAnswerTest {
  private static final int ROUNDS = Integer.getInteger("infill.random.queries", 16);
  private static final long SEED = Long.getLong("infill.random.seed", 1);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void whereverTheRowsLie(Storage storage) {
    assertThat(Spellings.faults(folder, SEED, storage, ROUNDS)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void onAnyNumberOfCores(int cores) throws IOException, InterruptedException {
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:ActiveProcessorCount=" + cores,
                "-XX:TieredStopAtLevel=1",
                "-Xmx256m",
                "-cp",
                System.getProperty("java.class.path"),
                Spellings.class.getName(),
                folder.resolve("data").toString(),
                Long.toString(SEED + 1),
                Integer.toString(ROUNDS / 2))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(child.waitFor(10, TimeUnit.MINUTES)).isTrue();
      assertThat(child.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      child.destroyForcibly();
    }
  }
}
