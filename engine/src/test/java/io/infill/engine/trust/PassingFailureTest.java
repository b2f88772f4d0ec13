package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.io.FileNames;
import io.infill.engine.io.SyncNotBegun;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A failure that lasts a while ends with its cause, and needs no reopening. */
class PassingFailureTest {
  private static final String CAUSE = "for a while";

  /** What the disk refuses. */
  enum Spell {
    NO_FILE_HANDLES,
    NO_RENAMES,
    NO_DELETIONS,
    NO_APPENDS_OR_TRUNCATIONS,
    NO_MEMORY_TO_SYNC_THE_FOLDER;

    void before(Call call) throws IOException {
      if (this == NO_MEMORY_TO_SYNC_THE_FOLDER && call == Call.SYNC_FOLDER) {
        throw new OutOfMemoryError(CAUSE);
      } else if (this == NO_FILE_HANDLES && call == Call.SYNC_FOLDER) {
        throw new SyncNotBegun(new IOException(CAUSE));
      }
      Set<Call> refused =
          switch (this) {
            case NO_FILE_HANDLES -> Set.of(Call.OPEN, Call.CREATE, Call.LIST);
            case NO_RENAMES -> Set.of(Call.RENAME);
            case NO_DELETIONS -> Set.of(Call.DELETE);
            case NO_APPENDS_OR_TRUNCATIONS -> Set.of(Call.APPEND_REST, Call.TRUNCATE);
            case NO_MEMORY_TO_SYNC_THE_FOLDER -> Set.of();
          };
      if (refused.contains(call)) {
        throw new IOException(CAUSE);
      }
    }
  }

  /** The spell begins at every so many calls of a workload. */
  @ParameterizedTest
  @EnumSource(Spell.class)
  void writesResume(Spell spell) {
    int met = 0;
    for (int seed = 0; seed < 12 * Integer.getInteger("fault.workloads", 1); seed++) {
      Durability mode = seed % 2 == 0 ? Durability.PROCESS : Durability.SYNC;
      Session session =
          new Session(
              Session.tiny(mode),
              seed,
              seed % 4 < 2 ? Workload.Shape.COLUMNS : Workload.Shape.FLEET);
      session.open();
      AtomicInteger calls = new AtomicInteger(-7 * (seed % 30));
      session
          .disk()
          .setHook(
              (call, file) -> {
                if (!session.isQuerying() && calls.incrementAndGet() > 0) {
                  spell.before(call);
                }
              });
      List<Runnable> actions = List.of(session::write, session::flush, session::compact);
      for (int i = 0; i < 14; i++) {
        try {
          actions.get(Math.max(0, i % 7 - 4)).run();
        } catch (InfillException e) {
          assertThat(e).hasMessageContaining(CAUSE);
          session.survive(mode == Durability.SYNC);
          session.requireCrashSafe();
          met++;
        }
      }
      assertThat(session.disk().contents(Session.FOLDER))
          .as("what retries leave")
          .hasSizeLessThan(80);
      session.disk().setHook(SimulatedDisk.Hook.NONE);
      session.write();
      session.requireCrashSafe();
      session.compact();
      session.close();
      session.requireNoLitter();
    }
    assertThat(met > 10).as("met %d times", met).isEqualTo(spell != Spell.NO_DELETIONS);
  }

  @Test
  void aReaderOnWindowsHoldsUpFlushesOnlyWhileItHasTheManifestOpen() throws IOException {
    Session session = new Session(Session.tiny(Durability.SYNC), 1);
    session.disk().shareLikeWindows();
    session.open();
    session.write();
    try (FileInput unused = session.disk().directory(Session.FOLDER).open(FileNames.MANIFEST)) {
      assertThatThrownBy(session::flush).hasMessageContaining("AccessDenied");
      session.write();
      session.requireCrashSafe();
    }
    session.flush();
    session.close();
    session.requireNoLitter();
  }

  /** Such an open keeps the old logs, torn or not, and a new one follows them. */
  @ParameterizedTest
  @EnumSource(Durability.class)
  void aFolderThatCannotBeFlushedOpensAndSurvivesAnyCrash(Durability mode) {
    Settings settings = Session.tiny(mode).with("memory", "1m");
    Random random = new Random(1);
    for (int seed = 0; seed < 8 * Integer.getInteger("fault.workloads", 1); seed++) {
      Session first = new Session(Session.tiny(Durability.PROCESS).with("memory", "1m"), seed);
      first.open();
      first.disk().setHook(PassingFailureTest::refuseFlushes);
      first.write();
      first.write();
      assertThatThrownBy(first::flush).hasMessageContaining(CAUSE);
      first.write();
      first.write();
      Session.Moment start = seed % 4 == 0 ? first.moment() : first.moment().afterPowerCut(random);
      first.disk().setHook(SimulatedDisk.Hook.NONE);
      first.close();

      Session second = new Session(start, settings, seed);
      List<Session.Moment> crashes = Collections.synchronizedList(new ArrayList<>());
      AtomicBoolean refusing = new AtomicBoolean(true);
      second
          .disk()
          .setHook(
              (call, file) -> {
                if (refusing.get()) {
                  refuseFlushes(call, file);
                }
                if (call.changesDisk() && !file.endsWith(".infill")) {
                  crashes.add(second.moment());
                }
              });
      second.open();
      second.write();
      second.write();
      refusing.set(false);
      second.close();
      second.disk().setHook(SimulatedDisk.Hook.NONE);
      second.requireNoLitter();
      for (Session.Moment crash : crashes) {
        for (Session.Moment left : List.of(crash, crash.afterPowerCut(random))) {
          left.promise().require(Session.read(left.disk().directory(Session.FOLDER)));
        }
      }
    }
  }

  private static void refuseFlushes(Call call, String file) throws IOException {
    if (call == Call.CREATE && !file.endsWith(".wal")) {
      throw new IOException(CAUSE);
    }
  }
}
