package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Durability;
import io.infill.engine.Settings;
import io.infill.engine.io.FileNames;
import io.infill.engine.trust.Workload.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Crashes a workload before every call that changes the disk, once by the death of the process and
 * once by a power cut. Each time the folder must open and keep its promise, and then take more
 * work; that recovery is crashed in turn. {@code -Dcrash.points} sets how many points each mode
 * gets at least, and {@code -Dcrash.seed} the first workload.
 */
class CrashTest {
  private static final int POINTS = Integer.getInteger("crash.points", 400);
  private static final long FIRST_SEED = Long.getLong("crash.seed", 1);
  private static final int STEPS = 40;
  private static final int FLEET_STEPS = 20;
  private static final int STEPS_AFTER_RECOVERY = 2;
  private static final int MAX_DEPTH = 2;

  /** One in so many points of a recovery is crashed again. */
  private static final int NESTED_SAMPLE = 250;

  private record Point(String where, Session.Moment moment) {}

  private final int[] pointsByDepth = new int[MAX_DEPTH + 1];

  @ParameterizedTest
  @CsvSource({"PROCESS, COLUMNS", "SYNC, COLUMNS", "PROCESS, FLEET", "SYNC, FLEET"})
  void everyCrashKeepsThePromise(Durability mode, Shape shape) {
    long seed = FIRST_SEED;
    for (; pointsByDepth[0] < POINTS; seed++) {
      boolean background = (seed % 2 == 0) ^ (mode == Durability.SYNC) ^ (shape == Shape.FLEET);
      Settings settings = Session.tiny(mode).with("compaction", Boolean.toString(background));
      Random random = new Random(seed);
      Session session = new Session(settings, random.nextLong(), shape);
      if (seed % 3 == (shape == Shape.FLEET ? 1 : 2)) {
        session.disk().shareLikeWindows();
      }
      for (Point point : run(session, shape == Shape.FLEET ? FLEET_STEPS : STEPS, () -> true)) {
        crash(new Point("seed " + seed + ", " + point.where, point.moment), settings, random, 0);
      }
    }
    assertThat(pointsByDepth[1]).as("crashes in recovery").isPositive();
    System.out.printf(
        "%s, %s: %d workloads, crash points by depth %s%n",
        mode, shape, seed - FIRST_SEED, Arrays.toString(pointsByDepth));
  }

  /** Samples above are thin, so here no point of a recovery is left out. */
  @ParameterizedTest
  @CsvSource({"PROCESS, COLUMNS", "SYNC, COLUMNS", "PROCESS, FLEET"})
  void everyCrashInsideARecoveryKeepsThePromise(Durability mode, Shape shape) {
    Settings settings = Session.tiny(mode);
    Random random = new Random(FIRST_SEED);
    Session first = new Session(settings, random.nextLong(), shape);
    first.open();
    for (int i = 0; i < 12; i++) {
      first.write();
    }
    Session.Moment killed = first.moment();
    first.close();
    for (Session.Moment start : List.of(killed.afterPowerCut(random), killed)) {
      for (Point point : run(new Session(start, settings, 0), 0, () -> true)) {
        crash(point, settings, random, MAX_DEPTH);
      }
    }
    assertThat(pointsByDepth[MAX_DEPTH]).isGreaterThan(20);
  }

  private void crash(Point point, Settings settings, Random random, int depth) {
    pointsByDepth[depth]++;
    Session.Moment cut = point.moment.afterPowerCut(random);
    recover(new Point(point.where + ", power cut", cut), settings, random, depth);
    recover(new Point(point.where + ", kill", point.moment), settings, random, depth);
  }

  private void recover(Point point, Settings settings, Random random, int depth) {
    Random sample = new Random(random.nextLong());
    List<Point> nested;
    try {
      Session session = new Session(point.moment, settings, random.nextLong());
      session.verifyCopies();
      point.moment.promise().require(readIfCreated(session.disk()));
      nested =
          run(
              session,
              random.nextInt(4) == 0 ? STEPS_AFTER_RECOVERY : 0,
              () -> depth < MAX_DEPTH && sample.nextInt(NESTED_SAMPLE) == 0);
    } catch (AssertionError | RuntimeException e) {
      throw new AssertionError(point.where + ": " + e.getMessage(), e);
    }
    for (Point next : nested) {
      crash(new Point(point.where + "; " + next.where, next.moment), settings, random, depth + 1);
    }
  }

  private static Model readIfCreated(SimulatedDisk disk) {
    return disk.contents(Session.FOLDER).containsKey(FileNames.MANIFEST)
        ? Session.read(disk.directory(Session.FOLDER))
        : Model.empty();
  }

  /** Opens, works and closes, and returns the chosen ones of the moments on the way. */
  private static List<Point> run(Session session, int steps, BooleanSupplier chosen) {
    List<Point> points = Collections.synchronizedList(new ArrayList<>());
    SimulatedDisk disk = session.disk();
    disk.setHook(
        (call, file) -> {
          if (call.changesDisk() && chosen.getAsBoolean()) {
            points.add(new Point("before " + call + " " + file, session.moment()));
          }
        });
    session.open();
    for (int i = 0; i < steps; i++) {
      session.step();
    }
    session.close();
    assertThat(disk.held()).isEmpty();
    if (chosen.getAsBoolean()) {
      points.add(new Point("after the close", session.moment()));
    }
    return points;
  }
}
