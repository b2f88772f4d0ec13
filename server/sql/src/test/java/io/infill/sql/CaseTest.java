package io.infill.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CaseTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  static List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(CASES)) {
      return all.filter(file -> file.toString().endsWith(".case")).sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void givesTheAnswersOfTheFile(Path file, @TempDir Path folder) throws IOException {
    try (CaseFile cases = new CaseFile(folder)) {
      List<String> faults = cases.run(Files.readAllLines(file));
      assertThat(faults).withFailMessage(() -> file + "\n" + String.join("", faults)).isEmpty();
    }
  }

  @Test
  void theRunnerNoticesEachKindOfFault(@TempDir Path folder) {
    String lines =
        """
        > insert into root.a.d(time, s) values (1, 1.5)
        ? select s from root.a.d
        | 1 | 1.6
        ? select s from root.a.d
        ? select s from root.a.d
        = Time | s
        | 1 | 1.5
        ? select s from root.a.d
        : TIMESTAMP | FLOAT
        | 1 | 1.5
        ! flush
        ! flash
        ~ these words
        > flash
        """;
    try (CaseFile cases = new CaseFile(folder)) {
      assertThat(cases.run(lines.lines().toList())).hasSize(7);
    }
  }
}
