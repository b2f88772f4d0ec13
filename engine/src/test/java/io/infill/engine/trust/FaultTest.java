package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.WriteBatch;
import io.infill.engine.io.Directory;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.engine.trust.Workload.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A disk that fails or fills up refuses writes, keeps reads working and loses nothing. */
class FaultTest {
  private static final int WORKLOADS = Integer.getInteger("fault.workloads", 1);
  private static final String INJECTED = "Input/output error";

  /**
   * After one of these has failed nobody knows what the disk holds, so the engine must stop
   * writing.
   */
  private static final Set<Call> SYNCS = EnumSet.of(Call.SYNC, Call.SYNC_FOLDER);

  /** What a call throws. */
  enum Thrown {
    IO_EXCEPTION,
    ERROR
  }

  /** Fails one call, by its number among those that the engine makes for itself. */
  private static final class OneFault implements SimulatedDisk.Hook {
    private final Session session;
    private final Thrown thrown;
    private final AtomicInteger left;
    volatile @Nullable Call failed;
    volatile String file = "";

    OneFault(Session session, Thrown thrown, int number) {
      this.session = session;
      this.thrown = thrown;
      left = new AtomicInteger(number);
    }

    @Override
    public void before(Call call, String name) throws IOException {
      if (!session.isQuerying() && left.getAndDecrement() == 0) {
        file = name;
        failed = call;
        if (thrown == Thrown.ERROR) {
          throw new OutOfMemoryError(INJECTED);
        }
        throw new IOException(INJECTED);
      }
    }

    boolean isFatal() {
      return thrown == Thrown.IO_EXCEPTION && SYNCS.contains(failed);
    }
  }

  /** A short run takes half of the combinations, among which each pair of choices occurs. */
  static List<Arguments> faults() {
    List<Arguments> all = new ArrayList<>();
    for (Durability mode : Durability.values()) {
      for (Shape shape : Shape.values()) {
        for (Thrown thrown : Thrown.values()) {
          boolean odd =
              (mode == Durability.SYNC) ^ (shape == Shape.FLEET) ^ (thrown == Thrown.ERROR);
          if (WORKLOADS > 1 || !odd) {
            all.add(Arguments.of(mode, shape, thrown));
          }
        }
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("faults")
  void anyOneCallMayFail(Durability mode, Shape shape, Thrown thrown) {
    Set<Call> failed = EnumSet.noneOf(Call.class);
    int runs = 0;
    for (int seed = 0; seed < WORKLOADS; seed++) {
      for (int number = 0; ; number++, runs++) {
        Session session = new Session(Session.tiny(mode), seed, shape);
        OneFault fault = new OneFault(session, thrown, number);
        try {
          runWith(fault, session, shape == Shape.FLEET ? 2 : 7);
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
    System.out.printf("%s, %s, %s: %d failed calls%n", mode, shape, thrown, runs);
  }

  private static void runWith(OneFault fault, Session session, int writes) {
    List<Runnable> script = new ArrayList<>();
    script.addAll(Collections.nCopies(writes, session::write));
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
      } catch (InfillException | OutOfMemoryError e) {
        if (e instanceof InfillException known) {
          Kind expected = fault.thrown == Thrown.ERROR ? Kind.LIMIT : Kind.IO;
          assertThat(known.kind()).as(e.toString()).isEqualTo(expected);
        }
        assertThat(e).hasMessageContaining(INJECTED);
        assertThat(++failures == 1 || fault.isFatal()).as("the engine goes on").isTrue();
        session.survive(SYNCS.contains(fault.failed));
        session.requireCrashSafe();
      }
    }
    session.disk().setHook(SimulatedDisk.Hook.NONE);
    assertThat(session.disk().held()).isEmpty();
    session.requireCrashSafe();
  }

  @ParameterizedTest
  @EnumSource(Durability.class)
  void writesResumeWhenAFullDiskClears(Durability mode) {
    int refusals = 0;
    for (int seed = 0; seed < 40 * WORKLOADS; seed++) {
      Session session =
          new Session(Session.tiny(mode), seed, seed % 4 == 3 ? Shape.FLEET : Shape.COLUMNS);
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
      session.requireCrashSafe();
      session.disk().liftLimit();
      IntStream.range(0, 10).forEach(i -> session.write());
      session.compact();
      session.requireCrashSafe();
      session.close();
      session.requireNoLitter();
    }
    assertThat(refusals).isGreaterThan(200);
  }

  @Test
  void aFolderOnAFullDiskKeepsItsLogAndOpens() {
    Session session = new Session(Session.tiny(Durability.PROCESS), 1);
    session.open();
    IntStream.range(0, 3).forEach(i -> session.write());
    session.disk().leaveRoom(0);

    assertThatThrownBy(session::close).hasMessageContaining(SimulatedDirectory.FULL);

    assertThat(session.disk().held()).isEmpty();
    assertThat(Session.read(session.disk().directory(Session.FOLDER))).isEqualTo(session.state());
    session.open();
    assertThatThrownBy(session::write).hasMessageContaining(SimulatedDirectory.FULL);
    session.survive(false);
    session.disk().liftLimit();
    session.write();
    session.close();
    session.requireNoLitter();
  }

  /** Which is how a server's health check asks. */
  @Test
  void aBatchThatChangesNothingIsRefusedWhileTheDiskIsFull() {
    Session session = new Session(Session.tiny(Durability.SYNC), 1);
    session.open();
    session.write();
    session.disk().leaveRoom(10);
    assertThatThrownBy(session::write).hasMessageContaining(SimulatedDirectory.FULL);
    session.survive(false);

    assertThatThrownBy(() -> session.engine().write(WriteBatch.create()))
        .hasMessageContaining(SimulatedDirectory.FULL);
    session.requireCrashSafe();
    session.disk().liftLimit();
    session.engine().write(WriteBatch.create());
    session.write();
    session.requireCrashSafe();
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
