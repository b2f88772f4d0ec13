package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.trust.SimulatedDisk.Call;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A disk that fails or fills up refuses writes, keeps reads working and loses nothing. */
class FaultTest {
  private static final int WORKLOADS = Integer.getInteger("fault.workloads", 1);
  private static final String INJECTED = "Input/output error";

  /** After these nobody knows what the disk holds, so the engine must stop writing. */
  private static final Set<Call> FATAL =
      EnumSet.of(Call.SYNC, Call.SYNC_FOLDER, Call.RENAME, Call.TRUNCATE);

  /** Fails one call, by its number among those that the engine makes for itself. */
  private static final class OneFault implements SimulatedDisk.Hook {
    private final Session session;
    private final AtomicInteger left;
    volatile @Nullable Call failed;
    volatile String file = "";

    OneFault(Session session, int number) {
      this.session = session;
      left = new AtomicInteger(number);
    }

    @Override
    public void before(Call call, String name) throws IOException {
      if (!session.isQuerying() && left.getAndDecrement() == 0) {
        file = name;
        failed = call;
        throw new IOException(INJECTED);
      }
    }

    boolean isFatal() {
      return FATAL.contains(failed);
    }
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void anyOneCallMayFail(Durability mode) {
    Set<Call> failed = EnumSet.noneOf(Call.class);
    int runs = 0;
    for (int seed = 0; seed < WORKLOADS; seed++) {
      for (int number = 0; ; number++, runs++) {
        Session session = new Session(Session.tiny(mode), seed);
        OneFault fault = new OneFault(session, number);
        try {
          runWith(fault, session, mode);
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError(
              "seed %d, call %d, %s %s: %s".formatted(seed, number, fault.failed, fault.file, e),
              e);
        }
        if (fault.failed == null) {
          break;
        }
        failed.add(fault.failed);
      }
    }
    assertThat(failed).containsAll(EnumSet.complementOf(EnumSet.of(Call.TRUNCATE, Call.LINK)));
    System.out.printf("%s: %d failed calls%n", mode, runs);
  }

  private static void runWith(OneFault fault, Session session, Durability mode) {
    List<Runnable> script = new ArrayList<>();
    script.addAll(Collections.nCopies(7, session::write));
    script.addAll(List.of(session::flush, session::write, session::backUp, session::close));
    script.addAll(List.of(session::write, session::write, session::compact, session::write));
    script.addAll(List.of(session::step, session::close));
    session.disk().setHook(fault);
    int failures = 0;
    for (Runnable action : script) {
      try {
        if (!session.isOpen()) {
          session.open();
        }
        action.run();
      } catch (InfillException e) {
        assertThat(e.kind()).as(e.toString()).isEqualTo(Kind.IO);
        assertThat(e).hasMessageContaining(INJECTED);
        assertThat(++failures == 1 || fault.isFatal()).as("the engine goes on").isTrue();
        session.survive(fault.isFatal());
        requireCrashSafe(session, mode);
      }
    }
    session.disk().setHook(SimulatedDisk.Hook.NONE);
    assertThat(session.disk().held()).isEmpty();
    requireCrashSafe(session, mode);
  }

