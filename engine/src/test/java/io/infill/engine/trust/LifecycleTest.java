package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Database;
import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.WriteBatch;
import io.infill.engine.io.FileNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Interrupts, closing and sharing a JVM, on the real file system. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LifecycleTest {
  private static final int ROUNDS = Integer.getInteger("concurrency.rounds", 20);
  private static final Path HANDLES = Path.of("/proc/self/fd");

  @TempDir Path root;

  @Test
  void anInterruptedThreadDoesAllItsWorkAndStaysInterrupted() {
    Path folder = root.resolve("new/folder");
    Thread.currentThread().interrupt();
    try (Database database = Database.open(folder, Session.tiny(Durability.SYNC))) {
      new Ledger(0).write(database, 1);
      database.flush();
      new Ledger(0).write(database, 2);
      database.compact();
      database.backup(root.resolve("copy"));
      assertThat(new Ledger(0).verify(database)).isEqualTo(2);
    }
    assertThat(FolderCheck.repair(folder).problems()).isEmpty();
    assertThat(Thread.interrupted()).isTrue();
  }

  @Test
  void aHailOfInterruptsHarmsNobody() throws Exception {
    AtomicLongArray acknowledged;
    try (Database database = Database.open(root, ConcurrencyTest.busy(Durability.SYNC));
        Crowd crowd = new Crowd()) {
      acknowledged = crowd.write(database, 2);
      AtomicLong reads = crowd.repeat(() -> new Ledger(0).verify(database));
      AtomicLong compactions = crowd.repeat(database::compact);
      List<Thread> callers = List.copyOf(crowd.threads());
      crowd.repeat(
          () -> {
            callers.forEach(Thread::interrupt);
            LockSupport.parkNanos(200_000);
          });
      crowd.await(() -> Math.min(reads.get(), compactions.get()) >= ROUNDS);
    }
    try (Database database = Database.open(root)) {
      assertThat(new Ledger(1).verify(database)).isEqualTo(acknowledged.get(1));
    }
  }

  @Test
  void closingBesideRunningCallsRefusesThemAndLeavesNothing() throws Exception {
    Set<Thread> threadsBefore = engineThreads();
    AtomicLongArray acknowledged = new AtomicLongArray(2);
    AtomicInteger copies = new AtomicInteger();
    Path folder = root.resolve("live");
    for (int round = 0; round < ROUNDS; round++) {
      Database database =
          Database.open(
              folder, ConcurrencyTest.busy(round % 2 == 0 ? Durability.PROCESS : Durability.SYNC));
      try (Crowd crowd = new Crowd()) {
        for (Ledger ledger : List.of(new Ledger(0), new Ledger(1))) {
          int i = ledger.writer();
          assertThat(ledger.verify(database)).isEqualTo(acknowledged.get(i));
          untilClosed(
              crowd,
              () -> {
                ledger.write(database, acknowledged.get(i) + 1);
                acknowledged.incrementAndGet(i);
              });
        }
        untilClosed(crowd, () -> new Ledger(0).verify(database));
        untilClosed(crowd, database::flush);
        untilClosed(crowd, database::compact);
        untilClosed(crowd, () -> database.backup(root.resolve("c" + copies.incrementAndGet())));
        long goal = acknowledged.get(0) + round % 5 * 10L;
        crowd.await(() -> acknowledged.get(0) >= goal);
        crowd.once(database::close);
        database.close();
        assertThat(engineThreads()).isSubsetOf(threadsBefore);
        assertThat(handlesIn(folder)).isEmpty();
      }
    }
    assertThat(handlesIn(root)).isEmpty();
  }

  private static void untilClosed(Crowd crowd, Runnable call) {
    crowd.once(
        () -> {
          try {
            while (true) {
              call.run();
            }
          } catch (InfillException e) {
            if (e.kind() != Kind.CLOSED) {
              throw e;
            }
          }
        });
  }

  private static Set<Thread> engineThreads() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("infill-"))
        .collect(Collectors.toSet());
  }

  /** Returns the files below a folder that this process has open, where the system tells. */
  private static List<Path> handlesIn(Path folder) throws IOException {
    List<Path> open = new ArrayList<>();
    for (String handle : Objects.requireNonNullElse(HANDLES.toFile().list(), new String[0])) {
      try {
        open.add(Files.readSymbolicLink(HANDLES.resolve(handle)));
      } catch (NoSuchFileException closedMeanwhile) {
        // As the handle of the listing itself is.
      }
    }
    Path real = folder.toRealPath();
    return open.stream().filter(file -> file.startsWith(real)).toList();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anOpenDatabaseShowsTheThreadsAndHandlesThatAClosedOneMustNot() throws IOException {
    try (Database database = Database.open(root)) {
      new Ledger(0).write(database, 1);
      assertThat(engineThreads()).isNotEmpty();
      assertThat(handlesIn(root)).isNotEmpty();
    }
  }

  @Test
  void twoDatabasesInOneJvmShareNothing() throws Exception {
    Settings settings = ConcurrencyTest.busy(Durability.PROCESS);
    try (Database stays = Database.open(root.resolve("a"), settings)) {
      AtomicLongArray there;
      try (Crowd crowd = new Crowd()) {
        there = crowd.write(stays, 1);
        try (Database goes = Database.open(root.resolve("b"), settings)) {
          for (int number = 1; number <= 100; number++) {
            new Ledger(0).write(goes, number);
            assertThat(new Ledger(0).verify(goes)).isEqualTo(number);
            new Ledger(0).verify(stays);
          }
        }
        long goal = there.get(0) + 100;
        crowd.await(() -> there.get(0) > goal);
      }
      assertThat(new Ledger(0).verify(stays)).isEqualTo(there.get(0));
    }
  }

  @Test
  void aBackupSharesFilesByHardLinksAndOutlivesItsSource() throws IOException {
    Path live = root.resolve("live");
    Path copy = root.resolve("copy");
    try (Database database = Database.open(live, Session.tiny(Durability.PROCESS))) {
      new Ledger(0).write(database, 1);
      database.flush();
      new Ledger(0).write(database, 2);
      database.backup(copy);
      String first = FileNames.Numbered.SEQUENCE.fileName(1);
      assertThat(Files.isSameFile(live.resolve(first), copy.resolve(first))).isTrue();
      assertThatThrownBy(() -> database.backup(copy)).hasMessageContaining("not empty");
      database.write(WriteBatch.create().dropStorageGroup("root.load"));
      database.compact();
      assertThat(live.resolve(first)).doesNotExist();
    }
    try (Database database = Database.open(copy)) {
      assertThat(new Ledger(0).verify(database)).isEqualTo(2);
    }
  }

  @Test
  void aBackupHasTheUsersForTheirOwnerAlone() throws IOException {
    Path users = root.resolve("live").resolve(FileNames.USERS);
    Path copy = root.resolve("copy").resolve(FileNames.USERS);
    try (Database database = Database.open(users.getParent())) {
      Files.createDirectory(users);
      assertThatThrownBy(() -> database.backup(copy.getParent())).hasMessageContaining("users");
      Files.delete(users);
      Files.writeString(users, "as they were");
      database.backup(copy.getParent());
      Files.writeString(users, "as they are");
    }
    Database.open(copy.getParent()).close();
    assertThat(copy).hasContent("as they were");
    if (root.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      assertThat(Files.getPosixFilePermissions(copy))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }
}
