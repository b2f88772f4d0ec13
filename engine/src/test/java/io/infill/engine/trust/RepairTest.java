package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;

import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileNames;
import io.infill.engine.trust.Workload.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A repair keeps the damaged file, owns up to all that it loses, and may itself be cut short. */
class RepairTest {
  private final Specimen closed = Specimen.closed(shape());

  Shape shape() {
    return Shape.COLUMNS;
  }

  @Test
  void aRepairChangesNothingOutsideTheLossesThatItNames() {

    for (String file : closed.files().keySet()) {
      for (int bit = 0; bit < 8 * closed.files().get(file).length; bit += 67) {
        repair(file, closed.flipped(file, bit));
      }
    }
    for (String file : closed.named(".infill")) {
      assertThat(repair(file, null)).isNotEmpty();
      assertThat(repair(file, closed.zeroedFrom(file, 100))).isNotEmpty();
    }
  }

  private List<FolderCheck.Loss> repair(String file, byte @Nullable [] bytes) {
    SimulatedDisk disk = closed.with(file, bytes);
    Directory folder = disk.directory(Session.FOLDER);
    List<FolderCheck.Loss> foreseen = Checker.run(folder, false).problems().get(0).losses();

    List<FolderCheck.Problem> problems = Checker.run(folder, true).problems();

    assertThat(problems).hasSize(1).allMatch(p -> p.repaired() && p.file().equals(file));
    assertThat(problems.get(0).losses()).isEqualTo(foreseen);
    assertThat(disk.contents(Session.FOLDER).get(file + ".damaged")).isEqualTo(bytes);
    assertThat(disk.held()).isEmpty();
    Directory cut = disk.afterPowerCut(new Random(1)).directory(Session.FOLDER);
    assertThat(Checker.run(cut, false).problems()).isEmpty();
    try (Engine engine = Engine.open(cut, Session.tiny(Durability.SYNC))) {
      Model found = Model.of(engine);
      assertThat(without(foreseen, found)).isEqualTo(without(foreseen, closed.state()));
      assertThat(closed.state().facts().keySet()).containsAll(found.facts().keySet());
      engine.compact();
      assertThat(Model.of(engine)).isEqualTo(found);
    }
    return foreseen;
  }

  private static Model without(List<FolderCheck.Loss> losses, Model state) {
    Model rest = state.copy();
    losses.forEach(loss -> rest.delete(loss.series(), loss.from(), loss.to()));
    return rest;
  }

  @Test
  void withoutAManifestOrASchemaARepairSaysSoAndTouchesNothing() {
    for (String file : List.of(FileNames.MANIFEST, closed.named(".schema").get(0))) {
      SimulatedDisk disk = closed.with(file, closed.zeroedFrom(file, 20));

      assertThat(Checker.run(disk.directory(Session.FOLDER), true).problems())
          .singleElement()
          .matches(p -> !p.repaired() && p.file().equals(file) && p.cause().contains("backup"));
      assertThat(disk.contents(Session.FOLDER).keySet()).isEqualTo(closed.files().keySet());
    }
  }

  @Test
  void theNextRepairFinishesOneThatCrashed() {
    Specimen killed = Specimen.killed(2, 3);
    Map<String, byte[]> files = new TreeMap<>(killed.files());
    List<String> damaged =
        Stream.of(FileNames.MANIFEST, ".schema", ".seq.infill", ".unseq.infill", ".wal")
            .map(suffix -> killed.named(suffix).get(0))
            .toList();
    for (String file : damaged) {
      int at = file.endsWith(".wal") ? files.get(file).length - 1 : 30;
      files.put(file, killed.flipped(file, 8 * at));
    }
    SimulatedDisk disk = SimulatedDisk.holding(Session.FOLDER, files);
    List<SimulatedDisk> crashes = new ArrayList<>();
    Random random = new Random(1);
    disk.setHook(
        (call, file) -> {
          if (call.changesDisk()) {
            crashes.add(disk.afterKill());
            crashes.add(disk.afterPowerCut(random));
            crashes.add(disk.afterPowerCut(random));
          }
        });
    assertThat(Checker.run(disk.directory(Session.FOLDER), true).problems()).hasSize(5);
    Model repaired = Session.read(disk.directory(Session.FOLDER));

    assertThat(crashes).hasSizeGreaterThan(100);
    for (SimulatedDisk crashed : crashes) {
      Directory folder = crashed.directory(Session.FOLDER);
      assertThat(Checker.run(folder, true).problems()).allMatch(FolderCheck.Problem::repaired);
      assertThat(Checker.run(folder, false).problems()).isEmpty();
      assertThat(Session.read(folder)).isEqualTo(repaired);
      assertThat(crashed.contents(Session.FOLDER).values())
          .containsAll(damaged.stream().map(files::get).toList());
    }
  }
}
