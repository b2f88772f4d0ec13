package io.infill.cli.folder;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Run;
import io.infill.engine.Database;
import io.infill.engine.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderCommandsTest {
  @TempDir Path folder;
  private Path data;

  @BeforeEach
  void writeAFileInOrderAndOneLate() {
    data = folder.resolve("db");
    try (Database database = Database.open(data, Settings.defaults().with("compaction", "off"))) {
      for (int time = 500; time <= 1000; time++) {
        database.write("root.a.d.s", time, time / 10.0);
      }
      database.flush();
      database.write("root.a.d.s", 0, -7.5);
    }
  }

  private Path file(String ending) throws IOException {
    try (Stream<Path> files = Files.list(data)) {
      return files.filter(file -> file.toString().endsWith(ending)).findAny().orElseThrow();
    }
  }

  private static Run count(Path database) {
    return Run.infill(
        "sql",
        "--data",
        database,
        "--format",
        "json",
        "-e",
        "select count(s) from root.a.d where s < 1000");
  }

  @Test
  void checkNamesTheDamageAndRepairSetsItAside() throws IOException {
    assertThat(Run.infill("check", "--data", data).out()).contains("502 points. All is sound.");
    Path damaged = file(".seq.infill");
    byte[] bytes = Files.readAllBytes(damaged);
    bytes[40] ^= 1;
    Files.write(damaged, bytes);

    Run check = Run.infill("check", "--data", data, "--time-format", "epoch");
    assertThat(check.status()).isEqualTo(1);
    assertThat(check.out())
        .contains(damaged.getFileName().toString(), "root.a.d.s from 500 to 1000", "--repair");
    assertThat(damaged).hasBinaryContent(bytes);

    Run repair = Run.infill("check", "--data", data, "--repair", "--zone", "UTC");
    assertThat(repair.status()).isZero();
    assertThat(repair.out()).contains("repaired: ", "root.a.d.s from 1970-01-01T00:00:00.500Z");
    assertThat(file(".damaged")).hasBinaryContent(bytes);
    assertThat(Run.infill("check", "--data", data).status()).isZero();
    assertThat(count(data).out()).contains("[[1]]");
  }

  @Test
  void snapshotCopiesALiveDatabaseWithItsLog() {
    Path copy = folder.resolve("copy");
    try (Database writer = Database.open(data)) {
      writer.write("root.a.d.s", 2000, 1);
      assertThat(Run.infill("snapshot", "--data", data, copy))
          .isEqualTo(new Run(0, "Copied 1 series to " + copy + "\n", ""));
      writer.write("root.a.d.s", 3000, 1);
    }
    assertThat(count(copy).out()).contains("[[503]]");
    assertThat(Run.infill("snapshot", "--data", data, copy).err()).contains("empty");
  }

  @Test
  void inspectDrawsEachFileWhereItsPointsLie() {
    Run run = Run.infill("inspect", "--data", data);
    assertThat(run.out())
        .containsPattern("\\.seq\\.infill +│ +501 │.*│ ·{23}█{23}\n")
        .containsPattern("\\.unseq\\.infill │ +1 │.*│ ▒·{45}\n")
        .contains("502 points in 1 sequence file and 1 unsequence file")
        .doesNotContain("in the log");
    assertThat(Run.infill("inspect", data)).isEqualTo(run);
  }

  @Test
  void inspectListsAFilesChunksAndPages() throws IOException {
    Path file = file(".seq.infill");
    assertThat(Run.infill("inspect", "--time-format", "epoch", file).out())
        .contains("root.a.d.s  DOUBLE, 501 points")
        .containsPattern("chunk 0 │ +501 │ +\\d+ │ 500 +│ 1000 │ 50.0 │ 100.0 │ runs . decimals");
    assertThat(Run.infill("inspect", "--data", data, "--pages", file.getFileName()).out())
        .contains("page 0", "step 1");
    assertThat(Run.infill("inspect", "--data", data, "other").err()).contains("no data file other");
  }

  @Test
  void noneOfThemMakesADatabase() {
    Path missing = folder.resolve("typo");
    assertThat(Run.infill("check", "--repair", "--data", missing).err()).contains("no database");
    assertThat(Run.infill("inspect", "--data", missing).err()).contains("no database");
    assertThat(Run.infill("snapshot", "--data", missing, folder.resolve("to")).status())
        .isEqualTo(1);
    assertThat(missing).doesNotExist();
  }
}
