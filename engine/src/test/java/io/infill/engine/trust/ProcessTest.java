package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A real second process on a real folder. {@code -Dkill.rounds} sets the kills in each mode. */
@Timeout(value = 1800, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProcessTest {
  private static final int ROUNDS = Integer.getInteger("kill.rounds", 2);
  private static final Settings READ_ONLY = Settings.defaults().with("read_only", "true");

  @TempDir Path folder;

  /** The next child recovers what the one before left, so each round also tests that. */
  @ParameterizedTest
  @EnumSource(Durability.class)
  void aKillUnderLoadLosesNothingAcknowledged(Durability mode) throws IOException {
    Random random = new Random(mode.name().hashCode());
    long[] acknowledged = new long[Child.WRITERS];
    for (int round = 0; round < ROUNDS; round++) {
      try (Child child = new Child(folder, mode)) {
        for (int left = 100 + random.nextInt(500); left > 0; left--) {
          note(child.readLine(), acknowledged);
        }
        assertThat(child.kill()).isNotZero();
        for (String line = child.readLine(); line != null; line = child.readLine()) {
          note(line, acknowledged);
        }
      }
      assertThat(FolderCheck.run(folder).problems()).isEmpty();
      verify(READ_ONLY, acknowledged);
    }
    verify(Settings.defaults(), acknowledged);
    System.out.printf(
        "%s: %d kills, %d batches%n", mode, ROUNDS, LongStream.of(acknowledged).sum());
  }

  private static void note(@Nullable String line, long[] acknowledged) {
    assertThat(line).matches("\\d \\d+");
    acknowledged[line.charAt(0) - '0'] = Long.parseLong(line.substring(2));
  }

  private void verify(Settings settings, long[] acknowledged) {
    try (Database database = Database.open(folder, settings)) {
      for (int i = 0; i < acknowledged.length; i++) {
        long found = new Ledger(i).verify(database);
        assertThat(found).isBetween(acknowledged[i], acknowledged[i] + 1);
        acknowledged[i] = found;
      }
    }
  }

  @Test
  void anotherProcessKeepsOutWritersButNotReaders() throws IOException {
    try (Child child = new Child(folder, Durability.PROCESS)) {
      long[] acknowledged = new long[Child.WRITERS];
      note(child.readLine(), acknowledged);

      requireLocked(() -> Database.open(folder), "another process");
      requireLocked(() -> FolderCheck.repair(folder), "another process");
      try (Database reader = Database.open(folder, READ_ONLY)) {
        for (int i = 0; i < acknowledged.length; i++) {
          assertThat(new Ledger(i).verify(reader)).isGreaterThanOrEqualTo(acknowledged[i]);
        }
        assertThatThrownBy(reader::flush).hasMessageContaining("read-only");
      }
    }
    Database.open(folder).close();
  }

  /** Closing any handle on a file drops a POSIX lock, which a refused open must not do. */
  @Test
  void aRefusedOpenInThisProcessDoesNotLetAnotherProcessIn() throws IOException {
    try (Database database = Database.open(folder)) {
      requireLocked(() -> Database.open(folder.resolve(".")), "this process");
      assertThat(FolderCheck.run(folder).problems()).isEmpty();

      try (Child child = new Child(folder, Durability.PROCESS)) {
        assertThat(child.readLine()).startsWith("LOCKED").contains("another process");
      }
      new Ledger(0).write(database, 1);
    }
  }

  /** As does a program that zips or copies the folder of its open database. */
  @Test
  @DisabledOnOs(OS.WINDOWS)
  void copyingTheFolderLocksOnlyTheOriginal(@TempDir Path copy) throws IOException {
    try (Database database = Database.open(folder);
        Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
      try (Child child = new Child(folder, Durability.PROCESS)) {
        assertThat(child.readLine()).startsWith("LOCKED").contains("another process");
      }
      try (Child child = new Child(copy, Durability.PROCESS)) {
        assertThat(child.readLine()).endsWith(" 1");
      }
      database.flush();
    }
    try (Child child = new Child(folder, Durability.PROCESS)) {
      assertThat(child.readLine()).endsWith(" 1");
    }
  }

  private void requireLocked(Runnable open, String holder) {
    assertThatThrownBy(open::run)
        .isInstanceOfSatisfying(
            InfillException.class, e -> assertThat(e.kind()).isEqualTo(Kind.LOCKED))
        .hasMessageContainingAll(folder.toString(), holder);
  }
}
