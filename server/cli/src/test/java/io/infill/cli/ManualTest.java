package io.infill.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManualTest {
  private static final Path DOCS = Path.of("../../docs");

  @Test
  void theQueriesPrintWhatTheManualShows(@TempDir Path data) throws IOException {
    String manual = Files.readString(DOCS.resolve("cli.md"));
    List<String> queries =
        Pattern.compile("-e \"([^\"]+)\"").matcher(manual).results().map(m -> m.group(1)).toList();
    Run.infill("demo", "--data", data);

    Run table = Run.infill("sql", "--data", data, "--zone=UTC", "-e", queries.get(0));
    Run svg = Run.infill("sql", "--data", data, "--zone=UTC", "--format=svg", "-e", queries.get(1));

    assertThat(queries).hasSize(2);
    assertThat(table.out()).contains("2 rows").isSubstringOf(manual);
    assertThat(svg.out()).isEqualTo(Files.readString(DOCS.resolve("demo.svg")));
  }
}
