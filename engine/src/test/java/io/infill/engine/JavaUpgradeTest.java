package io.infill.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The spelling of a path is the same on every Java. U+9FFF became a letter after Java 17. */
class JavaUpgradeTest {
  private static final String NEW = Character.toString(0x9FFF);

  @Test
  void theCharactersThatNeedNoQuotesAreThoseOfJava17() {
    int plain = 0;
    for (char c = 1; c != 0; c++) {
      String name = "a" + c;
      if (!Character.isSurrogate(c) && SeriesPath.quote(name).equals(name)) {
        assertThat(c == '_' || Character.isLetterOrDigit(c)).as("U+%04X", (int) c).isTrue();
        plain++;
      }
    }
    assertThat(plain).isEqualTo(49_280);
    assertThat(SeriesPath.quote(NEW)).isEqualTo("`" + NEW + "`");
  }

  /** The first release wrote this on Java 25, with such names in the schema and in the log. */
  @Test
  void aFolderWithNamesThatWereNotQuotedOpens(@TempDir Path folder) throws IOException {
    try (Stream<Path> files =
        Files.list(Path.of("src/test/resources/released/on-java-25/folder"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
    }
    assertThat(FolderCheck.run(folder).problems()).isEmpty();
    for (int open = 0; open < 2; open++) {
      try (Database database = Database.open(folder);
          Snapshot snapshot = database.snapshot()) {
        assertThat(snapshot.storageGroups())
            .extracting(StorageGroup::path)
            .containsExactly("root.`logged#`".replace("#", NEW), "root.`plant#`".replace("#", NEW));
        assertThat(Stored.points(snapshot, "root.plant#.d#.s#".replace("#", NEW)))
            .isEqualTo(Map.of(1L, 1.5));
        assertThat(Stored.points(snapshot, "root.logged#.d.s".replace("#", NEW)))
            .isEqualTo(Map.of(2L, 2.5));
      }
    }
  }
}
