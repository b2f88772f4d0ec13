package io.infill.engine.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.infill.engine.Durability;
import io.infill.engine.FolderCheck;
import io.infill.engine.InfillException;
import io.infill.engine.InfillException.Kind;
import io.infill.engine.Settings;
import io.infill.engine.check.Checker;
import io.infill.engine.core.Engine;
import io.infill.engine.io.Directory;
import io.infill.engine.io.FileHeader;
import io.infill.engine.io.FileNames;
import io.infill.engine.store.Manifest;
import io.infill.engine.trust.Workload.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Damage gives the right answer or an error that names the file, and a check always finds it. */
class DamageTest {
  /** Every byte gets one of its bits flipped; with {@code -Ddamage.bits=8}, each of them. */
  private static final int BITS = Integer.getInteger("damage.bits", 1);

  private final Specimen closed = Specimen.closed(shape());

  Shape shape() {
    return Shape.COLUMNS;
  }

  @Test
  void theSpecimenHasEveryKindOfFile() throws IOException {
    assertThat(closed.named(".seq.infill")).hasSizeGreaterThan(1);
    assertThat(closed.named(".unseq.infill")).isNotEmpty();
    assertThat(closed.named(".schema")).hasSize(1);
    assertThat(closed.named(".wal")).isEmpty();
    Directory folder = closed.with("notes.txt", new byte[1]).directory(Session.FOLDER);
    assertThat(Manifest.read(folder).deletions().bySeries().entries()).isNotEmpty();
    assertThat(Checker.run(folder, false).problems()).isEmpty();
  }

  @Test
  void aFlippedBit() {
    int flips = 0;
    for (String file : closed.files().keySet()) {
      for (int at = 0; at < closed.files().get(file).length; at++) {
        for (int i = 0; i < BITS; i++, flips++) {
          int bit = 8 * at + (at + i) % 8;
          boolean answered = judge(file, closed.flipped(file, bit), "bit " + bit);
          assertThat(answered || file.endsWith(".infill")).as("the other copy serves").isTrue();
        }
      }
    }
    System.out.printf("%d flipped bits%n", flips);
  }

  @Test
  void aZeroedOrMissingTail() {
    for (String file : closed.files().keySet()) {
      for (int at = 0; at < closed.files().get(file).length; at += BITS == 1 ? 3 : 1) {
        judge(file, closed.cut(file, at), "cut at " + at);
        if (!Arrays.equals(closed.zeroedFrom(file, at), closed.files().get(file))) {
          judge(file, closed.zeroedFrom(file, at), "zeroed from " + at);
        }
      }
    }
  }

  @Test
  void aMissingFileOrAnotherInItsPlace() {
    for (String file : closed.files().keySet()) {
      assertThat(judge(file, null, "missing")).isFalse();
      for (String other : closed.files().keySet()) {
        if (!other.equals(file)) {
          assertThat(judge(file, closed.files().get(other), "replaced by " + other)).isFalse();
        }
      }
    }
  }

  /** Returns whether the damaged folder still gave its answer. */
  private boolean judge(String file, byte @Nullable [] bytes, String how) {
    SimulatedDisk disk = closed.with(file, bytes);
    Directory folder = disk.directory(Session.FOLDER);
    Set<String> names = disk.contents(Session.FOLDER).keySet();
    assertThat(Checker.run(folder, false).problems())
        .as("%s, %s", file, how)
        .extracting(FolderCheck.Problem::file)
        .containsExactly(file);
    try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC))) {
      assertThat(Model.of(engine)).as("%s, %s", file, how).isEqualTo(closed.state());
      return true;
    } catch (InfillException e) {
      assertThat(e.kind()).as("%s, %s: %s", file, how, e).isEqualTo(Kind.CORRUPT);
      assertThat(e).hasMessageContaining(file);
      return false;
    } finally {
      assertThat(disk.held()).isEmpty();
      assertThat(disk.contents(Session.FOLDER).keySet()).isEqualTo(names);
    }
  }

  @Test
  void compactionNeverTurnsDamageIntoData() {
    for (String file : closed.named(".infill")) {
      for (int bit = 0; bit < 8 * closed.files().get(file).length; bit += 131) {
        Directory folder = closed.with(file, closed.flipped(file, bit)).directory(Session.FOLDER);
        try (Engine engine = Engine.open(folder, Session.tiny(Durability.SYNC))) {
          engine.compact();
          assertThat(Model.of(engine)).isEqualTo(closed.state());
        } catch (InfillException e) {
          assertThat(e).hasMessageContaining(file + " is corrupt");
        }
      }
    }
  }

  @Test
  void aNewerFormatIsRefusedAsSuchAndLeftAlone() {
    Specimen killed = Specimen.killed(1, 2);
    for (String suffix : List.of(FileNames.MANIFEST, ".schema", ".wal")) {
      String file = killed.named(suffix).get(0);
      byte[] bytes = killed.files().get(file).clone();
      ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      header.putInt(8, header.getInt(8) + 1).putInt(12, FileHeader.checksum(bytes, 0, 12));
      SimulatedDisk disk = killed.with(file, bytes);
      Directory folder = disk.directory(Session.FOLDER);

      for (Runnable use :
          List.<Runnable>of(
              () -> Engine.open(folder, Settings.defaults()),
              () -> Session.read(folder),
              () -> Checker.run(folder, true))) {
        assertThatThrownBy(use::run)
            .isInstanceOfSatisfying(
                InfillException.class, e -> assertThat(e.kind()).isEqualTo(Kind.TOO_NEW))
            .hasMessageContaining(file);
      }
      assertThat(disk.contents(Session.FOLDER).keySet()).isEqualTo(killed.files().keySet());
    }
  }
}
