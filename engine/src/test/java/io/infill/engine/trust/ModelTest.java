package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Durability;
import io.infill.engine.InfillException;
import io.infill.engine.Settings;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.trust.SimulatedDisk.Call;
import io.infill.tsfile.io.FileInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Long workloads on a sound disk, compared with the model after each step. */
class ModelTest {
  private static final int WORKLOADS = Integer.getInteger("model.workloads", 6);
  private static final int STEPS = 80;

  private static Session session(int seed, Workload.Shape shape) {
    Random random = new Random(31L * seed + 7);
    Settings settings =
        Session.tiny(Durability.PROCESS)
            .with("memory", List.of("16k", "64k", "8m").get(seed % 3))
            .with("page_points", List.of("2", "8", "1024").get(random.nextInt(3)))
            .with("target_file_size", List.of("256", "4k", "4m").get(random.nextInt(3)))
            .with("compaction", Boolean.toString(seed % 2 == 0));
    Session session = new Session(settings, seed, shape);
    session.disk().shareLikeWindows();
    return session;
  }

  @ParameterizedTest
  @EnumSource(Workload.Shape.class)
  void theEngineKeepsWindowsSharingRules(Workload.Shape shape) {
    for (int seed = 0; seed < WORKLOADS; seed++) {
      Session session = session(seed, shape);
      session.open();
      for (int step = 0; step < STEPS; step++) {
        session.step();
        assertThat(Model.of(session.engine()).differenceFrom(session.state()))
            .as("seed %d, step %d", seed, step)
            .isEmpty();
      }
      session.close();
      session.verifyCopies();
      assertThat(session.disk().denials()).as("calls on files that it still had open").isZero();
    }
  }

  /** It holds any file but the manifest for some steps, and those of a rename for a moment. */
  @ParameterizedTest
  @EnumSource(Workload.Shape.class)
  void aVirusScannerFailsNoCall(Workload.Shape shape) throws IOException {
    int denials = 0;
    for (int seed = 1; seed < WORKLOADS; seed += 2) {
      Session session = session(seed, shape);
      SimulatedDisk disk = session.disk();
      Directory folder = disk.directory(Session.FOLDER);
      Random random = new Random(seed);
      List<FileInput> held = new ArrayList<>();
      List<FileInput> glanced = new ArrayList<>();
      AtomicInteger renames = new AtomicInteger();
      session.open();
      disk.setHook(
          (call, file) -> {
            if (call == Call.RENAME && !glanced.isEmpty()) {
              glanced.remove(0).close();
            } else if (call == Call.RENAME && renames.incrementAndGet() % 3 == 0) {
              glanced.add(folder.open(FileNames.MANIFEST));
            }
          });
      for (int step = 0; step < STEPS; step++) {
        session.step();
        synchronized (disk) {
          List<String> files = folder.list().stream().filter(FileNames::isNumbered).toList();
          if (!files.isEmpty()) {
            held.add(folder.open(files.get(random.nextInt(files.size()))));
          }
        }
        if (held.size() > 6) {
          held.remove(random.nextInt(held.size())).close();
        }
      }
      session.requireCrashSafe();
      for (FileInput input : held) {
        input.close();
      }
      session.close();
      session.requireNoLitter();
      denials += disk.denials();
    }
    assertThat(denials).isGreaterThan(10);
  }

  /** Whichever file cannot be read, what is merged around it keeps its rank. */
  @ParameterizedTest
  @EnumSource(Workload.Shape.class)
  void anUnreadableFileChangesNoAnswer(Workload.Shape shape) {
    int refusals = 0;
    for (int seed = 0; seed < 2 * WORKLOADS; seed++) {
      Session session = new Session(Session.tiny(Durability.SYNC), seed, shape);
      session.open();
      IntStream.range(0, 12).forEach(i -> session.write());
      session.flush();
      List<String> files =
          session.disk().contents(Session.FOLDER).keySet().stream()
              .filter(file -> file.endsWith(".infill"))
              .toList();
      String bad = files.get(new Random(31L * seed).nextInt(files.size()));
      session
          .disk()
          .setHook(
              (call, file) -> {
                if (call == Call.READ && file.equals(bad) && !session.isQuerying()) {
                  throw new IOException("Input/output error");
                }
              });
      for (int round = 0; round < 3; round++) {
        for (int flushes = 0; flushes < 9; flushes++) {
          session.write();
          session.flush();
        }
        try {
          session.compact();
        } catch (InfillException e) {
          assertThat(e).hasMessageContaining(bad);
          refusals++;
        }
        session.survive(false);
      }
      session.disk().setHook(SimulatedDisk.Hook.NONE);
      session.compact();
      session.survive(false);
      session.close();
    }
    assertThat(refusals).isGreaterThan(WORKLOADS);
  }
}
