package io.infill.service.users;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.cache.Caches;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoginsTest {
  @TempDir Path folder;

  @Test
  void aSlowCheckHoldsUpItsOwnNameAlone() throws InterruptedException {
    LoginTurns turns = new LoginTurns();
    Semaphore begun = new Semaphore(0);
    Semaphore mayEnd = new Semaphore(0);
    Runnable guess =
        () ->
            turns.take(
                "ann",
                () -> {
                  begun.release();
                  mayEnd.acquire();
                  return false;
                });
    Thread first = new Thread(guess);
    Thread second = new Thread(guess);
    first.start();
    begun.acquire();
    second.start();
    while (second.getState() != Thread.State.TIMED_WAITING && begun.availablePermits() == 0) {
      Thread.sleep(1);
    }
    for (int other = 0; other < 1000; other++) {
      assertThat(turns.take("user" + other, () -> true)).isTrue();
    }
    assertThat(begun.availablePermits()).isZero();
    mayEnd.release(2);
    first.join();
    second.join();
    assertThat(begun.availablePermits()).isOne();
  }

  @Test
  void theFileIsReadOnlyWhenItMayHaveChanged() throws IOException {
    UserFile file = new UserFile(folder.resolve("users"));
    AtomicLong nanos = new AtomicLong();
    UserView view = new UserView(file, nanos::get);
    assertThat(view.accounts()).containsOnlyKeys("root");
    new Roster(file).add("ann", "a".toCharArray(), true);
    assertThat(view.accounts()).containsOnlyKeys("ann", "root");

    renameUnseen(file, "ann", "bob");
    assertThat(view.accounts()).containsOnlyKeys("ann", "root");
    nanos.addAndGet(UserView.SETTLING_NANOS);
    assertThat(view.accounts()).containsOnlyKeys("bob", "root");
    renameUnseen(file, "bob", "eve");
    nanos.addAndGet(100 * UserView.SETTLING_NANOS);
    assertThat(view.accounts()).containsOnlyKeys("bob", "root");

    new Roster(file).remove("root");
    assertThat(view.accounts()).containsOnlyKeys("eve");
  }

  /** Changes the file, and leaves its size and time. */
  private static void renameUnseen(UserFile file, String from, String to) throws IOException {
    FileTime before = Files.getLastModifiedTime(file.path());
    Files.writeString(file.path(), Files.readString(file.path()).replace("\n" + from, "\n" + to));
    Files.setLastModifiedTime(file.path(), before);
  }

  @Test
  void aRightPasswordIsRememberedUntilItIsChanged() {
    Roster roster = new Roster(new UserFile(folder.resolve("users")));
    roster.setPassword("root", "one".toCharArray());
    Caches caches = new Caches();
    Logins logins = new Logins(roster.file().path(), InetAddress.getLoopbackAddress(), caches);
    for (int again = 0; again < 3; again++) {
      assertThat(logins.logIn("root", "one").name()).isEqualTo("root");
    }
    assertThat(caches.figures())
        .singleElement()
        .matches(it -> it.name().equals("logins") && it.hits() == 2 && it.bytes() > 0);
    roster.setPassword("root", "two".toCharArray());
    assertThatThrownBy(() -> logins.logIn("root", "one")).hasMessageContaining("Wrong");
    assertThatThrownBy(() -> logins.logIn("nobody", "two")).hasMessageContaining("Wrong");
  }
}
