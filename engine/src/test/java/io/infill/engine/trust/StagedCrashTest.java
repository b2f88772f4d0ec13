package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.engine.trust.Workload.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Stops a staged write at every step: by a crash, a failing disk or its budget. {@code
 * -Dstaged.seeds} sets the number of workloads.
 */
class StagedCrashTest {
  private static final int SEEDS = Integer.getInteger("staged.seeds", 1);
  private static final Settings SETTINGS = Session.tiny(Durability.PROCESS);

  /** Leaves points in files, in the log and in memory. */
  private static Session started(Settings settings, long seed, Shape shape) {
    Session session = new Session(settings, seed, shape);
    session.open();
    session.write();
    session.flush();
    session.write();
    return session;
  }

  private static TestBudget budget(Shape shape) {
    return new TestBudget(shape == Shape.FLEET ? 2000 : 1000);
  }

  @ParameterizedTest
  @CsvSource({"PROCESS, COLUMNS, 8, true", "SYNC, COLUMNS, 8, false", "PROCESS, FLEET, 2, false"})
  void everyCrashLeavesAllOrNothing(Durability mode, Shape shape, int rounds, String background) {
    Settings settings = Session.tiny(mode).with("compaction", background);
    for (int seed = 0; seed < SEEDS; seed++) {
      Session session = started(settings, seed, shape);
      List<Session.Moment> moments = Collections.synchronizedList(new ArrayList<>());
      session
          .disk()
          .setHook(
              (call, file) -> {
                if (call.changesDisk()) {
                  moments.add(session.moment());
                }
              });
      TestBudget budget = budget(shape);
      for (int round = 0; round < rounds; round++) {
        session.stage(budget);
        moments.add(session.moment());
        session.write();
      }
      session.close();
      assertThat(budget.mostDisk).isPositive();
      Random random = new Random(seed);
      for (Session.Moment moment : moments) {
        for (Session.Moment crash : List.of(moment.afterPowerCut(random), moment)) {
          crash.promise().require(Session.read(crash.disk().directory(Session.FOLDER)));
          Session next = new Session(crash, Session.tiny(mode), 0);
          next.open();
          next.close();
          next.requireOnlyNeededFiles();
        }
      }
      System.out.printf("%s, %s: %d crash points%n", mode, shape, moments.size());
    }
  }

  @ParameterizedTest
  @CsvSource({"COLUMNS, false", "COLUMNS, true", "FLEET, false"})
  void anyOneCallMayFail(Shape shape, boolean outOfMemory) {
    int refusals = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      for (int number = 0; ; number++) {
        Session session = started(SETTINGS, seed, shape);
        AtomicInteger left = new AtomicInteger(number);
        AtomicReference<Call> failed = new AtomicReference<>();
        session
            .disk()
            .setHook(
                (call, file) -> {
                  if (!session.isQuerying() && left.getAndDecrement() == 0) {
                    failed.set(call);
                    if (outOfMemory) {
                      throw new OutOfMemoryError("injected");
                    }
                    throw new IOException("injected");
                  }
                });
        boolean done = attempt(() -> session.stage(budget(shape)));
        session.disk().setHook(SimulatedDisk.Hook.NONE);
        Call call = failed.get();
        boolean inSync = call == Call.SYNC || call == Call.SYNC_FOLDER;
        if (!done) {
          refusals++;
          session.survive(inSync);
        }
        session.requireCrashSafe();
        if (inSync && !outOfMemory) {
          attempt(session::close);
        } else {
          session.write();
          session.requireCrashSafe();
          session.close();
          session.requireOnlyNeededFiles();
        }
        assertThat(session.disk().held()).isEmpty();
        if (call == null) {
          break;
        }
      }
    }
    assertThat(refusals).isGreaterThan(30);
  }

  private static boolean attempt(Runnable work) {
    try {
      work.run();
      return true;
    } catch (InfillException | OutOfMemoryError e) {
      assertThat(e).hasMessageContaining("injected");
      return false;
    }
  }

  /**
   * The write's manifest passes over the next log, so it must be gone before that takes a record.
   */
  @Test
  void aManifestInDoubtCostsNoLaterWrite() {
    Session session = started(Session.tiny(Durability.SYNC), 0, Shape.COLUMNS);
    AtomicBoolean renamed = new AtomicBoolean();
    AtomicBoolean armed = new AtomicBoolean();
    TestBudget budget = new TestBudget(0);
    // The last check comes after the flush that has taken the log away.
    budget.atCheck = () -> armed.set(!session.hasLog());
    session
        .disk()
        .setHook(
            (call, file) -> {
              if (renamed.get() && call.changesDisk() && call != Call.DELETE) {
                throw new OutOfMemoryError("injected");
              }
              renamed.compareAndSet(false, armed.get() && call == Call.RENAME);
            });
    assertThatThrownBy(() -> session.stage(budget)).hasMessageContaining("may yet be there");
    session.disk().setHook(SimulatedDisk.Hook.NONE);
    session.survive(true);
    session.write();
    session.requireCrashSafe();
    session.close();
    session.requireOnlyNeededFiles();
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void itsBudgetMayStopItAtEveryCheck(Shape shape) {
    int number = 0;
    for (; ; number++) {
      Session session = started(SETTINGS, 0, shape);
      session.flush();
      Set<String> before = dataFiles(session);
      TestBudget budget = budget(shape);
      AtomicInteger left = new AtomicInteger(number);
      budget.atCheck =
          () -> {
            if (left.getAndDecrement() == 0) {
              throw new InfillException(InfillException.Kind.CANCELLED, "injected");
            }
          };
      if (attempt(() -> session.stage(budget))) {
        session.close();
        break;
      }
      session.survive(false);
      assertThat(dataFiles(session)).isEqualTo(before);
      session.write();
      session.requireCrashSafe();
      session.close();
    }
    assertThat(number).isGreaterThan(5);
  }

  private static Set<String> dataFiles(Session session) {
    Set<String> files = session.disk().contents(Session.FOLDER).keySet();
    files.removeIf(file -> !file.endsWith(".infill"));
    return files;
  }
}