  private static void requireCrashSafe(Session session, Durability mode) {
    Session.Moment moment = session.moment();
    Random random = new Random(moment.promise().current().hashCode());
    for (Session.Moment start : List.of(moment.afterPowerCut(random), moment)) {
      Session next = new Session(start, Session.tiny(mode), 0);
      next.verifyCopies();
      next.open();
      next.close();
    }
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void writesResumeWhenAFullDiskClears(Durability mode) {
    int refusals = 0;
    for (int seed = 0; seed < 40 * WORKLOADS; seed++) {
      Session session = new Session(Session.tiny(mode), seed);
      session.open();
      IntStream.range(0, 5).forEach(i -> session.write());
      session.disk().leaveRoom(seed % 40 * 97L);
      List<Runnable> actions = List.of(session::write, session::flush, session::compact);
      for (int i = 0; i < 24; i++) {
        try {
          actions.get(Math.max(0, i % 8 - 5)).run();
        } catch (InfillException e) {
          assertThat(e.kind()).isEqualTo(Kind.IO);
          assertThat(e).hasMessageContainingAll(Session.FOLDER, SimulatedDirectory.FULL);
          session.survive(false);
          refusals++;
        }
      }
      requireCrashSafe(session, mode);
      session.disk().liftLimit();
      IntStream.range(0, 10).forEach(i -> session.write());
      session.compact();
      requireCrashSafe(session, mode);
      session.close();
      requireNoLitter(session.disk());
    }
    assertThat(refusals).isGreaterThan(200);
  }

  /** A failed flush must not leave files that keep the disk full until the next open. */
  private static void requireNoLitter(SimulatedDisk disk) {
    Set<String> before = disk.contents(Session.FOLDER).keySet();
    Engine.open(disk.directory(Session.FOLDER), Session.tiny(Durability.SYNC)).close();
    assertThat(disk.contents(Session.FOLDER).keySet()).isEqualTo(before);
  }

  @Test
  void aFolderOnAFullDiskKeepsItsLogAndCanBeRead() {
    Session session = new Session(Session.tiny(Durability.PROCESS), 1);
    session.open();
    IntStream.range(0, 3).forEach(i -> session.write());
    session.disk().leaveRoom(0);

    assertThatThrownBy(session::close).hasMessageContaining(SimulatedDirectory.FULL);
    assertThatThrownBy(session::open).hasMessageContaining(SimulatedDirectory.FULL);

    assertThat(session.disk().held()).isEmpty();
    assertThat(Session.read(session.disk().directory(Session.FOLDER))).isEqualTo(session.state());
    session.disk().liftLimit();
    session.open();
    session.close();
  }

  @Test
  void aBackupThatFillsTheDiskLeavesNothingAndCanBeRepeated() {
    Session session = new Session(Session.tiny(Durability.PROCESS), 1);
    session.open();
    IntStream.range(0, 20).forEach(i -> session.write());
    session.flush();
    Directory copy = session.disk().directory("copy");
    session.disk().leaveRoom(500);

    assertThatThrownBy(() -> session.engine().backup(copy))
        .hasMessageContaining(SimulatedDirectory.FULL);

    assertThat(session.disk().contents("copy")).isEmpty();
    session.disk().liftLimit();
    session.engine().backup(copy);
    assertThat(Session.read(copy)).isEqualTo(session.state());
    session.close();
  }

  @Test
  void aFailedSyncStopsWritesUntilTheFolderIsReopened() {
    Session session = new Session(Session.tiny(Durability.SYNC), 1);
    session.open();
    session.write();
    session.disk().setHook(failing(Call.SYNC));
    assertThatThrownBy(session::write).hasMessageContainingAll("a sync of", ".wal", INJECTED);
    session.survive(true);
    session.disk().setHook(SimulatedDisk.Hook.NONE);

    for (Runnable refused : List.<Runnable>of(session::write, session::flush, session::close)) {
      assertThatThrownBy(refused::run).hasMessageContaining("until it is reopened");
      session.survive(false);
    }

    session.open();
    session.write();
    session.close();
  }

  @Test
  void aFailedReadIsAnErrorThatNamesTheFileAndDoesNotStick() {
    Session session = new Session(Session.tiny(Durability.SYNC), 1);
    session.open();
    IntStream.range(0, 5).forEach(i -> session.write());
    session.flush();

    session.disk().setHook(failing(Call.READ));
    assertThatThrownBy(() -> Model.of(session.engine()))
        .isInstanceOf(InfillException.class)
        .hasMessageContainingAll(".infill", INJECTED);

    session.disk().setHook(SimulatedDisk.Hook.NONE);
    assertThat(Model.of(session.engine())).isEqualTo(session.state());
    session.close();
  }

  private static SimulatedDisk.Hook failing(Call chosen) {
    return (call, file) -> {
      if (call == chosen) {
        throw new IOException(INJECTED);
      }
    };
  }
}
