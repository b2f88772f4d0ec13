package io.infill.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.Settings;
import io.infill.engine.Stored;
import io.infill.engine.core.Engine;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real folders that refuse something. */
@DisabledOnOs(OS.WINDOWS)
class LocalDirectoryTest {
  @TempDir Path root;

  private Directory refusing(String name, BooleanSupplier refuses) {
    return new LocalDirectory(
        root.resolve(name),
        folder -> {
          if (refuses.getAsBoolean()) {
            throw new IOException("Das Argument ist ungültig");
          }
        });
  }

  @Test
  void aMountThatNeverSyncsFoldersHoldsADatabaseAndABackup() {
    try (Engine engine = Engine.open(refusing("db", () -> true), Settings.defaults())) {
      engine.write("root.a.b.s", 1, 1.5);
      engine.compact();
      engine.backup(refusing("new/copy", () -> true));
    }
    try (Database copy = Database.open(root.resolve("new/copy"))) {
      assertThat(Stored.points(copy, "root.a.b.s")).isEqualTo(Map.of(1L, 1.5));
    }
  }

  @Test
  void aFolderThatCannotBeFlushedOpensAgainAndAgain() throws IOException {
    Path folder = root.resolve("db");
    Database.open(folder).close();
    Path obstacle =
        Files.createDirectories(folder.resolve(FileNames.SCRATCH).resolve("in the way"));
    for (int time = 0; time < 3; time++) {
      Database database = Database.open(folder);
      database.write("root.a.b.s", time, 1.5);
      assertThatThrownBy(database::close).hasMessageContaining("Cannot flush");
    }
    Files.delete(obstacle);
    try (Database database = Database.open(folder)) {
      assertThat(Stored.points(database, "root.a.b.s")).containsOnlyKeys(0L, 1L, 2L);
    }
    assertThat(folder).isDirectoryNotContaining("glob:**.wal");
  }

  @Test
  void oneFailureAtTheOpenIsAFailure() {
    AtomicBoolean first = new AtomicBoolean(true);
    Directory folder = refusing("db", () -> first.getAndSet(false));
    assertThatThrownBy(() -> Engine.open(folder, Settings.defaults()))
        .hasMessageContaining("ungültig");
    Engine.open(folder, Settings.defaults()).close();
  }

  @Test
  void aFailureWhereSyncsHaveWorkedStopsWrites() {
    AtomicBoolean broken = new AtomicBoolean();
    Database database = Engine.open(refusing("db", broken::get), Settings.defaults());
    database.write("root.a.b.s", 1, 1.5);
    broken.set(true);
    assertThatThrownBy(database::flush).hasMessageContaining("a sync of the folder failed");
    broken.set(false);
    assertThatThrownBy(database::close).hasMessageContaining("until it is reopened");
  }
}
