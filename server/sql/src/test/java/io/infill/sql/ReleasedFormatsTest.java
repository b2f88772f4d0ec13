package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.FolderCheck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A folder of each released format must open, whole, for ever. */
class ReleasedFormatsTest {
  static List<Path> formats() throws IOException {
    return list(Path.of("src/test/resources/released"));
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("formats")
  void givesItsAnswersReadOnlyRecoveredAndCompactedAndTakesWrites(Path format, @TempDir Path folder)
      throws IOException {
    for (Path file : list(format.resolve("folder"))) {
      Files.copy(file, folder.resolve(file.getFileName()));
    }
    assertThat(list(folder))
        .anyMatch(file -> file.toString().endsWith(".wal"))
        .anyMatch(file -> file.toString().endsWith(".unseq.infill"));
    assertThat(FolderCheck.run(folder).problems()).isEmpty();

    List<String> lines = new ArrayList<>();
    for (String step :
        List.of("set read_only on", "restart\nset read_only off", "> merge\nrestart")) {
      lines.addAll(step.lines().toList());
      lines.addAll(Files.readAllLines(format.resolve("answers.case")));
    }
    lines.addAll(Files.readAllLines(format.resolve("writes.case")));
    try (CaseFile cases = new CaseFile(folder)) {
      assertThat(cases.run(lines)).isEmpty();
    }
  }
}
