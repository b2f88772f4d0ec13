package io.infill.sql.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gap filling in a heap too small for its result. With {@code -Dinfill.tables.full=true} it takes
 * 10,000 groups and ten million rows under -Xmx256m.
 */
class GapfillMemoryTest {
  @Test
  void manyGroupsFitASmallHeap(@TempDir Path folder) throws IOException, InterruptedException {
    boolean full = Boolean.getBoolean("infill.tables.full");
    int groups = full ? 10_000 : 2_000;
    int rows = full ? 1_000 : 200;
    Path output = folder.resolve("output");
    Path temporary = Files.createDirectory(folder.resolve("tmp"));
    Process load =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                full ? "-Xmx256m" : "-Xmx64m",
                "-XX:+UseSerialGC",
                "-Djava.io.tmpdir=" + temporary,
                "-cp",
                System.getProperty("java.class.path"),
                GapfillLoad.class.getName(),
                folder.resolve("data").toString(),
                Integer.toString(groups),
                Integer.toString(rows))
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      assertThat(load.waitFor(10, TimeUnit.MINUTES)).isTrue();
    } finally {
      load.destroyForcibly();
    }

    int bins = rows / 10 * 11;
    assertThat(Files.readAllLines(output))
        .contains(
            "by group: " + groups * bins + " rows",
            "sorted by bin: " + groups * bins + " rows",
            "all groups in one: " + bins + " rows");
    assertThat(load.exitValue()).isZero();
    assertThat(temporary).isEmptyDirectory();
  }
}
