package io.infill.cli.files;

import static io.infill.cli.files.Desk.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.infill.cli.Main;
import io.infill.cli.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ParquetCommandsTest {
  @TempDir Path folder;

  /** Returns what a JVM of its own, without a temporary folder, prints. */
  private String withoutTemporaryFolder(Object... arguments) throws Exception {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder.resolve("missing").resolve("tmp"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
    words.addAll(List.of(Run.words(arguments)));
    Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  @Test
  void aFolderOfPartsIsWrittenAndReadWithoutATemporaryFolder() throws Exception {
    Desk desk = new Desk(folder);
    Desk copy = desk.other("copy");
    ok(desk.load("time,v\n2024-01-13,1.5\n2024-01-14,2.5\n"));
    Path parts = Files.createDirectory(folder.resolve("parts"));
    Files.writeString(folder.resolve("missing"), "a file, so that no folder can be made");
    String query = "select v from root.a.b where v ";
    ok(desk.run("export", "--query", query + "< 2", parts.resolve("1.parquet")));

    assertThat(
            withoutTemporaryFolder(
                "export",
                "--data",
                desk.database(),
                "--query",
                query + "> 2",
                parts.resolve("2.parquet")))
        .doesNotContain("Exception");
    assertThat(withoutTemporaryFolder("import", "--data", copy.database(), parts))
        .contains("Imported 2 rows")
        .doesNotContain("Exception");
    assertThat(copy.all()).isEqualTo(desk.all());
  }
}
